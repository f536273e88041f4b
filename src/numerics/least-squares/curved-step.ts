// A step that bends with the residuals can follow a curved valley, and refusing one that would bend
// much keeps a search from leaping onto a plateau: the geodesic acceleration of M. K. Transtrum and
// J. P. Sethna, "Improvements to the Levenberg-Marquardt algorithm for nonlinear least-squares
// minimization" (2012).
import type { LinearModel } from './linear-model';
import { clip, dot, type LeastSquaresProblem, norm, type Point, sumOfSquares } from './problem';
import type { Sensitivity } from './sensitivity';

/** The part of a step at which its curvature is measured. */
const PROBE = 0.1;
/** The longest that the correction for curvature may be, as a part of the step. */
const MOST_BEND = 0.2;
/** A correction costs one run of the model, where a new Jacobian costs two for each parameter. */
const MOST_CORRECTIONS = 4;

/** A point of a search, and what is known of the residuals around it. */
interface Surroundings {
  readonly problem: LeastSquaresProblem;
  readonly point: Point;
  readonly sensitivities: readonly Sensitivity[];
  /** In what the search moves: a parameter, or its logarithm. */
  readonly model: LinearModel;
}

interface Trial {
  readonly point: Point;
  /** What it took off the sum of squares, as a part of what the linear model promised. */
  readonly quality: number;
}

/** The step at this damping. Undefined if it promises nothing, bends too much, or fails. */
export function tryStep(around: Surroundings, damping: number): Trial | undefined {
  const { point, model } = around;
  const step = withinBounds(around, model.step(point.residuals, damping));
  const change = model.effectOf(step);
  const promised = -dot(change, change) - 2 * dot(change, point.residuals);
  const before = sumOfSquares(point);
  if (!(promised > Number.EPSILON * before)) return undefined;

  let excess = curvature(around, step, change);
  let correction = step.map(() => 0);
  let best: Trial | undefined;
  for (let pass = 0; excess && pass < MOST_CORRECTIONS; pass++) {
    correction = model.step(excess, damping).map((part, j) => part + correction[j]);
    if (!(model.length(correction) <= MOST_BEND * model.length(step))) break;
    const next = pointAt(
      around,
      step.map((part, j) => part + correction[j]),
    );
    if (!next) break;
    const quality = (before - sumOfSquares(next)) / promised;
    if (best && quality <= best.quality) break;
    best = { point: next, quality };
    if (quality > 0.9) break;
    excess = next.residuals.map((value, i) => value - point.residuals[i] - change[i]);
  }
  return best;
}

/** The term of second order in the residuals after `step`, where that of first order is `change`. */
function curvature(
  around: Surroundings,
  step: Float64Array,
  change: Float64Array,
): Float64Array | undefined {
  const { problem, point, sensitivities } = around;
  const none = change.map(() => 0);
  // Over a short step, or a small excess, the model's own error would pass for curvature.
  const isShort = moved(around, step).every(
    (value, j) => Math.abs(value - point.x[j]) <= sensitivities[j].shift / PROBE,
  );
  if (isShort) return none;
  const probe = pointAt(
    around,
    step.map((part) => PROBE * part),
  );
  const excess = probe?.residuals.map((value, i) => value - point.residuals[i] - PROBE * change[i]);
  if (excess && norm(excess) <= problem.accuracy * problem.magnitude) return none;
  return excess?.map((value) => value / PROBE ** 2);
}

function pointAt(around: Surroundings, step: Float64Array): Point | undefined {
  const x = moved(around, step);
  const residuals = around.problem.residuals(x);
  return residuals && { x, residuals };
}

function moved({ problem, point }: Surroundings, step: Float64Array): Float64Array {
  return point.x.map((value, j) => {
    const range = problem.ranges[j];
    return clip(range.log ? value * Math.exp(step[j]) : value + step[j], range);
  });
}

function withinBounds(around: Surroundings, step: Float64Array): Float64Array {
  const { problem, point } = around;
  return moved(around, step).map((value, j) =>
    problem.ranges[j].log ? Math.log(value / point.x[j]) : value - point.x[j],
  );
}
