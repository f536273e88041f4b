import { firstNotFinite } from '../problem';
import type { Step } from '../step';
import type { BdfHistory } from './bdf-history';
import type { Linearisation } from './linearisation';

const MOST_ITERATIONS = 4;
/** The error that the iteration may leave, as a part of the tolerance. */
const GOAL = 0.3;
/** A rate of convergence that is not measured again is trusted this much less with each step. */
const DISTRUST = 1.2;
const LEAST_RATE = 0.01;
/** A residual that could move the step by this part of the tolerance is looked into. */
const LEAST_GAP = 0.5;

/**
 * Solves the implicit equation of one BDF step by a simplified Newton iteration, mostly in one pass.
 * As in CVODE, the matrix may be factored for a step of a somewhat different size. The
 * correction is not rescaled for that, which leaves it exact for stiff parts: a residual that remains
 * then shows a kink.
 */
export class BdfCorrector {
  /** How far the end of the step is from its prediction. */
  readonly correction: Float64Array;
  /** The slope at the end of the step grows by this much with the correction. */
  shift = 0;
  iterations = 0;
  /** The factor by which an iteration shrinks the error, with factors for the right shift. */
  rate = 1;
  private readonly predictedSlope: Float64Array;
  private readonly residual: Float64Array;
  private readonly change: Float64Array;

  constructor(
    private readonly step: Step,
    private readonly linear: Linearisation,
    private readonly history: BdfHistory,
  ) {
    this.correction = step.vector();
    this.predictedSlope = step.vector();
    this.residual = step.vector();
    this.change = step.vector();
  }

  /** Leaves the solution in `next` and `nextSlope`. False as soon as it plainly will not converge. */
  solve(): boolean {
    this.history.predict(this.predictedSlope);
    this.correction.fill(0);
    this.rate = Math.min(DISTRUST * this.rate, 1);
    if (!this.converge()) return false;
    if (!this.hasStalled()) return true;
    // It is on the soft side of a kink. Closing the gap either solves it there, or crosses over.
    for (const i of this.linear.algebraic) this.change[i] = 0;
    this.apply();
    return this.converge() && !this.hasStalled();
  }

  private converge(): boolean {
    const { step, linear, shift } = this;
    const rounding = (10 * Number.EPSILON) / step.rtol;
    const mismatch = Math.abs(shift / linear.shift - 1);
    step.evaluate(1, step.next, step.nextSlope);
    let previous = 0;
    for (this.iterations = 1; ; this.iterations++) {
      this.iterate();
      const size = step.norm;
      let rate = Math.min(this.rate + mismatch, 0.9);
      if (this.iterations > 1) {
        rate = size / previous;
        this.rate = Math.max(rate - mismatch, LEAST_RATE);
      }
      if (!(size <= rounding || rate < 1) || !(size < Infinity)) return false;
      step.evaluate(1, step.next, step.nextSlope);
      const remaining = (size * rate) / (1 - rate);
      if (size <= rounding || remaining <= GOAL) return firstNotFinite(step.nextSlope) < 0;
      const left = MOST_ITERATIONS - this.iterations;
      if (this.iterations > 1 && remaining * rate ** left > GOAL) return false;
      previous = size;
    }
  }

  /** Whether the iteration only seemed to converge, going by the residuals that it left standing. */
  private hasStalled(): boolean {
    const { correction, predictedSlope, residual, change: gap, shift } = this;
    const { size, nextSlope } = this.step;
    for (let i = 0; i < size; i++) {
      gap[i] = (nextSlope[i] - predictedSlope[i]) / shift - correction[i];
    }
    return this.linear.hasStalled(gap, residual, LEAST_GAP);
  }

  /** Corrects `next` once, and measures the change. */
  private iterate(): void {
    const { step, linear, correction, predictedSlope, residual, change, shift } = this;
    const { size, nextSlope } = step;
    const { mass } = linear;
    for (let i = 0; i < size; i++) {
      change[i] = residual[i] =
        nextSlope[i] - mass[i] * (predictedSlope[i] + shift * correction[i]);
    }
    linear.solve(change);
    this.apply();
    step.measure(change);
  }

  private apply(): void {
    const { correction, change } = this;
    const { size, next } = this.step;
    for (let i = 0; i < size; i++) {
      correction[i] += change[i];
      next[i] += change[i];
    }
  }
}
