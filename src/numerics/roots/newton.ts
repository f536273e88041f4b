import { BandShape } from '../linear/band-shape';
import { Jacobian } from '../linear/jacobian';
import { RealLu } from '../linear/real-lu';
import type { Tolerance } from '../problem';
import { TINY } from '../step';
import type { ConservationLaw } from './conservation';

const LEAST_DAMPING = 2 ** -30;

/**
 * Newton's method for f(y) = 0, damped by the natural monotonicity test of P. Deuflhard, "Newton
 * Methods for Nonlinear Problems" (2004), section 3.3, which the units of f do not affect.
 * Each conservation law replaces the equation that it makes redundant.
 */
export class Newton {
  private readonly jacobian: Jacobian;
  private readonly lu: RealLu;

  constructor(
    private readonly f: (y: Float64Array, out: Float64Array) => void,
    private readonly laws: readonly ConservationLaw[],
    private readonly tolerance: Tolerance,
  ) {
    const shape = new BandShape(tolerance.atol.length);
    this.jacobian = new Jacobian(shape, f);
    this.lu = new RealLu(shape);
  }

  /** The root that it reaches from `start`, with the same conserved sums, if it reaches one. */
  solve(start: Float64Array, maxIterations: number): Float64Array | undefined {
    let y: Float64Array | undefined = start;
    for (let iteration = 0; y && iteration < maxIterations; iteration++) {
      const value = this.evaluate(y);
      if (value.every((element) => element === 0)) return y;
      const scales = this.scales(y);
      if (!this.linearise(y, value)) return this.isNegligible(value, y, 0) ? y : undefined;

      const correction = this.correction(value);
      if (correction.every((change, i) => Math.abs(change) <= scales[i])) {
        const root = y.map((element, i) => element - correction[i]);
        // The last correction may cross the edge of the model's domain, as for a root at 0.
        return [root, y].find((state) => this.isNegligible(this.evaluate(state), state, 1));
      }
      const improved = this.damp(y, correction);
      if (!improved && this.isNegligible(value, y, 0)) return y;
      y = improved;
    }
    return undefined;
  }

  private evaluate(y: Float64Array): Float64Array {
    const value = new Float64Array(y.length);
    this.f(y, value);
    return value;
  }

  private scales(y: Float64Array): Float64Array {
    const { rtol, atol } = this.tolerance;
    return y.map((element, i) => atol[i] + rtol * Math.abs(element) + TINY);
  }

  /** Takes and factors the Jacobian. False if it is singular. */
  private linearise(y: Float64Array, value: Float64Array): boolean {
    const { jacobian, lu } = this;
    y.forEach((element, i) => {
      jacobian.leastShifts[i] = element === 0 ? 1e-8 : this.tolerance.atol[i] + TINY;
    });
    jacobian.update(y, value);
    lu.entries.set(jacobian.entries);
    for (const { element, weights } of this.laws) lu.entries.set(weights, element * y.length);
    return lu.factor();
  }

  /** What to take from the state to cancel `value`, without changing a conserved sum. */
  private correction(value: Float64Array): Float64Array {
    const correction = value.slice();
    for (const { element } of this.laws) correction[element] = 0;
    this.lu.solve(correction);
    return correction;
  }

  /** The longest part of the correction that leaves a clearly smaller one still to make. */
  private damp(y: Float64Array, correction: Float64Array): Float64Array | undefined {
    // An element near zero is measured by its correction, or it would outweigh all others.
    const scales = this.scales(y.map((element, i) => Math.abs(element) + Math.abs(correction[i])));
    const typical = scales.reduce((sum, scale) => sum + scale, 0) / scales.length;
    const size = (vector: Float64Array): number =>
      Math.sqrt(vector.reduce((sum, x, i) => sum + (x / (scales[i] + 1e-3 * typical)) ** 2, 0));
    const full = size(correction);
    for (let part = 1; part >= LEAST_DAMPING; part /= 2) {
      const trial = y.map((element, i) => element - part * correction[i]);
      if (size(this.correction(this.evaluate(trial))) <= (1 - part / 4) * full) return trial;
    }
    return undefined;
  }

  /** Whether each derivative is no more than rounding, and a `share` of the tolerance, explain. */
  private isNegligible(value: Float64Array, y: Float64Array, share: 0 | 1): boolean {
    const { entries } = this.jacobian;
    const slack = this.scales(y).map(
      (scale, j) => (share + 1e-6) * scale + 64 * Number.EPSILON * Math.abs(y[j]),
    );
    return value.every((derivative, i) => {
      const explained = slack.reduce(
        (sum, x, j) => sum + x * Math.abs(entries[i * y.length + j]),
        0,
      );
      return Math.abs(derivative) <= explained;
    });
  }
}
