import type { RealFactors } from '../factors';
import type { Matrix } from '../pattern';
import type { BandShape } from './band-shape';
import { unrolledSolve, type UnrolledSolve } from './unrolled';

/**
 * Gaussian elimination in place, with partial pivoting. Rows are swapped only from the pivot's
 * column on, which keeps the multipliers inside the band, and the diagonal holds reciprocals.
 */
export class RealLu implements RealFactors {
  private readonly entries: Float64Array;
  private readonly pivots: Int32Array;
  private readonly unrolled: UnrolledSolve | undefined;

  constructor(
    private readonly shape: BandShape,
    private readonly matrix: Matrix,
    private readonly mass: Float64Array,
  ) {
    this.entries = new Float64Array(shape.length);
    this.pivots = new Int32Array(shape.size);
    this.unrolled = unrolledSolve(shape, 'real');
  }

  factor(shift: number): boolean {
    const { entries: a, pivots } = this;
    const { size, lower, upper, stride, offset } = this.shape;
    this.shape.spreadNegated(this.matrix, a);
    for (let i = 0; i < size; i++) a[i * stride + offset + i] += shift * this.mass[i];
    for (let k = 0; k < size; k++) {
      const lastRow = Math.min(size - 1, k + lower);
      const lastColumn = Math.min(size - 1, k + lower + upper);
      const top = k * stride + offset;
      let pivot = k;
      let largest = Math.abs(a[top + k]);
      for (let i = k + 1; i <= lastRow; i++) {
        const magnitude = Math.abs(a[i * stride + offset + k]);
        if (magnitude > largest) {
          largest = magnitude;
          pivot = i;
        }
      }
      if (!(largest > 0 && largest < Infinity)) return false;
      pivots[k] = pivot;
      if (pivot !== k) swapRows(a, top, pivot * stride + offset, k, lastColumn);

      const reciprocal = (a[top + k] = 1 / a[top + k]);
      for (let i = k + 1, row = top + stride; i <= lastRow; i++, row += stride) {
        if (a[row + k] === 0) continue;
        const multiplier = (a[row + k] *= reciprocal);
        for (let j = k + 1; j <= lastColumn; j++) a[row + j] -= multiplier * a[top + j];
      }
    }
    return true;
  }

  solve(x: Float64Array): void {
    if (this.unrolled) this.unrolled(this.pivots, this.entries, x);
    else this.substitute(x);
  }

  private substitute(x: Float64Array): void {
    const { entries: a, pivots } = this;
    const { size, lower, upper, stride, offset } = this.shape;
    for (let k = 0; k < size; k++) {
      const value = x[pivots[k]];
      x[pivots[k]] = x[k];
      x[k] = value;
      const lastRow = Math.min(size - 1, k + lower);
      for (let i = k + 1, at = i * stride + offset + k; i <= lastRow; i++, at += stride) {
        x[i] -= a[at] * value;
      }
    }
    for (let k = size - 1; k >= 0; k--) {
      const row = k * stride + offset;
      let sum = x[k];
      for (let j = Math.min(size - 1, k + lower + upper); j > k; j--) sum -= a[row + j] * x[j];
      x[k] = sum * a[row + k];
    }
  }
}

/** Swaps the columns `first` to `last` of the rows that start at `one` and `other`. */
export function swapRows(
  entries: Float64Array,
  one: number,
  other: number,
  first: number,
  last: number,
): void {
  for (let j = first; j <= last; j++) {
    const value = entries[one + j];
    entries[one + j] = entries[other + j];
    entries[other + j] = value;
  }
}
