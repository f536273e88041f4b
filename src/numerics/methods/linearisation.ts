import { Breakdown } from '../breakdown';
import { fits } from '../linear/choose-storage';
import type { ComplexFactors, RealFactors } from '../linear/factors';
import { estimateFastestMode, type FastestMode } from '../linear/fastest-mode';
import { Jacobian, type Layout } from '../linear/jacobian/jacobian';
import { isolateStillElements } from '../linear/jacobian/still-elements';
import type { Bandwidth } from '../problem';
import { type Step, TINY } from '../step';

/**
 * The model's Jacobian J and the factors of `shift * M - J`, which the implicit methods share and
 * keep for as long as they serve. M is 1 for an element with a rate, and 0 for an algebraic one.
 */
export class Linearisation {
  readonly mass: Float64Array;
  readonly algebraic: readonly number[];
  /** 'fresh' was taken at the start of this step, and 'stale' must be taken again. */
  age: 'fresh' | 'usable' | 'stale' = 'stale';
  /** The shift that is factored, or 0. */
  shift = 0;

  private readonly jacobian: Jacobian;
  private real: RealFactors | undefined;
  private complex: ComplexFactors | undefined;
  /** The state at which the Jacobian was taken, and the elements that stood still there. */
  private readonly takenAt: Float64Array;
  private readonly still: Uint8Array;
  private readonly state: Float64Array;
  private readonly response: Float64Array;
  private readonly spare: Float64Array;
  /** Its rate is -1 until it is asked for. */
  private readonly mode: FastestMode = { rate: -1, oscillates: false };
  /** How often the equations went unsolved even with a fresh Jacobian. */
  private failures = 0;

  constructor(
    private readonly step: Step,
    hint: Bandwidth | undefined,
  ) {
    const { bounds, constant, algebraic = [] } = step.problem;
    const f = (y: Float64Array, out: Float64Array): void => step.evaluate(0, y, out);
    this.jacobian = new Jacobian({ f, atol: step.atol, bounds, constant, algebraic }, hint);
    this.algebraic = algebraic;
    this.mass = step.vector().fill(1);
    for (const i of algebraic) this.mass[i] = 0;
    this.takenAt = step.vector();
    this.still = new Uint8Array(step.size);
    this.state = step.vector();
    this.response = step.vector();
    this.spare = step.vector();
  }

  /** Undefined before the first `update`, and where no matrix fits in memory. */
  get layout(): Layout | undefined {
    return this.jacobian.layout;
  }

  get fastest(): Readonly<FastestMode> {
    const { mode, layout, state, response, spare } = this;
    if (mode.rate < 0) estimateFastestMode(layout!.matrix, state, response, spare, mode);
    return mode;
  }

  /** Keeps the Jacobian over a jump, unless it would nudge an element that has come to a stand. */
  restart(): void {
    if (this.age === 'stale') return;
    const { size, y, slope } = this.step;
    this.age = 'usable';
    for (let i = 0; i < size; i++) {
      if (slope[i] !== 0 || this.still[i] === 1 || this.mass[i] === 0) continue;
      if (y[i] !== this.takenAt[i]) this.age = 'stale';
    }
  }

  /** Takes the Jacobian at the start of the step. False if it does not fit in memory. */
  update(): boolean {
    const { step, jacobian, mass } = this;
    const { size, h, atol, y, slope } = step;
    const { leastShifts, layout: before } = jacobian;
    for (let i = 0; i < size; i++) {
      // Near zero, an algebraic value still stands beside terms of the size that it has had.
      const least =
        mass[i] === 0
          ? Math.max(atol[i], 1e-8 * Math.abs(this.takenAt[i]), leastShifts[i] / 2)
          : 1e-5 * atol[i] + 1e-12 * Math.abs(h * slope[i]);
      leastShifts[i] = least > TINY || y[i] !== 0 ? least : Number.EPSILON;
      this.takenAt[i] = y[i];
    }
    const layout = jacobian.update(y, slope);
    if (!layout) return false;
    if (layout !== before) {
      this.real = this.complex = undefined;
      step.evaluationCost = Math.max(step.evaluationCost, 2 * layout.matrix.values.length);
    }
    isolateStillElements(layout, jacobian.neighbourhood.system, y, slope, this.still);
    step.jacobians++;
    step.operations += 8 * layout.matrix.values.length;
    this.age = 'fresh';
    this.shift = 0;
    this.mode.rate = -1;
    return true;
  }

  /** Takes the Jacobian again if it is stale. */
  refresh(): void {
    if (this.age === 'stale' && !this.update()) throw new Breakdown({ kind: 'matrix too large' });
  }

  /** Notes that the iteration was slow or failed. */
  doubt(): void {
    if (this.age === 'fresh') this.jacobian.doubts++;
  }

  /** Notes that the step must be tried again, for equations that went unsolved. */
  fail(): void {
    this.doubt();
    if (this.age === 'fresh') {
      if (++this.failures % 2 === 1) return;
      // The differences may have straddled a kink, so every second failure tries the other side.
      this.jacobian.side = -this.jacobian.side;
    }
    this.age = 'stale';
  }

  /** False if the matrix is singular. */
  factor(shift: number): boolean {
    const { matrix, storage } = this.layout!;
    this.real ??= storage.real(matrix.values, this.mass);
    this.step.factorings++;
    this.step.operations += storage.realCost.factor;
    this.shift = this.real.factor(shift) ? shift : 0;
    return this.shift !== 0;
  }

  /** Factors a real and a complex matrix. */
  factorBoth(shift: number, realShift: number, imaginaryShift: number): boolean {
    const { matrix, storage } = this.layout!;
    if (!this.complex && !fits(matrix, storage.realCost, storage.complexCost)) {
      throw new Breakdown({ kind: 'matrix too large' });
    }
    this.complex ??= storage.complex(matrix.values, this.mass);
    this.step.operations += storage.complexCost.factor;
    if (this.factor(shift) && !this.complex.factor(realShift, imaginaryShift)) this.shift = 0;
    return this.shift !== 0;
  }

  solve(x: Float64Array): void {
    this.step.operations += this.layout!.storage.realCost.solve;
    this.real!.solve(x);
  }

  solveComplex(x: Float64Array, imaginary: Float64Array): void {
    this.step.operations += this.layout!.storage.complexCost.solve;
    this.complex!.solve(x, imaginary);
  }

  /**
   * Whether the factored matrix is far stiffer than the model is at the end of the step, as after a
   * contact has opened. The corrections then vanish though the equations are unsolved, and the
   * error estimate vanishes with them. The sign of it is an end that does not have the model's
   * slope; one more evaluation, in the direction of the gap, tells that from mere stiffness.
   *
   * @param gap How far the step would have to change to have that slope.
   * @param before The residuals of algebraic elements before the last correction.
   * @param least The part of the tolerance below which a gap does not matter.
   */
  hasStalled(gap: Float64Array, before: Float64Array, least: number): boolean {
    const { step, state, response, mass, shift } = this;
    const { size, next, nextSlope } = step;
    if (this.algebraic.length > 0) this.markLingering(gap, before);
    step.measure(gap);
    if (!(step.norm > least)) return false;

    const probe = Math.max(1e-4, (100 * Number.EPSILON) / step.rtol);
    const scale = probe / step.norm;
    for (let i = 0; i < size; i++) state[i] = next[i] + scale * gap[i];
    this.jacobian.neighbourhood.confine(state, next);
    step.evaluate(1, state, response);
    for (let i = 0; i < size; i++) {
      response[i] = shift * mass[i] * (state[i] - next[i]) - (response[i] - nextSlope[i]);
    }
    // The right matrix would turn the response back into the probe.
    this.solve(response);
    step.measure(response);
    return step.norm < (this.age === 'fresh' ? 0.1 : 0.5) * probe;
  }

  /** A residual has no unit to measure it in, but one that the last correction left is suspect. */
  private markLingering(gap: Float64Array, before: Float64Array): void {
    const { starts, columns, values } = this.layout!.matrix;
    const { rtol, atol, next, nextSlope } = this.step;
    for (const i of this.algebraic) {
      const residual = Math.abs(nextSlope[i]);
      gap[i] = 0;
      if (residual <= 0.5 * Math.abs(before[i])) continue;
      let terms = 0;
      for (let k = starts[i]; k < starts[i + 1]; k++)
        terms += Math.abs(values[k] * next[columns[k]]);
      if (residual > 16 * Number.EPSILON * terms) gap[i] = atol[i] + rtol * Math.abs(next[i]);
    }
  }
}
