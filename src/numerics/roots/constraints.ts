import { Breakdown } from '../breakdown';
import { jitter, type System } from '../linear/jacobian/neighbourhood';
import { findNullSpace, indexOfLargest } from '../linear/null-space';
import { firstNotFinite, type Tolerance } from '../problem';
import { Newton } from './newton';

/** From the steep side of an exponential, each iteration gains only a factor of e. */
const MOST_ITERATIONS = 800;
const WIDENINGS = [1, 1e3, 1e6, 1e9];
/** How far a solution is shifted, to see that it is the only one around. */
const NUDGE = 1e-4;

/** Solves for the algebraic elements of a state, with the others as they are. */
export class Constraints {
  private readonly newton: Newton;
  private readonly atol: Float64Array;
  private readonly rtol: number;
  private readonly state: Float64Array;
  private readonly unknowns: Float64Array;
  private checked = false;

  constructor(
    f: System['f'],
    private readonly elements: readonly number[],
    private readonly tolerance: Tolerance,
  ) {
    const state = (this.state = new Float64Array(tolerance.atol.length));
    const rates = state.slice();
    const residuals = (unknowns: Float64Array, out: Float64Array): void => {
      for (let k = 0; k < elements.length; k++) state[elements[k]] = unknowns[k];
      f(state, rates);
      for (let k = 0; k < elements.length; k++) out[k] = rates[elements[k]];
    };
    this.atol = new Float64Array(elements.length);
    this.rtol = Math.min(Math.max(tolerance.rtol, 1e-13), 1e-6);
    this.unknowns = new Float64Array(elements.length);
    const system = { f: residuals, atol: this.atol, algebraic: [...elements.keys()] };
    this.newton = new Newton(system, this.rtol);
  }

  /** Takes those in `y` as the guess and replaces them, or throws a `Breakdown`. */
  solve(y: Float64Array): void {
    const { newton, elements, unknowns } = this;
    this.state.set(y);
    let solved = false;
    let everRegular = false;
    for (let i = 0; i < WIDENINGS.length && !solved; i++) {
      for (let k = 0; k < elements.length; k++) {
        unknowns[k] = y[elements[k]];
        this.atol[k] = this.tolerance.atol[elements[k]];
      }
      newton.widening = WIDENINGS[i];
      const reached = newton.solve(unknowns, MOST_ITERATIONS);
      solved = reached && !newton.singular;
      everRegular ||= !reached && unknowns.some((value, k) => value !== y[elements[k]]);
    }
    if (!solved) {
      if (newton.singular && !everRegular) throw this.undetermined(this.unseen());
      throw new Breakdown({ kind: 'algebraic unsolved', element: this.worst() });
    }
    for (let k = 0; k < elements.length; k++) y[elements[k]] = unknowns[k];
    if (!this.checked) this.checkAlone();
    this.checked = true;
  }

  /** Rounding can hide that a Jacobian is singular, but not that a shifted solution is one too. */
  private checkAlone(): void {
    const { unknowns, atol } = this;
    const nudges = unknowns.map(
      (value, k) => (NUDGE * Math.abs(value) + 100 * atol[k]) * jitter(k),
    );
    const other = unknowns.map((value, k) => value + nudges[k]);
    if (!this.newton.solve(other, MOST_ITERATIONS)) return;
    const adrift = [...other.keys()].filter(
      (k) => Math.abs(other[k] - unknowns[k]) > nudges[k] / 10,
    );
    if (adrift.length > 0) throw this.undetermined(adrift);
  }

  /** The unknowns that can change without any residual changing. */
  private unseen(): number[] {
    const { starts, columns, values } = this.newton.jacobian.layout!.matrix;
    const scaled = values.slice();
    for (let i = 0; i < this.elements.length; i++) {
      const row = scaled.subarray(starts[i], starts[i + 1]);
      const largest = Math.abs(row[indexOfLargest(row)]) || 1;
      row.forEach((value, k) => (row[k] = value / largest));
    }
    const basis = findNullSpace({ starts, columns, values: scaled }, 1e-10, 100);
    const all = [...this.elements.keys()];
    const seen = (k: number): boolean => basis.every(({ values }) => Math.abs(values[k]) < 1e-6);
    return basis.length > 0 ? all.filter((k) => !seen(k)) : all;
  }

  private worst(): number {
    const { correction } = this.newton;
    const excess = correction.map(
      (change, k) => change / (this.atol[k] + this.rtol * Math.abs(this.unknowns[k])),
    );
    return this.elements[Math.max(firstNotFinite(excess), 0) || indexOfLargest(excess)];
  }

  private undetermined(unknowns: number[]): Breakdown {
    const elements = unknowns.map((k) => this.elements[k]);
    return new Breakdown({ kind: 'algebraic undetermined', elements });
  }
}
