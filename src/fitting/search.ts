import { quote } from '../errors/show';
import { WiretrixError } from '../errors/wiretrix-error';
import { LevenbergMarquardt, type Outcome } from '../numerics/least-squares/levenberg-marquardt';
import { type Point, sumOfSquares } from '../numerics/least-squares/problem';
import { inExperiment } from './experiment';
import { joined, objective } from './objective';
import type { FitPlan } from './plan';
import { startingPoints } from './starts';

/** The parts of the data that a far start is fitted to first, and for how many iterations each. */
const EARLY_PARTS = [0.15, 0.3, 0.6];
const EARLY_ITERATIONS = 10;

/** Searches from each start, in steps of a few runs, so that its caller can show it or end it. */
export class Search {
  /** The start that it is at, where 0 is the present values. */
  start = 0;
  /** The best point that it has seen. */
  best: Point;
  private readonly points: Float64Array[];

  /** Refuses a model that cannot be fitted. */
  constructor(private readonly plan: FitPlan) {
    const points = (this.points = startingPoints(plan));
    const { residuals } = objective(plan);
    const x = (plan.starts > 0 && points.find((x) => residuals(x))) || points[0];
    const parts = plan.experiments.map((each) => inExperiment(each.name, () => each.checkAt(x)));
    this.best = { x, residuals: joined(parts) };
  }

  *run(): Generator<void, Outcome> {
    let winner = yield* this.descend(this.best);
    let { responsive } = winner;
    for (this.start = 1; this.start <= this.plan.starts; this.start++) {
      const far = this.points[this.start];
      // The early data can also lead all starts the same wrong way, so some go straight.
      const x = this.start % 3 === 0 ? far : yield* this.approach(far);
      const residuals = objective(this.plan).residuals(x);
      if (!residuals) continue;
      const outcome = yield* this.descend({ x, residuals });
      responsive ||= outcome.responsive;
      if (rank(outcome) < rank(winner) * (1 - 1e-9)) winner = outcome;
    }
    if (responsive) return winner;
    throw new WiretrixError(
      'FIT_FAILED',
      `Changing ${this.plan.unknowns.map(({ key }) => quote(key)).join(', ')} does not change the model at the data's times. Vary what it reads as it runs, or what a variable starts "from", and start nearer to the answer.`,
    );
  }

  private *descend(from: Point): Generator<void, Outcome> {
    const search = new LevenbergMarquardt(objective(this.plan), from);
    const steps = search.minimise(this.plan.maxIterations);
    for (;;) {
      const { done, value } = steps.next();
      if (sumOfSquares(value) < sumOfSquares(this.best)) this.best = value;
      if (done) return value;
      yield;
    }
  }

  /**
   * A run that starts wrong drifts ever further from the data, and a cycle that is out of step has
   * a false minimum for each period. The early data alone have far fewer.
   */
  private *approach(x: Float64Array): Generator<void, Float64Array> {
    for (const part of EARLY_PARTS) {
      const problem = objective(this.plan, part);
      const residuals = problem.residuals(x);
      if (!residuals) break;
      for (const point of new LevenbergMarquardt(problem, { x, residuals }).minimise(
        EARLY_ITERATIONS,
      )) {
        x = point.x;
        yield;
      }
    }
    return x;
  }
}

/** Of two searches that end equally low, the one that converged is the better. */
function rank(outcome: Outcome): number {
  return sumOfSquares(outcome) * (outcome.ending === 'minimum' ? 1 : 1 + 1e-6);
}
