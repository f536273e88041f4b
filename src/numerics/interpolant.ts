/** The nodes of a polynomial that is built from values and derivatives at both ends of a step. */
export const END_NODES: readonly number[] = [0, 1, 0, 1, 0, 1, 0];

/** The number of coefficients of a polynomial up to degree 4, and of one up to degree 7. */
export const SHORT = 5;
export const LONG = 8;

/**
 * The state inside one step, as a polynomial in Newton's form in the fraction s of the step:
 * c0 + (s - x0)(c1 + (s - x1)(c2 + …)). Every method's dense output fits this form, so outputs,
 * events and `Solution.at` need to know no method.
 */
export class Interpolant {
  start = 0;
  h = 0;
  /** The time that `read` is for: a field for the reason given at `Step`. */
  time = 0;
  terms: typeof SHORT | typeof LONG = SHORT;
  /** Seven nodes x, of which a short polynomial uses four. */
  nodes = END_NODES;

  /** @param coefficients `terms` numbers for each element of the state in turn. */
  constructor(
    private readonly size: number,
    readonly coefficients = new Float64Array(size * LONG),
  ) {}

  /** Writes the state at `time` into `out`, from `offset` on. */
  read(out: Float64Array, offset: number): void {
    const { size, nodes, coefficients: c } = this;
    const s = (this.time - this.start) / this.h;
    const w1 = s - nodes[0];
    const w2 = w1 * (s - nodes[1]);
    const w3 = w2 * (s - nodes[2]);
    const w4 = w3 * (s - nodes[3]);
    if (this.terms === SHORT) {
      for (let i = 0, k = 0; i < size; i++, k += SHORT) {
        out[offset + i] = c[k] + (w1 * c[k + 1] + w2 * c[k + 2] + (w3 * c[k + 3] + w4 * c[k + 4]));
      }
      return;
    }
    const w5 = w4 * (s - nodes[4]);
    const w6 = w5 * (s - nodes[5]);
    const w7 = w6 * (s - nodes[6]);
    for (let i = 0, k = 0; i < size; i++, k += LONG) {
      const low = w1 * c[k + 1] + w2 * c[k + 2] + (w3 * c[k + 3] + w4 * c[k + 4]);
      out[offset + i] = c[k] + (low + (w5 * c[k + 5] + w6 * c[k + 6] + w7 * c[k + 7]));
    }
  }

  copy(): Interpolant {
    const { size, start, h, terms, nodes } = this;
    const copy = new Interpolant(size, this.coefficients.slice(0, size * terms));
    return Object.assign(copy, { start, h, terms, nodes });
  }
}
