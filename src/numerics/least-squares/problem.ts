/** Parameters within bounds, and the residuals whose sum of squares they should make least. */
export interface LeastSquaresProblem {
  /** The residuals at `x`, or undefined where the model fails there. */
  readonly residuals: (x: Float64Array) => Float64Array | undefined;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** The length of the vector of measurements, in the units of the residuals. */
  readonly magnitude: number;
  /** The relative error of the model's values. */
  readonly accuracy: number;
}

export interface Point {
  readonly x: Float64Array;
  readonly residuals: Float64Array;
}

export function dot(a: Float64Array, b: Float64Array): number {
  return a.reduce((sum, value, i) => sum + value * b[i], 0);
}

export function norm(vector: Float64Array): number {
  return Math.sqrt(dot(vector, vector));
}
