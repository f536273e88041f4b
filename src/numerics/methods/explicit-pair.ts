import type { Interpolant } from '../interpolant';
import type { Step } from '../step';
import { Dop853 } from './dop853';
import { Dopri5 } from './dopri5';
import type { ExplicitMethod } from './method';
import type { WorkMeter } from './work-meter';

/** The work of a step of DOP853 over one of DOPRI5, with its dense output and its rejections. */
const COST_RATIO = 2.6;
/** DOPRI5's steps are stable up to about this size times the model's fastest rate. */
const STABLE_RATE = 3;
/** An oscillation is gone when the error is this small, or given up after so many reviews. */
const CALM_ERROR = 0.05;
const CALMING_REVIEWS = 20;

/** DOPRI5 or DOP853, whichever does less work for the tolerance and the steps that are allowed. */
export class ExplicitPair implements ExplicitMethod {
  name: 'dopri5' | 'dop853';
  private readonly made: Partial<Record<'dopri5' | 'dop853', ExplicitMethod>> = {};
  /** The method of the last attempt, and that of the next. */
  private current: ExplicitMethod;
  private wanted: ExplicitMethod;
  /** How many times as long DOP853's steps are on a smooth model, by their orders. */
  private readonly gain: number;
  /** The reviews to pass before DOP853 is tried again, and how many that was the last time. */
  private wait = 0;
  private lastWait = 1;
  /** The part of the recent reviews that found it near the edge of its stability. */
  private stiffness = 0;
  /** The reviews that are left for damping an oscillation. */
  private calming = 0;

  constructor(
    private readonly step: Step,
    private readonly meter: WorkMeter,
    private readonly maxStep = Infinity,
  ) {
    this.gain = 0.85 * Math.max(step.rtol, Number.EPSILON) ** (1 / 8 - 1 / 5);
    this.name = this.gain > COST_RATIO ? 'dop853' : 'dopri5';
    this.current = this.wanted = this.make();
    step.countFor(this.name);
  }

  get isCalming(): boolean {
    return this.calming > 0;
  }

  get errorPower(): number {
    return this.wanted.errorPower;
  }

  restart(): void {
    this.wanted.restart();
  }

  attempt(): boolean {
    if (this.current !== this.wanted) {
      this.current = this.wanted;
      this.step.countFor(this.name);
    }
    return this.current.attempt();
  }

  interpolate(path: Interpolant): boolean {
    return this.current.interpolate(path);
  }

  looksStiff(): boolean {
    return this.current.looksStiff();
  }

  /** The work for a unit of time that it would take over from an implicit method. */
  workRate(radius: number): number {
    const { meter } = this;
    const reach = meter.heldBack ? meter.meanSize : 2 * meter.meanSize;
    return meter.workOf(6) * Math.max(radius / STABLE_RATE, 1 / reach);
  }

  /**
   * Steps at the edge of stability keep an oscillation of this rate alive, which the next method
   * would have to follow. Called at each review, this damps it, and is true once that is done.
   */
  calm(rate: number): boolean {
    if (this.calming === 0) this.calming = CALMING_REVIEWS;
    if (this.name === 'dopri5') this.change('dop853', 1);
    const calm =
      (this.wanted as Dop853).damping > 0 &&
      this.meter.attemptsPerStep === 1 &&
      this.step.errorNorm < CALM_ERROR;
    const done = --this.calming === 0 || calm;
    if (done) this.calming = 0;
    (this.wanted as Dop853).damping = done ? 0 : rate;
    return done;
  }

  /** Changes to the other method if the last window speaks for it. */
  review(stiff: boolean, oscillates: boolean): void {
    const { step, meter, gain } = this;
    if (this.calming > 0) return;
    this.stiffness = 0.7 * this.stiffness + (stiff ? 0.3 : 0);
    if (this.name === 'dopri5') {
      if (--this.wait > 0 || meter.heldBack) return;
      const room = Math.min(gain, this.maxStep / meter.meanSize);
      // DOPRI5 feeds a fast oscillation until that hides the solution, where DOP853 damps it.
      if (oscillates && this.stiffness > 0.25) this.change('dop853', 1.5);
      else if (!stiff && room > COST_RATIO) this.change('dop853', room);
    } else {
      // Many rejections mean kinks, at which a high order gains nothing.
      const rough = meter.attemptsPerStep > 2;
      const idle = meter.heldBack && step.proposal / gain > meter.meanSize / 2;
      const suits = gain > COST_RATIO || (oscillates && this.stiffness > 0.02);
      if (!rough && !idle && suits) return;
      this.wait = this.lastWait *= 2;
      this.change('dopri5', 1 / gain);
    }
  }

  private change(name: 'dopri5' | 'dop853', growth: number): void {
    this.name = name;
    this.wanted = this.make();
    this.wanted.restart();
    this.step.proposal *= growth;
  }

  private make(): ExplicitMethod {
    const { name, step } = this;
    return (this.made[name] ??= name === 'dopri5' ? new Dopri5(step) : new Dop853(step));
  }
}
