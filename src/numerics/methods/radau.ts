import type { Interpolant } from '../interpolant';
import { firstNotFinite } from '../problem';
import type { Step } from '../step';
import type { Linearisation } from './linearisation';
import type { Method } from './method';
import { FARTHEST, RadauCubic } from './radau-cubic';
import { RadauStages } from './radau-stages';
import { StepControl } from './step-control';

/** The weights of the stages in the error estimate: (-13 ∓ 7√6) / 3 and -1 / 3. */
const E1 = -10.048809399827414;
const E2 = 1.382142733160748;
const E3 = -1 / 3;

/** The Jacobian is kept while each iteration shrinks the correction to this part or less. */
const GOOD_CONTRACTION = 1e-3;
/** The growth that is worth a cheap factoring, and a costly one. */
const WORTHWHILE_GROWTH = [1.2, 1.7];
/** Costly factors are made for a step that is shorter by this factor, so that they last. */
const LASTING = 0.85;

/**
 * The implicit method Radau IIA of order 5, for stiff models, after E. Hairer and G. Wanner,
 * "Solving Ordinary Differential Equations II", section IV.8. Its dense output has order 3.
 */
export class Radau implements Method {
  readonly errorPower = 4;
  private readonly control: StepControl;
  private readonly stages: RadauStages;
  /** The polynomial of the last good step, and room for that of an attempt. */
  private cubic: RadauCubic;
  private spare: RadauCubic;
  /** Whether this attempt follows a restart or a rejection. */
  private unsettled = true;
  /** Whether the last good step had none before it, by which to judge its polynomial. */
  private unjudged = true;

  constructor(
    private readonly step: Step,
    private readonly linear: Linearisation,
  ) {
    this.control = new StepControl(step, this.errorPower);
    this.stages = new RadauStages(step, linear);
    this.cubic = new RadauCubic(step);
    this.spare = new RadauCubic(step);
  }

  restart(): void {
    this.control.restart();
    this.cubic.h = 0;
    this.linear.restart();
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

    this.unjudged = this.cubic.h === 0;
    this.spare = this.cubic;
    this.cubic = spare;
    const slow = stages.iterations > 2 && stages.contraction > GOOD_CONTRACTION;
    if (slow && stages.contraction > 0.1) this.linear.doubt();
    this.linear.age = slow ? 'stale' : 'usable';
    this.spareFactoring(slow);
    return true;
  }

  interpolate(path: Interpolant): boolean {
    this.cubic.write(path);
    if (!this.unjudged || this.isRightInside()) return true;
    this.restart();
    return false;
  }

  /** Keeps the size of the step where a new one would gain less than its factoring costs. */
  private spareFactoring(stale: boolean): void {
    const { step } = this;
    const { factor, solve } = this.linear.layout!.storage.complexCost;
    const costly = factor > 10 * (solve + step.evaluationCost);
    const growth = step.proposal / Math.abs(step.h);
    if (!stale && growth > 0.95 && growth < WORTHWHILE_GROWTH[+costly])
      step.proposal = Math.abs(step.h);
    else if (costly) step.proposal *= LASTING;
  }

  /** Whether the polynomial keeps to the model between its nodes. */
  private isRightInside(): boolean {
    const { step, linear } = this;
    const { z1: state, z2: slope, z3: defect } = this.stages;
    this.cubic.read(FARTHEST, state, slope);
    step.evaluate(FARTHEST, state, defect);
    for (let i = 0; i < step.size; i++) defect[i] -= linear.mass[i] * slope[i];
    linear.solve(defect);
    step.measure(defect);
    return step.norm <= 1 || Math.abs(step.h) < 1e3 * step.shortest;
  }

  private retreat(): false {
    this.step.proposal = Math.abs(this.step.h) / 2;
    this.unsettled = true;
    this.linear.fail();
    return false;
  }

  private solveStages(): boolean {
    const { linear, stages, cubic } = this;
    for (;;) {
      linear.refresh();
      cubic.extrapolate(stages);
      if (stages.factor() && stages.solve(cubic.h === 0 && linear.age !== 'fresh')) return true;
      if (linear.age === 'fresh') return false;
      linear.age = 'stale';
    }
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
    const { mass } = this.linear;
    const perTime = 1 / step.h;
    for (let i = 0; i < size; i++) {
      error[i] = slope[i] + mass[i] * (E1 * z1[i] + E2 * z2[i] + E3 * z3[i]) * perTime;
    }
    // This damps the stiff parts.
    this.linear.solve(error);
    if (this.unsettled) step.measureError();
  }
}
