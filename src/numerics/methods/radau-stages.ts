import type { Step } from '../step';
import type { Linearisation } from './linearisation';

/** The first two nodes, (4 ∓ √6) / 10. The third is 1. */
export const C1 = 0.15505102572168222;
export const C2 = 0.6449489742783178;

/** The eigenvalues γ and α ± iβ of the inverse of the method's matrix. */
const GAMMA = 3.637834252744496;
const ALPHA = 2.6810828736277523;
const BETA = 3.050430199247411;

/** The last row of that inverse, which gives the slope at the end of the step. */
const D1 = 5.531972647421808;
const D2 = -7.531972647421808;
const D3 = 5;

const MOST_ITERATIONS = 7;
/** The operations for each element in one iteration, apart from evaluations and solves. */
const TRANSFORMING = 60;

/**
 * Solves the implicit equations of one Radau step by a simplified Newton iteration. In the basis
 * of the eigenvectors of the method's matrix they fall apart into one real and one complex system
 * of the model's size. The entries of that basis are as SciPy's `Radau` scales them.
 */
export class RadauStages {
  /** The change of the state from the start to each node: a guess before `solve`. */
  readonly z1: Float64Array;
  readonly z2: Float64Array;
  readonly z3: Float64Array;
  /** The number of iterations of the last `solve`, and the factor by which the last one gained. */
  iterations = 0;
  contraction = 0;

  private readonly stage: Float64Array;
  private readonly r1: Float64Array;
  private readonly r2: Float64Array;
  private readonly r3: Float64Array;
  /** The residuals of algebraic elements at the end of the step, before the last correction. */
  private readonly residuals: Float64Array;
  /** The size of the last correction, over the tolerance. */
  private correction = 0;

  constructor(
    private readonly step: Step,
    private readonly linear: Linearisation,
  ) {
    this.z1 = step.vector();
    this.z2 = step.vector();
    this.z3 = step.vector();
    this.stage = step.vector();
    this.r1 = step.vector();
    this.r2 = step.vector();
    this.r3 = step.vector();
    this.residuals = step.vector();
  }

  /** Makes sure that γ/h - J and (α - iβ)/h - J are factored. False if either is singular. */
  factor(): boolean {
    const { h } = this.step;
    // The same proposal gives a slightly different step each time, by the rounding of its end.
    if (Math.abs((this.linear.shift * h) / GAMMA - 1) < 1e-6) return true;
    return this.linear.factorBoth(GAMMA / h, ALPHA / h, -BETA / h);
  }

  /** Whether the iteration only seemed to converge, going by the slope at the end of the step. */
  // prettier-ignore
  hasStalled(): boolean {
    const { z1, z2, z3, r1: gap } = this;
    const { size, h, nextSlope } = this.step;
    for (let i = 0; i < size; i++) gap[i] = h * nextSlope[i] - (D1 * z1[i] + D2 * z2[i] + D3 * z3[i]);
    return this.linear.hasStalled(gap, this.residuals, 0.03);
  }

  /**
   * Iterates from the guess. False as soon as it is plain that it will not converge in time.
   *
   * @param wary After a jump, a large first correction may hide a part that converges slowly.
   */
  solve(wary: boolean): boolean {
    const { rtol } = this.step;
    const rounding = (10 * Number.EPSILON) / rtol;
    const goal = Math.max(rounding, Math.min(0.03, Math.sqrt(rtol)));
    this.contraction = 0;
    this.iterations = 1;
    this.iterate();
    if (!(this.correction < Infinity)) return false;
    // One small correction proves nothing, as a Jacobian that is out of date also gives one.
    while (this.correction > 0) {
      const previous = this.correction;
      this.iterations++;
      this.iterate();
      if (this.correction <= rounding) return true;
      const rate = (this.contraction = this.correction / previous);
      if (!(rate < 1)) return false;
      let remaining = (this.correction * rate) / (1 - rate);
      if (wary && this.iterations === 2 && this.correction > 0.1) continue;
      if (remaining <= goal) return true;
      for (let k = this.iterations; k < MOST_ITERATIONS; k++) remaining *= rate;
      if (remaining > goal) return false;
    }
    return true;
  }

  private iterate(): void {
    const { step, stage, z1, z2, z3, r1, r2, r3 } = this;
    const { size, y } = step;
    for (let i = 0; i < size; i++) stage[i] = y[i] + z1[i];
    step.evaluate(C1, stage, r1);
    for (let i = 0; i < size; i++) stage[i] = y[i] + z2[i];
    step.evaluate(C2, stage, r2);
    for (let i = 0; i < size; i++) stage[i] = y[i] + z3[i];
    step.evaluate(1, stage, r3);
    const { algebraic } = this.linear;
    for (let m = 0; m < algebraic.length; m++) this.residuals[algebraic[m]] = r3[algebraic[m]];
    step.operations += TRANSFORMING * (size + 2);
    this.transformResiduals();
    this.linear.solve(r1);
    this.linear.solveComplex(r2, r3);
    this.applyCorrections();
  }

  /** Turns the derivatives at the nodes into the residuals in the eigenvectors' basis. */
  // prettier-ignore
  private transformResiduals(): void {
    const { z1, z2, z3, r1, r2, r3 } = this;
    const { size, h } = this.step;
    const { mass } = this.linear;
    const gamma = GAMMA / h, alpha = ALPHA / h, beta = BETA / h;
    const u11 = 4.178718591551904, u12 = 0.32768282076106237, u13 = 0.5233764454994495;
    const u21 = -u11, u22 = -u12, u23 = 0.47662355450055044;
    const u31 = 0.5028726349457868, u32 = -2.571926949855605, u33 = 0.5960392048282249;
    for (let i = 0; i < size; i++) {
      const x1 = mass[i] * z1[i], x2 = mass[i] * z2[i], x3 = mass[i] * z3[i];
      const w1 = u11 * x1 + u12 * x2 + u13 * x3;
      const w2 = u21 * x1 + u22 * x2 + u23 * x3;
      const w3 = u31 * x1 + u32 * x2 + u33 * x3;
      const f1 = r1[i], f2 = r2[i], f3 = r3[i];
      r1[i] = u11 * f1 + u12 * f2 + u13 * f3 - gamma * w1;
      r2[i] = u21 * f1 + u22 * f2 + u23 * f3 - (alpha * w2 + beta * w3);
      r3[i] = u31 * f1 + u32 * f2 + u33 * f3 - (alpha * w3 - beta * w2);
    }
  }

  // prettier-ignore
  private applyCorrections(): void {
    const { z1, z2, z3, r1, r2, r3 } = this;
    const { size, rtol, atol, y } = this.step;
    let sum = 0;
    for (let i = 0; i < size; i++) {
      const w1 = r1[i], w2 = r2[i], w3 = r3[i];
      z1[i] += 0.09443876248897524 * w1 - 0.1412552950209542 * w2 + 0.03002919410514742 * w3;
      z2[i] += 0.2502131229653333 * w1 + 0.20412935229379994 * w2 - 0.3829421127572619 * w3;
      z3[i] += w1 + w2;
      const weight = 1 / (atol[i] + rtol * Math.max(Math.abs(y[i]), Math.abs(y[i] + z3[i])));
      const e1 = w1 * weight, e2 = w2 * weight, e3 = w3 * weight;
      sum += e1 * e1 + e2 * e2 + e3 * e3;
    }
    this.correction = Math.sqrt(sum / Math.max(3 * size, 1));
  }
}
