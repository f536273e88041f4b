import { type Interpolant, SHORT } from '../interpolant';
import type { Step } from '../step';
import { C1, C2, type RadauStages } from './radau-stages';

const NODES: readonly number[] = [0, 1, C1, C2];
/** The largest size of s(s - 1)(s - C1)(s - C2) between 0 and 1, and where it has that. */
const NODE_PRODUCT_PEAK = 0.0183;
export const FARTHEST = 0.86;

/**
 * The collocation polynomial of a Radau step, through the start and the three stages. The state
 * has changed by s(d1 + (s - 1)(d2 + (s - C1) d3)) after the fraction s of the step.
 */
export class RadauCubic {
  /** The size of its step, or 0 if it has none. */
  h = 0;
  private readonly d1: Float64Array;
  private readonly d2: Float64Array;
  private readonly d3: Float64Array;

  constructor(private readonly step: Step) {
    this.d1 = step.vector();
    this.d2 = step.vector();
    this.d3 = step.vector();
  }

  fit({ z1, z2, z3 }: RadauStages): void {
    const { d1, d2, d3 } = this;
    this.h = this.step.h;
    for (let i = 0; i < d1.length; i++) {
      d1[i] = z3[i];
      d2[i] = (z1[i] * (1 / C1) - z3[i]) * (1 / (C1 - 1));
      d3[i] = ((z2[i] * (1 / C2) - z3[i]) * (1 / (C2 - 1)) - d2[i]) * (1 / (C2 - C1));
    }
  }

  /** Guesses the stages of the following step, by carrying on beyond its own. */
  extrapolate({ z1, z2, z3 }: RadauStages): void {
    const { d1, d2, d3 } = this;
    if (this.h === 0) {
      for (let i = 0; i < d1.length; i++) z1[i] = z2[i] = z3[i] = 0;
      return;
    }
    const s3 = this.step.h / this.h;
    const s1 = C1 * s3;
    const s2 = C2 * s3;
    for (let i = 0; i < d1.length; i++) {
      z1[i] = s1 * (d1[i] + (1 + s1) * (d2[i] + (1 - C1 + s1) * d3[i]));
      z2[i] = s2 * (d1[i] + (1 + s2) * (d2[i] + (1 - C1 + s2) * d3[i]));
      z3[i] = s3 * (d1[i] + (1 + s3) * (d2[i] + (1 - C1 + s3) * d3[i]));
    }
  }

  /**
   * Raises the step's `error` to that of this polynomial between its nodes, judged by how far it
   * misses the start of the step before. On a stiff model the ends of a step stay accurate however
   * long it is, so without this the outputs inside it could be wrong in the first digit.
   */
  includeError(previous: RadauCubic): void {
    if (previous.h === 0) return;
    const { d1, d2, d3 } = this;
    const { error } = this.step;
    const s = -previous.h / this.h;
    const scale = NODE_PRODUCT_PEAK / (s * (s - 1) * (s - C1) * (s - C2));
    for (let i = 0; i < d1.length; i++) {
      const miss = previous.d1[i] + s * (d1[i] + (s - 1) * (d2[i] + (s - C1) * d3[i]));
      error[i] = Math.max(Math.abs(error[i]), Math.abs(scale * miss));
    }
  }

  /** Writes the state and its slope after the fraction `s` of the step. */
  read(s: number, state: Float64Array, slope: Float64Array): void {
    const { d1, d2, d3, h } = this;
    const { y } = this.step;
    for (let i = 0; i < y.length; i++) {
      const inner = d2[i] + (s - C1) * d3[i];
      const mean = d1[i] + (s - 1) * inner;
      state[i] = y[i] + s * mean;
      slope[i] = (mean + s * (inner + (s - 1) * d3[i])) / h;
    }
  }

  write(path: Interpolant): void {
    const { d1, d2, d3 } = this;
    const { y } = this.step;
    const c = path.coefficients;
    path.terms = SHORT;
    path.nodes = NODES;
    for (let i = 0, k = 0; i < y.length; i++, k += SHORT) {
      c[k] = y[i];
      c[k + 1] = d1[i];
      c[k + 2] = d2[i];
      c[k + 3] = d3[i];
      c[k + 4] = 0;
    }
  }
}
