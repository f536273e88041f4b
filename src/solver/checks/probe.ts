// Evaluates a model beside its run, for the checks.
import type { Tolerance } from '../../numerics/problem';
import type { Point } from '../flat-model';
import type { Evaluator } from '../model/evaluator';
import type { Readings } from '../model/readings';
import { attempt } from './attempt';

/** What a check needs of a model. */
export interface Probed {
  readonly evaluator: Evaluator;
  readonly guards: Readings;
}

export class Probe {
  constructor(
    private readonly model: Probed,
    private readonly start: Point,
    private readonly tolerance: Tolerance,
  ) {}

  /** Undefined where the model throws. */
  rates({ t, y }: Point): Float64Array | undefined {
    const rates = new Float64Array(y.length);
    return attempt(() => this.model.evaluator.aside(t, y, rates)) ? rates : undefined;
  }

  /** The rates, and then the guards: all that decides how a run goes on. */
  course(point: Point): number[] {
    return [...(this.rates(point) ?? []), ...this.model.guards.sample(point).map(Number)];
  }

  /** A state as close to `point` as those of a Jacobian, along its rates: a switch stays exact. */
  nudged({ t, y }: Point, rates: Float64Array): Point {
    const { rtol, atol } = this.tolerance;
    const limit = (i: number): number => (1e-6 * Math.abs(y[i]) + atol[i]) / Math.abs(rates[i]);
    const h = y.reduce((least, _, i) => (limit(i) > 0 ? Math.min(least, limit(i)) : least), rtol);
    return { t, y: y.map((value, i) => value + h * (rates[i] || 0)) };
  }

  /** The first place where two results at `point` differ by enough to move the run, or -1. */
  difference(a: ArrayLike<number>, b: ArrayLike<number>, { t, y }: Point): number {
    const { rtol, atol } = this.tolerance;
    const span = Math.abs(t - this.start.t) || 1;
    for (let i = 0; i < Math.max(a.length, b.length); i++) {
      if (Object.is(a[i], b[i])) continue;
      const gap = Math.abs(a[i] - b[i]);
      const unfelt = i < y.length ? (atol[i] + rtol * Math.abs(y[i])) / span : 0;
      if (!(gap <= Math.max(rtol * Math.abs(a[i]), unfelt))) return i;
    }
    return -1;
  }
}
