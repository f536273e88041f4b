import { Breakdown } from '../breakdown';
import { END_NODES, type Interpolant, SHORT } from '../interpolant';
import { Constraints } from '../roots/constraints';
import { hasPoleBetween } from '../roots/pole';
import { type Step, TINY } from '../step';
import { Elimination } from './elimination';
import type { Method } from './method';

/** Steps that fail down to this part of the longest, times `rtol`, have met a break. */
const AT_BREAK = 1e-3;
/** A leap is this many times as long as the step that failed. */
const LEAP = 100;

/**
 * An implicit method on a model with algebraic elements. Those jump where the model does, and a
 * flow that goes as a square root is infinitely steep as it turns round. No step is short enough for
 * such a break, so it is leapt: by Euler's method for the rates, and solving anew for the rest.
 */
export class Constrained implements Method {
  private method: Method;
  private readonly elimination: Elimination;
  private readonly constraints: Constraints;
  private readonly guess: Float64Array;
  /** The part of the step at which the constraints are solved. */
  private fraction = 0;
  private longest = 0;
  /** Whether the next attempt is a leap, and whether the last was. */
  private leaping = false;
  private leapt = false;
  /** After a leap that failed, the step below which another is tried. */
  private retryBelow = Infinity;
  /** The algebraic elements that have not been seen to pass through zero. */
  private unpassed: readonly number[];

  constructor(
    private readonly step: Step,
    private readonly makeMethod: () => Method,
  ) {
    this.method = makeMethod();
    this.elimination = new Elimination(step);
    this.guess = step.vector();
    this.unpassed = step.problem.algebraic!;
    this.constraints = new Constraints(this.f, step.problem.algebraic!, step);
  }

  get errorPower(): number {
    return this.method.errorPower;
  }

  reconcile(): boolean {
    const { step, guess } = this;
    const { y, atol, rtol } = step;
    guess.set(y);
    this.fraction = 0;
    try {
      this.constraints.solve(y);
    } catch (error) {
      throw (error instanceof Breakdown && this.notFinite()) || error;
    }
    return guess.some((before, i) => Math.abs(y[i] - before) > atol[i] + rtol * Math.abs(before));
  }

  restart(): void {
    this.method.restart();
  }

  attempt(): boolean {
    const { step } = this;
    this.leapt = this.leaping;
    this.leaping = false;
    if (this.leapt) return this.leap();
    this.longest = Math.max(this.longest, Math.abs(step.h));
    const tiny = Math.max(AT_BREAK * step.rtol * this.longest, 16 * step.shortest);
    if (this.method.attempt()) {
      if (step.proposal > LEAP * tiny) this.retryBelow = Infinity;
      return !this.passesPole();
    }
    if (this.elimination.takesOver(this.longest)) {
      // All that the method knows of the model is void.
      this.method = this.makeMethod();
      step.proposal = 1e-4 * this.longest;
    }
    this.leaping = step.proposal < Math.min(tiny, this.retryBelow);
    if (this.leaping) step.proposal *= LEAP;
    return false;
  }

  interpolate(path: Interpolant): boolean {
    if (!this.leapt) return this.method.interpolate(path);
    const { size, y, next } = this.step;
    path.terms = SHORT;
    path.nodes = END_NODES;
    path.coefficients.fill(0);
    for (let i = 0; i < size; i++) path.coefficients.set([y[i], next[i] - y[i]], i * SHORT);
    return true;
  }

  private readonly f = (y: Float64Array, out: Float64Array): void =>
    this.step.evaluate(this.fraction, y, out);

  /**
   * Takes a good step back if it carried a value through a zero at which its residual is infinite,
   * as that of an acid's H + b - K / H is. Such a value needs a tolerance that is relative alone.
   */
  private passesPole(): boolean {
    const { step, guess: state } = this;
    const { y, next, atol } = step;
    if (!this.unpassed.some((i) => y[i] * next[i] < 0)) return false;
    const crossing = this.unpassed.filter((i) => y[i] * next[i] < 0);
    const residuals = step.vector();
    state.set(next);
    for (const i of crossing) state[i] = 0;
    step.evaluate(1, state, residuals);
    const barred = crossing.filter((i) => Math.abs(residuals[i]) === Infinity);
    if (barred.length === 0) {
      this.unpassed = this.unpassed.filter((i) => !(y[i] * next[i] < 0));
      return false;
    }
    for (const i of barred) atol[i] = Math.max(1e-6 * Math.min(atol[i], Math.abs(y[i])), TINY);
    step.proposal = Math.abs(step.h) / 2;
    this.method.restart();
    return true;
  }

  private leap(): boolean {
    const { step } = this;
    const good = this.land();
    step.proposal = Math.abs(step.h) / (good ? 1 : LEAP);
    this.retryBelow = good ? Infinity : step.proposal / LEAP;
    if (!good) return false;
    this.method.restart();
    return true;
  }

  /** Whether the far end of a leap has a solution, with the other elements within the tolerance. */
  private land(): boolean {
    const { step } = this;
    const { size, h, y, slope, next, nextSlope, error } = step;
    const algebraic = step.problem.algebraic!;
    for (let i = 0; i < size; i++) next[i] = y[i] + h * slope[i];
    for (const i of algebraic) next[i] = y[i];
    this.guess.set(next);
    this.fraction = 1;
    try {
      this.constraints.solve(next);
    } catch (failure) {
      if (failure instanceof Breakdown) return false;
      throw failure;
    }
    this.f(next, nextSlope);
    for (let i = 0; i < size; i++) error[i] = h * (nextSlope[i] - slope[i]);
    for (const i of algebraic) error[i] = 0;
    step.measureError();
    return step.errorNorm <= 1 && !hasPoleBetween(this.f, this.guess, next);
  }

  /** The better account of a failure, if a residual has no value at the guess. */
  private notFinite(): Breakdown | undefined {
    const { step } = this;
    step.evaluate(0, step.y, step.slope);
    const element = step.problem.algebraic!.find((i) => !Number.isFinite(step.slope[i]));
    if (element === undefined) return undefined;
    const t = Math.min(Math.max(step.t, step.earliest), step.latest);
    return new Breakdown({ kind: 'derivative not finite', element, t, y: step.y });
  }
}
