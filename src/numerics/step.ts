import type { Problem, StateFunction, Tolerance } from './problem';

/** Stands in for a step or a tolerance of zero, with room left to divide by it. */
export const TINY = 1e-280;

/** The shortest step that still moves the time `t` by more than its rounding. */
export function shortestAt(t: number): number {
  return 4 * Number.EPSILON * Math.abs(t) + TINY;
}

/** How many steps each method took. `custom` is an `Integrator` of your own. */
export type StepsByMethod = Partial<
  Record<'dopri5' | 'dop853' | 'radau' | 'bdf' | 'rk4' | 'custom', number>
>;

/**
 * The step in hand, which the driver, the method, the events and the recording all share.
 *
 * Numbers pass between those parts in its fields, because V8 puts a computed double on the heap
 * whenever it is an argument or the result of a call that is not inlined. For the same reason
 * each such field starts as a number: one that was ever `undefined` holds its doubles boxed.
 */
export class Step {
  /** The time at which the step starts. */
  t = 0;
  /** Its length, which is negative in a run backwards. */
  h = 0;
  /** The time at which it ends: `t + h` without rounding, or that of an event inside it. */
  end = 0;
  /** The size that the method wants for its next attempt. Never negative. */
  proposal = 0;
  /** The estimated error over the tolerance: a good step has at most 1. */
  errorNorm = 0;
  /** The result of `measure`. */
  norm = 0;
  /** The result of `measureStiffness`. */
  stiffness = 0;
  /** The range of times that the model may see, which keeps it on one side of each stop. */
  earliest = 0;
  latest = 0;
  /** The time of the last restart, and the sum of the steps since, which has finer digits than `t`. */
  origin = 0;
  elapsed = 0;
  evaluations = 0;
  jacobians = 0;
  factorings = 0;
  /** The arithmetic operations that linear algebra has cost, roughly. */
  operations = 0;
  /** What one evaluation counts as. A clock would know better, but not give the same bits twice. */
  evaluationCost = 0;

  readonly size: number;
  readonly rtol: number;
  readonly atol: Float64Array;
  rhs: StateFunction;

  /** The state and its derivative at the start. */
  y: Float64Array;
  slope: Float64Array;
  /** The state and its derivative at the end. */
  next: Float64Array;
  nextSlope: Float64Array;
  /** The estimated error of each element of `next`. */
  readonly error: Float64Array;

  private readonly tallies = new Map<keyof StepsByMethod, { steps: number }>();
  private tally = { steps: 0 };

  constructor(
    readonly problem: Problem,
    tolerance: Tolerance,
  ) {
    this.size = problem.initialValues.length;
    this.evaluationCost = 20 * this.size + 40;
    this.rtol = tolerance.rtol;
    this.atol = tolerance.atol.map((atol) => Math.max(atol, TINY));
    this.rhs = problem.rhs;
    this.y = problem.initialValues.slice();
    this.slope = this.vector();
    this.next = this.vector();
    this.nextSlope = this.vector();
    this.error = this.vector();
  }

  get shortest(): number {
    return shortestAt(this.t);
  }

  /** The shortest step of all. Just after a restart, that is less than the time can show. */
  get finest(): number {
    return shortestAt(Math.min(Math.abs(this.t), Math.abs(this.elapsed)));
  }

  restart(): void {
    this.origin = this.t;
    this.elapsed = 0;
  }

  /** Counts the steps from here on for this method. */
  countFor(method: keyof StepsByMethod): void {
    this.tally = this.tallies.get(method) ?? { steps: 0 };
    this.tallies.set(method, this.tally);
  }

  stepsByMethod(): StepsByMethod {
    const counts: StepsByMethod = {};
    for (const [method, { steps }] of this.tallies) if (steps > 0) counts[method] = steps;
    return counts;
  }

  /** New room for one state. */
  vector(): Float64Array {
    return new Float64Array(this.size);
  }

  /** Writes the derivative at `y`, a `fraction` of the way through the step, into `out`. */
  evaluate(fraction: number, y: Float64Array, out: Float64Array): void {
    const t = this.t + fraction * this.h;
    this.evaluations++;
    this.rhs(t < this.earliest ? this.earliest : t > this.latest ? this.latest : t, y, out);
  }

  /** Sets `norm` to the root mean square of `values` over the tolerance, or to `NaN`. */
  measure(values: Float64Array): void {
    const { size, rtol, atol, y, next } = this;
    let sum = 0;
    for (let i = 0; i < size; i++) {
      const before = Math.abs(y[i]);
      const after = Math.abs(next[i]);
      const ratio = values[i] / (atol[i] + rtol * (before > after ? before : after));
      // An infinite state would make its own error look like 0; times 0 it is NaN.
      sum += ratio * ratio + 0 * after;
    }
    this.norm = size === 0 ? 0 : Math.sqrt(sum / size);
  }

  measureError(): void {
    this.measure(this.error);
    this.errorNorm = this.norm;
  }

  /** The element whose error is largest for its tolerance. */
  worstElement(): number {
    const excess = this.error.map(
      (error, i) => Math.abs(error) / (this.atol[i] + this.rtol * Math.abs(this.y[i])),
    );
    return excess.reduce((worst, value, i) => (value > excess[worst] ? i : worst), 0);
  }

  /** Makes the end of this step the start of the next. */
  advance(): void {
    const { y, slope } = this;
    this.tally.steps++;
    this.elapsed += this.h;
    this.t = this.end;
    this.y = this.next;
    this.slope = this.nextSlope;
    this.next = y;
    this.nextSlope = slope;
  }
}
