import type { BandShape } from '../linear/band-shape';
import { ComplexLu } from '../linear/complex-lu';
import { RealLu } from '../linear/real-lu';
import type { Step } from '../step';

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
  /** The step size that the matrices are factored for, or 0. */
  factoredFor = 0;

  private readonly real: RealLu;
  private readonly complex: ComplexLu;
  private readonly stage: Float64Array;
  private readonly r1: Float64Array;
  private readonly r2: Float64Array;
  private readonly r3: Float64Array;
  /** The size of the last correction, over the tolerance. */
  private correction = 0;

  constructor(
    private readonly step: Step,
    private readonly shape: BandShape,
  ) {
    this.real = new RealLu(shape);
    this.complex = new ComplexLu(shape);
    this.z1 = step.vector();
    this.z2 = step.vector();
    this.z3 = step.vector();
    this.stage = step.vector();
    this.r1 = step.vector();
    this.r2 = step.vector();
    this.r3 = step.vector();
  }

  /** Factors γ/h - J and (α - iβ)/h - J. False if either is singular. */
  factor(jacobian: Float64Array): boolean {
    const { size, stride, offset, length } = this.shape;
    const { h } = this.step;
    const { entries } = this.real;
    const { real, imaginary } = this.complex;
    for (let k = 0; k < length; k++) {
      entries[k] = real[k] = -jacobian[k];
      imaginary[k] = 0;
    }
    for (let i = 0, k = offset; i < size; i++, k += stride + 1) {
      entries[k] += GAMMA / h;
      real[k] += ALPHA / h;
      imaginary[k] = -BETA / h;
    }
    const regular = this.real.factor() && this.complex.factor();
    this.factoredFor = regular ? h : 0;
    return regular;
  }

  /** Replaces `x` by (γ/h - J)⁻¹ x, which damps its stiff parts. */
  filter(x: Float64Array): void {
    this.real.solve(x);
  }

  /**
   * Whether the factored matrix is far stiffer than the model is at the end of the step, as after a
   * contact has opened. The corrections then vanish though the equations are unsolved, and the
   * error estimate vanishes with them. The sign of it is an end that does not have the model's
   * slope; one more evaluation, in the direction of the gap, tells that from mere stiffness.
   */
  // prettier-ignore
  hasStalled(): boolean {
    const { step, stage, z1, z2, z3, r1: gap, r2: response } = this;
    const { size, h, next, nextSlope } = step;
    for (let i = 0; i < size; i++) gap[i] = h * nextSlope[i] - (D1 * z1[i] + D2 * z2[i] + D3 * z3[i]);
    step.measure(gap);
    if (!(step.norm > 0.03)) return false;

    const probe = Math.max(1e-4, (100 * Number.EPSILON) / step.rtol);
    const scale = probe / step.norm;
    for (let i = 0; i < size; i++) stage[i] = next[i] + scale * gap[i];
    step.evaluate(1, stage, response);
    for (let i = 0; i < size; i++) {
      response[i] = (GAMMA / h) * (stage[i] - next[i]) - (response[i] - nextSlope[i]);
    }
    // The right matrix would turn the response back into the probe.
    this.real.solve(response);
    step.measure(response);
    return step.norm < probe / 10;
  }

  /** Iterates from the guess. False as soon as it is plain that it will not converge in time. */
  solve(): boolean {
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
    this.transformResiduals();
    this.real.solve(r1);
    this.complex.solve(r2, r3);
    this.applyCorrections();
  }

  /** Turns the derivatives at the nodes into the residuals in the eigenvectors' basis. */
  // prettier-ignore
  private transformResiduals(): void {
    const { z1, z2, z3, r1, r2, r3 } = this;
    const { size, h } = this.step;
    const gamma = GAMMA / h, alpha = ALPHA / h, beta = BETA / h;
    const u11 = 4.178718591551904, u12 = 0.32768282076106237, u13 = 0.5233764454994495;
    const u21 = -u11, u22 = -u12, u23 = 0.47662355450055044;
    const u31 = 0.5028726349457868, u32 = -2.571926949855605, u33 = 0.5960392048282249;
    for (let i = 0; i < size; i++) {
      const w1 = u11 * z1[i] + u12 * z2[i] + u13 * z3[i];
      const w2 = u21 * z1[i] + u22 * z2[i] + u23 * z3[i];
      const w3 = u31 * z1[i] + u32 * z2[i] + u33 * z3[i];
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
