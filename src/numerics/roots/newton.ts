import { Breakdown } from '../breakdown';
import { Jacobian, RELATIVE_SHIFT } from '../linear/jacobian/jacobian';
import type { System } from '../linear/jacobian/neighbourhood';
import { isolateStillElements } from '../linear/jacobian/still-elements';
import { TINY } from '../step';
import type { ConservationLaw } from './conservation';
import { NewtonMatrix } from './newton-matrix';

const LEAST_DAMPING = 2 ** -50;
/** An iteration that leaves more than this of the error may have an inexact Jacobian to blame. */
const SLOW = 0.1;
const FINEST_SHIFT = 64 * Number.EPSILON;

/**
 * Newton's method for f(y) = 0, damped by the natural monotonicity test of P. Deuflhard, "Newton
 * Methods for Nonlinear Problems" (2004), section 3.3, which the units of f do not affect. It stays
 * within the bounds, and each conservation law replaces the equation that it makes redundant.
 */
export class Newton {
  readonly jacobian: Jacobian;
  /** Whether the last `solve` ended at a singular Jacobian. */
  singular = false;
  /** Widens the differences, for a dependence that is lost in rounding. */
  widening = 1;
  /** What was left to correct in each element. */
  readonly correction: Float64Array;
  private matrix: NewtonMatrix | undefined;
  private readonly still: Uint8Array;
  private readonly value: Float64Array;
  private readonly trial: Float64Array;
  private readonly trialValue: Float64Array;
  private readonly scratch: Float64Array;

  constructor(
    private readonly system: System,
    private readonly rtol: number,
    private readonly laws: readonly ConservationLaw[] = [],
  ) {
    const vector = (): Float64Array => new Float64Array(system.atol.length);
    this.jacobian = new Jacobian(system);
    this.still = new Uint8Array(system.atol.length);
    this.correction = vector();
    this.value = vector();
    this.trial = vector();
    this.trialValue = vector();
    this.scratch = vector();
  }

  /** Moves `y` to a root. False if it reaches none, which leaves `y` wherever the search ended. */
  solve(y: Float64Array, maxIterations: number): boolean {
    const { value, correction, trial, trialValue, jacobian } = this;
    let suspicious = false;
    jacobian.relativeShift = RELATIVE_SHIFT;
    this.system.f(y, value);
    for (let iteration = 0; iteration < maxIterations; iteration++) {
      this.singular = !this.linearise(y);
      if (this.singular) return this.isNegligible(value, y, 0);
      this.matrix!.correct(y, value, correction);
      if (this.isWithinTolerance(y)) {
        this.tryPart(y, 1);
        if (!this.isNegligible(trialValue, trial, 1)) {
          // The last correction may cross the edge of the model's domain, as for a root at 0.
          if (this.isNegligible(value, y, 1)) return true;
          jacobian.doubts = Infinity;
        } else if (suspicious || this.isNegligible(trialValue, trial, 0, value)) {
          y.set(trial);
          return true;
        }
        if (suspicious) return false;
        // The steep side of a kink makes any correction small, so the other side is asked too.
        suspicious = true;
        jacobian.side = -jacobian.side;
      } else if (this.damp(y)) {
        suspicious = false;
      } else {
        if (this.isNegligible(value, y, 0)) return true;
        if (suspicious) return false;
        suspicious = true;
        jacobian.side = -jacobian.side;
        continue;
      }
      y.set(trial);
      value.set(trialValue);
    }
    return false;
  }

  /** Takes and factors the Jacobian. False if it is singular. */
  private linearise(y: Float64Array): boolean {
    const { jacobian, system, value, still } = this;
    for (let i = 0; i < y.length; i++) {
      const atol = system.atol[i];
      const least = y[i] !== 0 ? atol + TINY : atol > TINY ? 1e4 * atol : 1e-8;
      jacobian.leastShifts[i] = this.widening * least;
    }
    for (;;) {
      const exact = jacobian.doubts === Infinity;
      const layout = jacobian.update(y, value);
      if (!layout) throw new Breakdown({ kind: 'matrix too large' });
      isolateStillElements(layout, system, y, value, still);
      if (this.matrix?.layout !== layout) this.matrix = new NewtonMatrix(layout, this.laws);
      if (this.matrix.factor(still)) return true;
      if (exact) return false;
      jacobian.doubts = Infinity;
    }
  }

  private isWithinTolerance(y: Float64Array): boolean {
    for (let i = 0; i < y.length; i++) {
      if (!(Math.abs(this.correction[i]) <= this.scale(i, y[i]))) return false;
    }
    return true;
  }

  private scale(i: number, size: number): number {
    return this.system.atol[i] + this.rtol * Math.abs(size) + TINY;
  }

  /** Evaluates the state that a part of the correction leads to. */
  private tryPart(y: Float64Array, part: number): void {
    const { trial, correction } = this;
    const { bounds } = this.system;
    for (let i = 0; i < y.length; i++) {
      trial[i] = y[i] + part * correction[i];
      if (bounds) trial[i] = Math.min(Math.max(trial[i], bounds.min[i]), bounds.max[i]);
    }
    this.system.f(trial, this.trialValue);
  }

  /** Tries the longest part of the correction that leaves a clearly smaller one still to make. */
  private damp(y: Float64Array): boolean {
    const full = this.measure(y, this.correction);
    for (let part = 1; part >= LEAST_DAMPING; part /= 2) {
      this.tryPart(y, part);
      this.matrix!.correct(this.trial, this.trialValue, this.scratch);
      const left = this.measure(y, this.scratch) / full;
      if (!(left < SLOW)) this.sharpen(y);
      if (left < 1 - part / 4) return true;
    }
    return false;
  }

  /** Asks for a better Jacobian. Beside a square root, its differences must not reach past the root. */
  private sharpen(y: Float64Array): void {
    const { jacobian, correction } = this;
    const reach = correction.reduce(
      (most, change, i) => Math.max(most, Math.abs(change / y[i]) || 0),
      0,
    );
    jacobian.relativeShift = Math.min(Math.max(reach / 4, FINEST_SHIFT), RELATIVE_SHIFT);
    jacobian.doubts = Infinity;
  }

  private measure(y: Float64Array, change: Float64Array): number {
    // An element near zero is measured by its correction, or it would outweigh all others.
    const scale = (i: number): number =>
      this.scale(i, Math.abs(y[i]) + Math.abs(this.correction[i]));
    let typical = 0;
    for (let i = 0; i < y.length; i++) typical += scale(i) / y.length;
    let sum = 0;
    for (let i = 0; i < y.length; i++) sum += (change[i] / (scale(i) + 1e-3 * typical)) ** 2;
    return Math.sqrt(sum);
  }

  /**
   * Whether each element of `value` is no more than rounding, and a `share` of the tolerance,
   * explain, or else at most half of what it was `before`.
   */
  private isNegligible(
    value: Float64Array,
    y: Float64Array,
    share: 0 | 1,
    before?: Float64Array,
  ): boolean {
    const { starts, columns, values } = this.jacobian.layout!.matrix;
    const slack = before ? 0 : share + 1e-6;
    for (let i = 0; i < y.length; i++) {
      let explained = before ? Math.abs(before[i]) / 2 : 0;
      for (let k = starts[i]; k < starts[i + 1]; k++) {
        const j = columns[k];
        const change = slack * this.scale(j, y[j]) + 64 * Number.EPSILON * Math.abs(y[j]);
        explained += change * Math.abs(values[k]);
      }
      if (!(Math.abs(value[i]) <= explained)) return false;
    }
    return true;
  }
}
