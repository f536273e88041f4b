import { quote } from '../errors/show';
import { WiretrixError } from '../errors/wiretrix-error';
import { LevenbergMarquardt, type Outcome } from '../numerics/least-squares/levenberg-marquardt';
import {
  type LeastSquaresProblem,
  type Point,
  sumOfSquares,
} from '../numerics/least-squares/problem';
import { inExperiment } from './experiment';
import { joined, objective } from './objective';
import type { FitPlan } from './plan';
import { startingPoints } from './starts';

/**
 * The parts of the data that a far start is fitted to first. A run that starts wrong drifts ever
 * further from the data, and a cycle that is out of step has a false minimum for each period. The
 * early data alone have far fewer.
 */
const EARLY_PARTS = [0.15, 0.3, 0.6];
const EARLY_ITERATIONS = 10;

/** How far a search has come. */
export interface Progress {
  /** The start that it is at, where 0 is the present values. */
  readonly start: number;
  /** The best point that it has seen. */
  readonly best: Point;
}

/** Searches from each start, and keeps the best. It calls `onProgress` after every trial. */
export function search(plan: FitPlan, onProgress?: (progress: Progress) => void): Outcome {
  const points = startingPoints(plan);
  const whole = objective(plan);
  let start = 0;
  let best = firstPoint(plan, (plan.starts > 0 && points.find(whole.residuals)) || points[0]);
  const watched = (problem: LeastSquaresProblem): LeastSquaresProblem => ({
    ...problem,
    residuals: (x) => {
      onProgress?.({ start, best });
      const residuals = problem.residuals(x);
      if (problem === whole && residuals && sumOfSquares({ x, residuals }) < sumOfSquares(best)) {
        best = { x, residuals };
      }
      return residuals;
    },
  });
  const descend = (
    problem: LeastSquaresProblem,
    x: Float64Array,
    iterations: number,
  ): Outcome | undefined => {
    const residuals = problem.residuals(x);
    return (
      residuals && new LevenbergMarquardt(watched(problem), { x, residuals }).minimise(iterations)
    );
  };

  let winner = new LevenbergMarquardt(watched(whole), best).minimise(plan.maxIterations);
  let { responsive } = winner;
  for (start = 1; start <= plan.starts; start++) {
    let x = points[start];
    // The early data can also lead all starts the same wrong way, so some go straight.
    for (const part of start % 3 === 0 ? [] : EARLY_PARTS) {
      x = descend(objective(plan, part), x, EARLY_ITERATIONS)?.x ?? x;
    }
    const outcome = descend(whole, x, plan.maxIterations);
    if (!outcome) continue;
    responsive ||= outcome.responsive;
    if (rank(outcome) < rank(winner) * (1 - 1e-9)) winner = outcome;
  }
  if (responsive) return winner;
  throw new WiretrixError(
    'FIT_FAILED',
    `Changing ${plan.unknowns.map(({ key }) => quote(key)).join(', ')} does not change the model at the data's times. Check that those are in the model's unit. Vary what it reads as it runs, or what a variable starts "from", and start nearer to the answer.`,
  );
}

/** Refuses a model that cannot be fitted. */
function firstPoint({ experiments }: FitPlan, x: Float64Array): Point {
  const parts = experiments.map((each) => inExperiment(each.name, () => each.checkAt(x)));
  return { x, residuals: joined(parts) };
}

/** Of two searches that end equally low, the one that converged is the better. */
function rank(outcome: Outcome): number {
  return sumOfSquares(outcome) * (outcome.ending === 'minimum' ? 1 : 1 + 1e-6);
}
