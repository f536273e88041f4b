/** The nodes of a polynomial that is built from values and derivatives at both ends of a step. */
export const END_NODES: readonly number[] = [0, 1, 0, 1, 0, 1, 0];

/** The number of coefficients of a polynomial up to degree 4, and of one up to degree 7. */
export const SHORT = 5;
export const LONG = 8;

/**
 * The state inside one step, as a polynomial in Newton's form in the fraction s of the step:
 * c0 + s(c1 + (s - x1)(c2 + …)). Every method's dense output fits this form, so outputs,
 * events and `Solution.at` need to know no method.
 */
export class Interpolant {
  start = 0;
  h = 0;
  terms: typeof SHORT | typeof LONG = SHORT;
  /** Seven nodes x, the first always 0, of which a short polynomial uses four. */
  nodes = END_NODES;

  /** @param coefficients `terms` numbers for each element of the state in turn. */
  constructor(
    private readonly size: number,
    readonly coefficients = new Float64Array(size * LONG),
  ) {}

  /**
   * Writes the state at each of `times`, from index `first` up to `end`, into that row of `table`.
   * The rows are the inner loop, which keeps an element's coefficients in registers.
   */
  read(times: Float64Array, first: number, end: number, table: Float64Array, width: number): void {
    if (this.terms === SHORT) this.readShort(times, first, end, table, width);
    else if (this.nodes === END_NODES) this.readPaired(times, first, end, table, width);
    else this.readLong(times, first, end, table, width);
  }

  copy(): Interpolant {
    const { size, start, h, terms, nodes } = this;
    const copy = new Interpolant(size, this.coefficients.slice(0, size * terms));
    return Object.assign(copy, { start, h, terms, nodes });
  }

  // prettier-ignore
  private readShort(
    times: Float64Array, first: number, end: number, table: Float64Array, width: number,
  ): void {
    const { size, start, nodes, coefficients: c } = this;
    const perTime = 1 / this.h;
    const x1 = nodes[1], x2 = nodes[2], x3 = nodes[3];
    for (let i = 0, k = 0; i < size; i++, k += SHORT) {
      const c0 = c[k], c1 = c[k + 1], c2 = c[k + 2], c3 = c[k + 3], c4 = c[k + 4];
      for (let row = first, at = first * width + i; row < end; row++, at += width) {
        const s = (times[row] - start) * perTime;
        table[at] = c0 + s * (c1 + (s - x1) * (c2 + (s - x2) * (c3 + (s - x3) * c4)));
      }
    }
  }

  /** With `END_NODES`, the terms pair up under powers of s(s - 1), which halves the chain of products. */
  // prettier-ignore
  private readPaired(
    times: Float64Array, first: number, end: number, table: Float64Array, width: number,
  ): void {
    const { size, start, coefficients: c } = this;
    const perTime = 1 / this.h;
    for (let i = 0, k = 0; i < size; i++, k += LONG) {
      const c0 = c[k], c1 = c[k + 1], c2 = c[k + 2], c3 = c[k + 3];
      const c4 = c[k + 4], c5 = c[k + 5], c6 = c[k + 6], c7 = c[k + 7];
      for (let row = first, at = first * width + i; row < end; row++, at += width) {
        const s = (times[row] - start) * perTime;
        const q = s * (s - 1);
        table[at] = c0 + (s * c1 + q * (c2 + s * c3 + q * (c4 + s * c5 + q * (c6 + s * c7))));
      }
    }
  }

  // prettier-ignore
  private readLong(
    times: Float64Array, first: number, end: number, table: Float64Array, width: number,
  ): void {
    const { size, start, h, nodes, coefficients: c } = this;
    for (let row = first; row < end; row++) {
      const s = (times[row] - start) / h;
      for (let i = 0; i < size; i++) {
        let value = c[i * LONG + LONG - 1];
        for (let j = LONG - 2; j >= 0; j--) value = c[i * LONG + j] + (s - nodes[j]) * value;
        table[row * width + i] = value;
      }
    }
  }
}
