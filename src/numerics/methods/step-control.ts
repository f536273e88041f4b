import type { Step } from '../step';

const SAFETY = 0.9;
const MOST_GROWTH = 10;
const MOST_SHRINKAGE = 0.2;
/** A smaller error than this says little about the trend. */
const LEAST_ERROR = 1e-4;

/**
 * Judges a step by its error and sizes the next. Where the error is rising from step to step, it
 * shrinks the step ahead of the trend, which saves most rejections: K. Gustafsson,
 * "Control-theoretic techniques for stepsize selection in implicit Runge-Kutta methods", ACM
 * Transactions on Mathematical Software 20 (1994).
 */
export class StepControl {
  /** The size of the last good step, or 0, and its error to the power of -1 / `errorPower`. */
  private lastSize = 0;
  private lastRoom = 0;
  private rejected = false;
  private readonly mostRoom: number;

  constructor(
    private readonly step: Step,
    private readonly errorPower: number,
  ) {
    this.mostRoom = LEAST_ERROR ** (-1 / errorPower);
  }

  restart(): void {
    this.lastSize = 0;
    this.rejected = false;
  }

  /** Whether the step's `errorNorm` is good. Sets its `proposal` either way. */
  judge(): boolean {
    const { step } = this;
    const size = Math.abs(step.h);
    // `**` takes several times as long as these two calls.
    const room = Math.exp(-Math.log(step.errorNorm) / this.errorPower);
    if (!(step.errorNorm <= 1)) {
      step.proposal = size * (SAFETY * room > MOST_SHRINKAGE ? SAFETY * room : MOST_SHRINKAGE);
      this.rejected = true;
      return false;
    }
    const trend = this.lastSize > 0 ? (size / this.lastSize) * (room / this.lastRoom) : 1;
    const factor = Math.max(MOST_SHRINKAGE, SAFETY * room * Math.min(1, trend));
    step.proposal = size * Math.min(factor, this.rejected ? 1 : MOST_GROWTH);
    this.lastSize = size;
    this.lastRoom = Math.min(room, this.mostRoom);
    this.rejected = false;
    return true;
  }
}
