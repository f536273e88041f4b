import type { ComplexFactors } from '../factors';
import type { Matrix } from '../pattern';
import type { BandShape } from './band-shape';
import { swapRows } from './real-lu';
import { unrolledSolve, type UnrolledSolve } from './unrolled';

/** `RealLu` for a complex matrix, whose real and imaginary parts are in arrays of their own. */
export class ComplexLu implements ComplexFactors {
  private readonly real: Float64Array;
  private readonly imaginary: Float64Array;
  private readonly pivots: Int32Array;
  private readonly unrolled: UnrolledSolve | undefined;

  constructor(
    private readonly shape: BandShape,
    private readonly matrix: Matrix,
    private readonly mass: Float64Array,
  ) {
    this.real = new Float64Array(shape.length);
    this.imaginary = new Float64Array(shape.length);
    this.pivots = new Int32Array(shape.size);
    this.unrolled = unrolledSolve(shape, 'complex');
  }

  factor(shift: number, imaginaryShift: number): boolean {
    const { real: re, imaginary: im, pivots } = this;
    const { size, lower, upper, stride, offset } = this.shape;
    this.shape.spreadNegated(this.matrix, re);
    for (let k = 0; k < im.length; k++) im[k] = 0;
    for (let i = 0, k = offset; i < size; i++, k += stride + 1) {
      re[k] += shift * this.mass[i];
      im[k] = imaginaryShift * this.mass[i];
    }
    for (let k = 0; k < size; k++) {
      const lastRow = Math.min(size - 1, k + lower);
      const lastColumn = Math.min(size - 1, k + lower + upper);
      const top = k * stride + offset;
      let pivot = k;
      let largest = 0;
      for (let i = k, at = top + k; i <= lastRow; i++, at += stride) {
        const magnitude = Math.abs(re[at]) + Math.abs(im[at]);
        if (magnitude > largest) {
          largest = magnitude;
          pivot = i;
        }
      }
      if (!(largest > 0 && largest < Infinity)) return false;
      pivots[k] = pivot;
      if (pivot !== k) {
        swapRows(re, top, pivot * stride + offset, k, lastColumn);
        swapRows(im, top, pivot * stride + offset, k, lastColumn);
      }

      // Scaled first, so that the squares cannot overflow.
      const scaledRe = re[top + k] / largest;
      const scaledIm = im[top + k] / largest;
      const divisor = (scaledRe * scaledRe + scaledIm * scaledIm) * largest;
      const reciprocalRe = (re[top + k] = scaledRe / divisor);
      const reciprocalIm = (im[top + k] = -scaledIm / divisor);
      for (let i = k + 1, row = top + stride; i <= lastRow; i++, row += stride) {
        const entryRe = re[row + k];
        const entryIm = im[row + k];
        if (entryRe === 0 && entryIm === 0) continue;
        const multiplierRe = (re[row + k] = entryRe * reciprocalRe - entryIm * reciprocalIm);
        const multiplierIm = (im[row + k] = entryRe * reciprocalIm + entryIm * reciprocalRe);
        for (let j = k + 1; j <= lastColumn; j++) {
          const topRe = re[top + j];
          const topIm = im[top + j];
          re[row + j] -= multiplierRe * topRe - multiplierIm * topIm;
          im[row + j] -= multiplierRe * topIm + multiplierIm * topRe;
        }
      }
    }
    return true;
  }

  solve(x: Float64Array, y: Float64Array): void {
    if (this.unrolled) this.unrolled(this.pivots, this.real, x, this.imaginary, y);
    else this.substitute(x, y);
  }

  private substitute(x: Float64Array, y: Float64Array): void {
    const { real: re, imaginary: im, pivots } = this;
    const { size, lower, upper, stride, offset } = this.shape;
    for (let k = 0; k < size; k++) {
      const pivot = pivots[k];
      const valueRe = x[pivot];
      const valueIm = y[pivot];
      x[pivot] = x[k];
      y[pivot] = y[k];
      x[k] = valueRe;
      y[k] = valueIm;
      const lastRow = Math.min(size - 1, k + lower);
      for (let i = k + 1, at = i * stride + offset + k; i <= lastRow; i++, at += stride) {
        x[i] -= re[at] * valueRe - im[at] * valueIm;
        y[i] -= re[at] * valueIm + im[at] * valueRe;
      }
    }
    for (let k = size - 1; k >= 0; k--) {
      const row = k * stride + offset;
      let sumRe = x[k];
      let sumIm = y[k];
      for (let j = Math.min(size - 1, k + lower + upper); j > k; j--) {
        sumRe -= re[row + j] * x[j] - im[row + j] * y[j];
        sumIm -= re[row + j] * y[j] + im[row + j] * x[j];
      }
      x[k] = sumRe * re[row + k] - sumIm * im[row + k];
      y[k] = sumRe * im[row + k] + sumIm * re[row + k];
    }
  }
}
