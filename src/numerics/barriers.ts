import type { Step } from './step';

/** A value has left zero once it is this many times its tolerance away. */
const CLEAR = 4;
/** Of more values than this that change sign in one step, the first stands for all. */
const MOST_TRIED = 3;

/**
 * Keeps steps from leaping over a zero that the solution cannot pass, because the rate vanishes or
 * turns round there. No estimate of the error sees such a leap if the rate is the same on both
 * sides, as that of a saturated enzyme is: -s / (K + s). So the first time that a value changes
 * sign, one evaluation shows whether it may.
 */
export class Barriers {
  /** The elements that have not yet been seen to pass through zero. */
  private watched: number[] = [];
  /** The side on which each was last clear of zero, or 0. */
  private readonly sides: Int8Array;
  private readonly clear: number;
  private work: [state: Float64Array, rates: Float64Array] | undefined;

  constructor(private readonly step: Step) {
    const { bounds, algebraic } = step.problem;
    const exempt = algebraic && new Set(algebraic);
    for (let i = 0; i < step.size; i++) {
      if (!exempt?.has(i) && bounds?.min[i] !== 0 && bounds?.max[i] !== 0) this.watched.push(i);
    }
    this.sides = new Int8Array(step.size);
    // The tolerance holds for the root mean square, which one element may exceed by this much.
    this.clear = CLEAR * Math.sqrt(step.size);
  }

  /** Whether a good attempt may stand. If not, it may have moved the start of the step to zero. */
  admits(): boolean {
    const { watched, sides } = this;
    const { y, next } = this.step;
    for (let k = 0; k < watched.length; k++) {
      const i = watched[k];
      if (!(sides[i] * y[i] > 0 && sides[i] * next[i] > 0)) return this.admitsFrom(k);
    }
    return true;
  }

  private admitsFrom(first: number): boolean {
    const { watched, sides } = this;
    const { y, next, atol, rtol } = this.step;
    let crossing: number[] | undefined;
    for (let k = first; k < watched.length; k++) {
      const i = watched[k];
      if (sides[i] * y[i] > 0 && sides[i] * next[i] > 0) continue;
      if (Math.abs(y[i]) > this.clear * atol[i]) sides[i] = y[i] > 0 ? 1 : -1;
      const tolerance = atol[i] + rtol * Math.abs(y[i]);
      if (-sides[i] * next[i] > this.clear * tolerance) (crossing ??= []).push(i);
    }
    return crossing === undefined || this.mayPass(crossing);
  }

  private mayPass(crossing: readonly number[]): boolean {
    const { step, sides } = this;
    const tried = crossing.length > MOST_TRIED ? crossing.slice(0, 1) : crossing;
    if (!tried.some((i) => this.isBarred(i))) {
      const passed = new Set(crossing);
      this.watched = this.watched.filter((i) => !passed.has(i));
      return true;
    }
    // It came over within the tolerance, and would be carried off on the wrong side.
    for (const i of crossing) if (sides[i] * step.y[i] < 0 && this.isBarred(i)) step.y[i] = 0;
    return false;
  }

  /**
   * Whether its rate would stop it at zero, and yet carries it on from where the step ends. Nothing
   * else differs between the two states, so neither a fast swing nor diffusion can look like this.
   */
  private isBarred(element: number): boolean {
    const { step } = this;
    const [state, rates] = (this.work ??= [step.vector(), step.vector()]);
    state.set(step.next);
    const outwardAt = (value: number): number => {
      state[element] = value;
      step.evaluate(1, state, rates);
      return -Math.sign(step.h) * this.sides[element] * rates[element];
    };
    return outwardAt(0) <= 0 && outwardAt(step.next[element]) > 0;
  }
}
