import { type Interpolant, LONG } from '../interpolant';
import { firstNotFinite } from '../problem';
import type { Step } from '../step';
import { Dop853Stages } from './dop853-stages';
import { writeHermite } from './hermite';
import type { ExplicitMethod } from './method';
import { StepControl } from './step-control';
import { isDecay, measureStiffness } from './stiffness';

/** The method is stable up to 6.1, but a tight tolerance holds a stiff model well below that. */
const STIFF_RATE = 2;
/** Beyond this, the dense output of a fast decay is worse than the estimated error: 60 times at 5. */
const SAFE_RATE = 2.7;
const STABLE_RATE = 5.5;
/** It damps an oscillation most at about this. */
const DAMPING_RATE = 4.8;

/**
 * The explicit method of order 8 with error estimates of orders 5 and 3 and a dense output of
 * order 7, from E. Hairer, S. P. Nørsett and G. Wanner, "Solving Ordinary Differential
 * Equations I", section II.10.
 */
export class Dop853 implements ExplicitMethod {
  readonly errorPower = 8;
  /** While it is to damp an oscillation: the rate of that. Else 0. */
  damping = 0;
  private readonly control: StepControl;
  private readonly stages: Dop853Stages;
  /** The model's fastest rate, if that of a decay held the last attempt back. Else 0. */
  private rate = 0;

  constructor(private readonly step: Step) {
    this.control = new StepControl(step, this.errorPower);
    this.stages = new Dop853Stages(step);
  }

  restart(): void {
    this.control.restart();
  }

  attempt(): boolean {
    const { step, stages } = this;
    stages.evaluate();
    stages.combine();
    step.measureError();
    step.measure(stages.roughError);
    // This blend of the two shrinks with the eighth power of the step, as the true error does.
    const ratio = step.norm / step.errorNorm;
    if (ratio < 1e150) step.errorNorm /= Math.sqrt(1 + 0.01 * ratio * ratio);
    if (step.errorNorm <= 1) {
      step.evaluate(1, step.next, step.nextSlope);
      this.allowForStiffness();
      if (firstNotFinite(step.nextSlope) >= 0) step.errorNorm = NaN;
    }
    const good = this.control.judge();
    const longest = this.damping > 0 ? DAMPING_RATE / this.damping : STABLE_RATE / this.rate;
    if (step.proposal > longest) step.proposal = longest;
    return good;
  }

  interpolate(path: Interpolant): boolean {
    this.stages.evaluateExtra();
    writeHermite(this.step, path, LONG);
    return this.stages.writeHighTerms(path);
  }

  looksStiff(): boolean {
    return this.step.stiffness > STIFF_RATE;
  }

  private allowForStiffness(): void {
    const { step, stages } = this;
    const { stage, slopes } = stages;
    this.rate = 0;
    measureStiffness(step, stage, slopes.k12);
    if (!(step.stiffness > 1)) return;
    if (!isDecay(step, stage, slopes.k12, slopes.k2, slopes.k3) || step.stiffness < SAFE_RATE)
      return;
    this.rate = step.stiffness / Math.abs(step.h);
    step.errorNorm *= (step.stiffness / SAFE_RATE) ** 7;
  }
}
