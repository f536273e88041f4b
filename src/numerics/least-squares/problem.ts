/** Where one parameter may go, ends included. */
export interface Range {
  readonly min: number;
  readonly max: number;
  /** Whether it is positive, and moves by factors. */
  readonly log: boolean;
}

/** Parameters within bounds, and the residuals whose sum of squares they should make least. */
export interface LeastSquaresProblem {
  /** The residuals at `x`, or undefined where the model fails there. */
  readonly residuals: (x: Float64Array) => Float64Array | undefined;
  readonly ranges: readonly Range[];
  /** The length of the vector of measurements, in the units of the residuals. */
  readonly magnitude: number;
  /** The relative error of the model's values. */
  readonly accuracy: number;
}

export interface Point {
  readonly x: Float64Array;
  readonly residuals: Float64Array;
}

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export function norm(vector: ArrayLike<number>): number {
  return Math.sqrt(dot(vector, vector));
}

export function sumOfSquares({ residuals }: Point): number {
  return dot(residuals, residuals);
}

export function clip(value: number, { min, max }: Range): number {
  return Math.min(Math.max(value, min), max);
}
