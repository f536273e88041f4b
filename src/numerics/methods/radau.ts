import type { Interpolant } from '../interpolant';
import type { BandShape } from '../linear/band-shape';
import { Jacobian } from '../linear/jacobian';
import { firstNotFinite, MOST_NUMBERS } from '../problem';
import { type Step, TINY } from '../step';
import type { Method } from './method';
import { RadauCubic } from './radau-cubic';
import { RadauStages } from './radau-stages';
import { StepControl } from './step-control';

/** The weights of the stages in the error estimate: (-13 ∓ 7√6) / 3 and -1 / 3. */
const E1 = -10.048809399827414;
const E2 = 1.382142733160748;
const E3 = -1 / 3;

/** The Jacobian is kept while each iteration shrinks the correction to this part or less. */
const GOOD_CONTRACTION = 1e-3;
/** A step that could grow by no more than this stays as it is, and keeps its factored matrices. */
const WORTHWHILE_GROWTH = 1.2;

/** Whether the Jacobian and the three matrices made from it stay within the limit. */
export function fitsInMemory(shape: BandShape): boolean {
  return 4 * shape.length <= MOST_NUMBERS;
}

/**
 * The implicit method Radau IIA of order 5, for stiff models, after E. Hairer and G. Wanner,
 * "Solving Ordinary Differential Equations II", section IV.8. Its dense output has order 3.
 */
export class Radau implements Method {
  readonly errorPower = 4;
  private readonly control: StepControl;
  private readonly jacobian: Jacobian;
  private readonly stages: RadauStages;
  /** The polynomial of the last good step, and room for that of an attempt. */
  private cubic: RadauCubic;
  private spare: RadauCubic;
  /** 'fresh' was taken at the start of this step, and 'stale' must be taken again. */
  private jacobianAge: 'fresh' | 'usable' | 'stale' = 'stale';
  /** How often the equations went unsolved even with a fresh Jacobian. */
  private failures = 0;
  private radiusKnown = false;
  /** Whether this attempt follows a restart or a rejection. */
  private unsettled = true;

  constructor(
    private readonly step: Step,
    shape: BandShape,
  ) {
    this.control = new StepControl(step, this.errorPower);
    this.jacobian = new Jacobian(shape, (y, out) => step.evaluate(0, y, out));
    this.stages = new RadauStages(step, shape);
    this.cubic = new RadauCubic(step);
    this.spare = new RadauCubic(step);
  }

  restart(): void {
    this.control.restart();
    this.cubic.h = 0;
    this.jacobianAge = 'stale';
    this.unsettled = true;
  }

  attempt(): boolean {
    const { step, stages, spare } = this;
    if (!this.solveStages()) return this.retreat();
    for (let i = 0; i < step.size; i++) step.next[i] = step.y[i] + stages.z3[i];
    spare.fit(stages);
    this.estimateError();
    if (step.errorNorm <= 1) {
      step.evaluate(1, step.next, step.nextSlope);
      if (firstNotFinite(step.nextSlope) >= 0 || stages.hasStalled()) return this.retreat();
    }
    this.unsettled = !this.control.judge();
    if (this.unsettled) return false;

    this.spare = this.cubic;
    this.cubic = spare;
    const slow = stages.iterations > 2 && stages.contraction > GOOD_CONTRACTION;
    this.jacobianAge = slow ? 'stale' : 'usable';
    const growth = step.proposal / Math.abs(step.h);
    if (!slow && growth > 0.95 && growth < WORTHWHILE_GROWTH) step.proposal = Math.abs(step.h);
    return true;
  }

  interpolate(path: Interpolant): boolean {
    this.cubic.write(path);
    return true;
  }

  /** Whether the step's size times the model's fastest rate exceeds `limit`. */
  exceedsRate(limit: number): boolean {
    if (!this.radiusKnown) this.jacobian.estimateRadius();
    this.radiusKnown = true;
    return Math.abs(this.step.h) * this.jacobian.radius > limit;
  }

  private retreat(): false {
    this.step.proposal = Math.abs(this.step.h) / 2;
    this.unsettled = true;
    if (this.jacobianAge === 'fresh') {
      if (++this.failures % 2 === 1) return false;
      // The differences may have straddled a kink, so every second failure tries the other side.
      this.jacobian.side = -this.jacobian.side;
    }
    this.jacobianAge = 'stale';
    return false;
  }

  private solveStages(): boolean {
    const { step, stages } = this;
    for (;;) {
      if (this.jacobianAge === 'stale') this.updateJacobian();
      // The same proposal gives a slightly different step each time, by the rounding of its end.
      const factored = Math.abs(stages.factoredFor / step.h - 1) < 1e-6;
      this.cubic.extrapolate(stages);
      if ((factored || stages.factor(this.jacobian.entries)) && stages.solve()) return true;
      if (this.jacobianAge === 'fresh') return false;
      this.jacobianAge = 'stale';
    }
  }

  private updateJacobian(): void {
    const { size, h, atol, y, slope } = this.step;
    const { leastShifts } = this.jacobian;
    for (let i = 0; i < size; i++) {
      const least = 1e-5 * atol[i] + 1e-12 * Math.abs(h * slope[i]);
      leastShifts[i] = least > TINY || y[i] !== 0 ? least : Number.EPSILON;
    }
    this.jacobian.update(y, slope);
    this.jacobianAge = 'fresh';
    this.radiusKnown = false;
    this.stages.factoredFor = 0;
  }

  private estimateError(): void {
    const { step } = this;
    const { size, y, error, nextSlope: scratch } = step;
    this.filterError(step.slope);
    if (step.errorNorm > 1 && this.unsettled) {
      // For a very stiff element the first estimate does not shrink with the step; this one does.
      for (let i = 0; i < size; i++) error[i] += y[i];
      step.evaluate(0, error, scratch);
      this.filterError(scratch);
    }
    this.spare.includeError(this.cubic);
    step.measureError();
  }

  private filterError(slope: Float64Array): void {
    const { step, stages } = this;
    const { z1, z2, z3 } = stages;
    const { size, error } = step;
    const perTime = 1 / step.h;
    for (let i = 0; i < size; i++) {
      error[i] = slope[i] + (E1 * z1[i] + E2 * z2[i] + E3 * z3[i]) * perTime;
    }
    stages.filter(error);
    if (this.unsettled) step.measureError();
  }
}
