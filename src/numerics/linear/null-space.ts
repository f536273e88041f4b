import { Breakdown } from '../breakdown';
import { MOST_NUMBERS } from '../problem';
import { chooseStorage } from './choose-storage';
import { jitter } from './jacobian/neighbourhood';
import { type Matrix, rowCount, transpose } from './pattern';

const ITERATIONS = 8;

/** A vector that a matrix turns into nothing. It is 1 at `pivot`, where the others of its basis are 0. */
export interface NullVector {
  readonly pivot: number;
  readonly values: Float64Array;
}

/**
 * A basis of what a matrix with entries up to about 1 shrinks to `rounding` or less, found by
 * inverse iteration on it and its transpose in turn. On the matrix alone that would seek an
 * eigenvalue of 0, which rounding moves much further than it does a singular value.
 *
 * @param most How many vectors are enough.
 */
export function findNullSpace(matrix: Matrix, rounding: number, most = Infinity): NullVector[] {
  const size = rowCount(matrix);
  const turned = transpose(matrix);
  const transposed = {
    ...turned,
    values: Float64Array.from(turned.entries, (k) => matrix.values[k]),
  };
  const inverses = [transposed, matrix].map((side) => {
    const factors = chooseStorage(side)?.real(side.values, new Float64Array(size).fill(1));
    if (!factors) throw new Breakdown({ kind: 'matrix too large' });
    return factors;
  });
  const basis: NullVector[] = [];
  const shifted = (shift: number): boolean => inverses.every((factors) => factors.factor(shift));
  if (!shifted(rounding / 16) && !shifted(-rounding / 15)) return basis;
  while (basis.length < Math.min(size, most)) {
    if (basis.length * size > MOST_NUMBERS / 8) throw new Breakdown({ kind: 'matrix too large' });
    const values = Float64Array.from({ length: size }, (_, i) => jitter(i + basis.length * size));
    let pivot = 0;
    for (let iteration = 0; iteration < ITERATIONS; iteration++) {
      for (const factors of inverses) factors.solve(values);
      for (const other of basis) subtract(values, values[other.pivot], other.values);
      pivot = indexOfLargest(values);
      const largest = values[pivot];
      for (let i = 0; i < size; i++) values[i] /= largest;
      if (iteration > 0 && annuls(matrix, values, rounding / 4)) break;
    }
    if (!annuls(matrix, values, rounding)) break;
    for (const other of basis) subtract(other.values, other.values[pivot], values);
    basis.push({ pivot, values });
  }
  return basis;
}

/** Whether no element of the matrix times the vector is larger than `rounding`. */
export function annuls(
  { starts, columns, values }: Matrix,
  vector: Float64Array,
  rounding: number,
): boolean {
  return vector.every((_, i) => {
    let sum = 0;
    for (let k = starts[i]; k < starts[i + 1]; k++) sum += values[k] * vector[columns[k]];
    return Math.abs(sum) <= rounding * Math.sqrt(starts[i + 1] - starts[i]);
  });
}

export function subtract(target: Float64Array, multiple: number, source: Float64Array): void {
  if (multiple !== 0) for (let j = 0; j < target.length; j++) target[j] -= multiple * source[j];
}

export function indexOfLargest(values: Float64Array): number {
  let best = 0;
  for (let j = 1; j < values.length; j++) {
    if (Math.abs(values[j]) > Math.abs(values[best])) best = j;
  }
  return best;
}
