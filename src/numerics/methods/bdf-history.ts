import { type Interpolant, LONG, SHORT } from '../interpolant';
import type { Step } from '../step';

export const HIGHEST_ORDER = 5;
/** The sums 1 + 1/2 + … + 1/k. */
export const GAMMA: readonly number[] = [0, 1, 3 / 2, 11 / 6, 25 / 12, 137 / 60];

/** The room for one element's differences, which go up to two beyond the order. */
const STRIDE = 8;
/** The step's start and end, and the ends of the steps before it. */
const NODES: readonly number[] = [0, 1, -1, -2, -3, -4, -5];
const INVERSE_FACTORIALS: readonly number[] = [1, 1, 1 / 2, 1 / 6, 1 / 24, 1 / 120];

/** The backward differences of the state over equal steps, element by element. */
export class BdfHistory {
  order = 1;
  /** The size of those steps. */
  h = 0;
  private readonly differences: Float64Array;
  private readonly transform = new Float64Array(STRIDE * STRIDE);
  private readonly samples = new Float64Array(STRIDE);

  constructor(private readonly step: Step) {
    this.differences = new Float64Array(step.size * STRIDE);
  }

  /** Starts from the slope alone, where there is one. */
  begin(mass: Float64Array): void {
    const { size, h, slope } = this.step;
    this.order = 1;
    this.h = h;
    this.differences.fill(0);
    for (let i = 0; i < size; i++) this.differences[i * STRIDE + 1] = h * mass[i] * slope[i];
  }

  /** Makes them the differences of the same polynomial over steps of the present size. */
  respace(): void {
    const { differences: d, transform, samples, order } = this;
    const ratio = this.step.h / this.h;
    this.h = this.step.h;
    // Newton's j-th polynomial at the new points, and then its differences.
    for (let j = 1; j <= order; j++) {
      for (let point = 0; point <= j; point++) {
        samples[point] = 1;
        for (let m = 0; m < j; m++) samples[point] *= (m - point * ratio) / (m + 1);
      }
      for (let k = 1; k <= j; k++) {
        for (let point = 0; point <= j - k; point++) samples[point] -= samples[point + 1];
        transform[k * STRIDE + j] = samples[0];
      }
    }
    const beyond = ratio ** (order + 1);
    for (let at = 0; at < d.length; at += STRIDE) {
      for (let k = 1; k <= order; k++) {
        let sum = 0;
        for (let j = k; j <= order; j++) sum += transform[k * STRIDE + j] * d[at + j];
        d[at + k] = sum;
      }
      d[at + order + 1] *= beyond;
    }
  }

  /** Writes the polynomial's state at the end of the step into `next`, and its slope there. */
  predict(slope: Float64Array): void {
    const { differences: d, order } = this;
    const { size, y, next } = this.step;
    const perTime = 1 / this.h;
    for (let i = 0, at = 0; i < size; i++, at += STRIDE) {
      let change = 0;
      let weighted = 0;
      for (let k = order; k > 0; k--) {
        change += d[at + k];
        weighted += GAMMA[k] * d[at + k];
      }
      next[i] = y[i] + change;
      slope[i] = weighted * perTime;
    }
  }

  /** Moves on by a step that ended this far from its prediction. */
  accept(correction: Float64Array): void {
    const { differences: d, order } = this;
    for (let i = 0, at = 0; i < correction.length; i++, at += STRIDE) {
      let difference = correction[i];
      d[at + order + 2] = difference - d[at + order + 1];
      d[at + order + 1] = difference;
      for (let k = order; k > 0; k--) difference = d[at + k] += difference;
    }
  }

  /** Copies out the k-th difference of each element. */
  read(k: number, out: Float64Array): void {
    for (let i = 0; i < out.length; i++) out[i] = this.differences[i * STRIDE + k];
  }

  /** Writes the polynomial of this order for the step that was just accepted. */
  write(path: Interpolant, order: number): void {
    const { differences: d } = this;
    const { size, y } = this.step;
    const c = path.coefficients;
    const terms = (path.terms = order < SHORT ? SHORT : LONG);
    path.nodes = NODES;
    for (let i = 0, at = 0; i < size; i++, at += terms) {
      c[at] = y[i];
      for (let k = 1; k <= order; k++) c[at + k] = d[i * STRIDE + k] * INVERSE_FACTORIALS[k];
      for (let k = order + 1; k < terms; k++) c[at + k] = 0;
    }
  }
}
