import { type Interpolant, LONG } from '../interpolant';
import { firstNotFinite } from '../problem';
import type { Step } from '../step';
import { Dop853Stages } from './dop853-stages';
import { writeHermite } from './hermite';
import type { ExplicitMethod } from './method';
import { StepControl } from './step-control';
import { exceedsRate } from './stiffness';

/** The method is stable up to 6.1, but a tight tolerance holds a stiff model well below that. */
const STIFF_RATE = 2;

/**
 * The explicit method of order 8 with error estimates of orders 5 and 3 and a dense output of
 * order 7, from E. Hairer, S. P. Nørsett and G. Wanner, "Solving Ordinary Differential
 * Equations I", section II.10.
 */
export class Dop853 implements ExplicitMethod {
  readonly errorPower = 8;
  private readonly control: StepControl;
  private readonly stages: Dop853Stages;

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
      if (firstNotFinite(step.nextSlope) >= 0) step.errorNorm = NaN;
    }
    return this.control.judge();
  }

  interpolate(path: Interpolant): boolean {
    this.stages.evaluateExtra();
    writeHermite(this.step, path, LONG);
    return this.stages.writeHighTerms(path);
  }

  looksStiff(): boolean {
    return exceedsRate(this.step, this.stages.stage, this.stages.slopes.k12, STIFF_RATE);
  }
}
