import { Breakdown } from '../breakdown';
import type { Interpolant } from '../interpolant';
import { Constraints } from '../roots/constraints';
import type { Step } from '../step';
import type { Method } from './method';

/** Steps that fail down to this many times the shortest have met a jump. */
const AT_JUMP = 16;

/** An implicit method on a model with algebraic elements, which it keeps consistent over jumps. */
export class Constrained implements Method {
  private readonly constraints: Constraints;
  private readonly guess: Float64Array;
  private lastJump = Infinity;

  constructor(
    private readonly step: Step,
    private readonly method: Method,
  ) {
    const f = (y: Float64Array, out: Float64Array): void => step.evaluate(0, y, out);
    this.guess = step.vector();
    this.constraints = new Constraints(f, step.problem.algebraic!, step);
  }

  get errorPower(): number {
    return this.method.errorPower;
  }

  reconcile(): boolean {
    const { step, guess } = this;
    guess.set(step.y);
    try {
      this.constraints.solve(step.y);
    } catch (error) {
      throw (error instanceof Breakdown && this.notFinite()) || error;
    }
    return guess.some(
      (before, i) => Math.abs(step.y[i] - before) > step.atol[i] + step.rtol * Math.abs(before),
    );
  }

  restart(): void {
    this.method.restart();
  }

  attempt(): boolean {
    const { step } = this;
    if (this.method.attempt()) return true;
    const isNew = Math.abs(step.t - this.lastJump) > 1e6 * step.shortest;
    if (step.proposal < AT_JUMP * step.shortest && isNew) this.crossJump();
    return false;
  }

  interpolate(path: Interpolant): boolean {
    return this.method.interpolate(path);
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

  /**
   * An algebraic value jumps where the model does, and no step is short enough for that. So one at
   * a time that nobody announced is treated as a stop: the model sees only the times beyond it.
   */
  private crossJump(): void {
    const { step } = this;
    const beyond = step.t + 4 * step.h;
    this.lastJump = step.t;
    if (step.h > 0) step.earliest = Math.min(beyond, step.latest);
    else step.latest = Math.max(beyond, step.earliest);
    this.reconcile();
    step.evaluate(0, step.y, step.slope);
    step.proposal = 1e4 * step.shortest;
    this.restart();
  }
}
