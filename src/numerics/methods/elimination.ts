import { Breakdown } from '../breakdown';
import type { StateFunction } from '../problem';
import { Constraints } from '../roots/constraints';
import type { Step } from '../step';

/** A method is stuck if this many attempts fail while it covers less than its longest step. */
const MOST_FAILURES = 150;
/** The eliminated model has a dense Jacobian, and each evaluation of it is a search. */
const LARGEST = 500;
/** Differences are taken of the search's result, so it must be far finer than the run. */
const RTOL = 1e-13;

/**
 * The last resort for residuals that are infinitely steep at their root, as that of a pipe behind a
 * shut valve is. A method's own iteration cannot converge there, but a damped one can. So each
 * evaluation first solves for the algebraic elements, and gives their distance from that solution
 * in place of the residuals.
 */
export class Elimination {
  private failures = 0;
  private since = 0;
  private done = false;

  constructor(private readonly step: Step) {}

  /** To be called after each failed attempt. True if it has just replaced the step's `rhs`. */
  takesOver(longest: number): boolean {
    const { step } = this;
    if (Math.abs(step.t - this.since) > longest) [this.since, this.failures] = [step.t, 0];
    if (++this.failures < MOST_FAILURES || this.done || step.size > LARGEST) return false;
    this.done = true;
    step.rhs = this.eliminated();
    step.evaluate(0, step.y, step.slope);
    return true;
  }

  private eliminated(): StateFunction {
    const { step } = this;
    const { rhs, algebraic = [] } = step.problem;
    const solved = step.vector();
    let time = 0;
    const f = (y: Float64Array, out: Float64Array): void => {
      step.evaluations++;
      rhs(time, y, out);
    };
    const constraints = new Constraints(f, algebraic, {
      rtol: RTOL,
      atol: step.atol.map((atol) => atol / 1000),
    });
    return (t, y, out) => {
      time = t;
      solved.set(y);
      try {
        constraints.solve(solved);
      } catch (error) {
        if (!(error instanceof Breakdown)) throw error;
        out.fill(0);
        for (const i of algebraic) out[i] = NaN;
        return;
      }
      rhs(t, solved, out);
      for (const i of algebraic) out[i] = solved[i] - y[i];
    };
  }
}
