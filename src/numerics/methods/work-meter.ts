import type { Step } from '../step';

/** How much of the windows before still counts in `rate`. */
const MEMORY = 0.6;
/** What a method spends on each element around one evaluation, in operations. */
const HANDLING = 15;

/** Counts the work of one method, and the time that it covers, window by window. */
export class WorkMeter {
  /** The work of the last window, and of all since `reset`. */
  work = 0;
  total = 0;
  /** The work for a unit of time, of late. */
  rate = 0;
  /** The mean size of the last window's steps, and how many attempts one of them took. */
  meanSize = 0;
  attemptsPerStep = 1;
  /** Whether its steps were much longer than those of the window before. */
  speedingUp = false;
  /** Whether most were cut short by a stop or a limit, and not by the method. */
  heldBack = false;

  private steps = 0;
  private attempts = 0;
  private cutShort = 0;
  private covered = 0;
  private wish = 0;
  private counted = 0;
  private recentWork = 0;
  private recentTime = 0;

  constructor(private readonly step: Step) {}

  reset(): void {
    this.total = this.recentWork = this.recentTime = this.meanSize = 0;
    this.open();
  }

  /** Leaves out the work so far, which will not be needed again. */
  skip(): void {
    const { step } = this;
    this.counted = step.operations + this.workOf(step.evaluations);
  }

  beforeAttempt(): void {
    this.attempts++;
    this.wish = this.step.proposal;
  }

  /** Returns the number of steps in the window. */
  afterStep(): number {
    const size = Math.abs(this.step.h);
    this.covered += size;
    if (size < 0.9 * this.wish) this.cutShort++;
    return ++this.steps;
  }

  close(): void {
    const { steps, covered, counted } = this;
    this.speedingUp = covered / steps > 1.3 * this.meanSize;
    this.meanSize = covered / steps;
    this.attemptsPerStep = this.attempts / steps;
    this.heldBack = this.cutShort > 0.7 * steps;
    this.open();
    this.work = this.counted - counted;
    this.total += this.work;
    this.recentWork = MEMORY * this.recentWork + this.work;
    // The long steps of a calm stretch would otherwise hide, for many windows, that it is over.
    this.recentTime = Math.min(MEMORY * this.recentTime, 2 * covered) + covered;
    this.rate = this.recentWork / this.recentTime;
  }

  /** The work of so many evaluations. */
  workOf(evaluations: number): number {
    return evaluations * (this.step.evaluationCost + HANDLING * this.step.size);
  }

  private open(): void {
    this.steps = this.attempts = this.cutShort = this.covered = 0;
    this.skip();
  }
}
