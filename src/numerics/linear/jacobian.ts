import type { BandShape } from './band-shape';

/** Balances the rounding error of a forward difference against its truncation error. */
const RELATIVE_SHIFT = Math.sqrt(Number.EPSILON);
const POWER_ITERATIONS = 6;

/**
 * A Jacobian by forward differences. Columns that share no row of the band are shifted together,
 * so a band costs one evaluation per diagonal: A. R. Curtis, M. J. D. Powell and J. K. Reid, "On
 * the estimation of sparse Jacobian matrices", IMA Journal of Applied Mathematics 13 (1974).
 */
export class Jacobian {
  readonly entries: Float64Array;
  /** The least shift of each element, for those at or near zero. The caller sets it. */
  readonly leastShifts: Float64Array;
  /** The size of the largest eigenvalue, roughly, as of the last `estimateRadius`. */
  radius = 0;
  /** Whether elements are shifted away from zero or towards it, which matters beside a kink. */
  side = 1;
  private readonly shifted: Float64Array;
  private readonly result: Float64Array;

  constructor(
    readonly shape: BandShape,
    private readonly f: (y: Float64Array, out: Float64Array) => void,
  ) {
    this.entries = new Float64Array(shape.length);
    this.leastShifts = new Float64Array(shape.size);
    this.shifted = new Float64Array(shape.size);
    this.result = new Float64Array(shape.size);
  }

  /** Takes it at `y`, where `f` is `value`. */
  update(y: Float64Array, value: Float64Array): void {
    const { size, lower, upper } = this.shape;
    this.shifted.set(y);
    for (let first = 0; first < Math.min(size, lower + upper + 1); first++) {
      // At the edge of the model's domain, only one side has a value.
      if (!this.difference(y, value, first, this.side))
        this.difference(y, value, first, -this.side);
    }
  }

  /** Sets `radius` by a few power iterations, which unlike a norm do not depend on units. */
  estimateRadius(): void {
    const { entries, shifted: vector, result: product } = this;
    const { size, lower, upper, stride, offset } = this.shape;
    for (let i = 0; i < size; i++) vector[i] = i % 2 === 0 ? 1 : -0.7;
    let growth = 0;
    for (let iteration = 0; iteration < POWER_ITERATIONS; iteration++) {
      let largest = 0;
      for (let i = 0, row = offset; i < size; i++, row += stride) {
        const last = Math.min(size - 1, i + upper);
        let sum = 0;
        for (let j = Math.max(0, i - lower); j <= last; j++) sum += entries[row + j] * vector[j];
        product[i] = sum;
        largest = Math.max(largest, Math.abs(sum));
      }
      // The mean of two, since the growth of an oscillation alternates.
      this.radius = Math.sqrt(growth * largest);
      if (largest === 0) return;
      growth = largest;
      for (let i = 0; i < size; i++) vector[i] = product[i] / largest;
    }
  }

  /** Fills one group of columns, shifting away from zero or towards it. False if not finite. */
  private difference(y: Float64Array, value: Float64Array, first: number, away: number): boolean {
    const { entries, leastShifts, shifted, result } = this;
    const { size, lower, upper, stride, offset } = this.shape;
    const spacing = lower + upper + 1;
    for (let j = first; j < size; j += spacing) {
      const shift = Math.max(RELATIVE_SHIFT * Math.abs(y[j]), leastShifts[j]);
      shifted[j] = y[j] + away * (y[j] < 0 ? -shift : shift);
    }
    this.f(shifted, result);
    let finite = true;
    for (let j = first; j < size; j += spacing) {
      const reciprocal = 1 / (shifted[j] - y[j]);
      const last = Math.min(size - 1, j + lower);
      shifted[j] = y[j];
      for (let i = Math.max(0, j - upper); i <= last; i++) {
        const entry = (result[i] - value[i]) * reciprocal;
        const usable = Number.isFinite(entry);
        entries[i * stride + offset + j] = usable ? entry : 0;
        finite &&= usable;
      }
    }
    return finite;
  }
}
