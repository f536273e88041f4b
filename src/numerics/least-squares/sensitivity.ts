import { difference } from './difference';
import { dot, type LeastSquaresProblem, norm, type Point } from './problem';

const MOST_TRIES = 12;

/** The derivative of the residuals by one parameter, and the shift of it that gave that. */
export interface Sensitivity {
  readonly column: Float64Array;
  readonly shift: number;
}

/**
 * The derivative of the residuals by parameter `j`. Undefined if the model fails on both sides.
 *
 * A parameter's value says little about its scale when it is near zero. So the shift grows while
 * its effect is lost in the model's error, and shrinks while its effect is far too large. An
 * effect below that error at the widest shift counts as none, or the search would follow noise.
 */
export function sensitivity(
  problem: LeastSquaresProblem,
  point: Point,
  j: number,
): Sensitivity | undefined {
  const { min, max, log } = problem.ranges[j];
  const relative = Math.cbrt(problem.accuracy) / 10;
  const size = Math.abs(point.x[j]);
  const magnitude = problem.magnitude + norm(point.residuals);
  const widest = Math.min((log ? size : Math.max(size, 1)) / 10, (max - min) / 4);
  let shift = Math.min(relative * (size || 1), widest);
  let found: Sensitivity | undefined;
  let grown = false;
  let shrunk = false;
  // A jump that helps is one to take, and where no small shift tells, it is all there is to go by.
  const mayJump = (change: Float64Array): boolean =>
    shift === widest || dot(change, change) + 2 * dot(change, point.residuals) < 0;
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    const column = difference(problem, point, j, shift, mayJump);
    const isSound = column && Number.isFinite(norm(column));
    const effect = isSound ? (norm(column) * shift) / magnitude : Infinity;
    if (isSound) found = { column, shift };
    if (shift === widest && effect < problem.accuracy) {
      column!.fill(0);
      break;
    } else if (effect > 100 * relative && !grown) {
      shift /= 30;
      shrunk = true;
    } else if (effect < 100 * problem.accuracy && shift < widest && !shrunk) {
      shift = Math.min(shift * (effect === 0 ? 1e4 : 30), widest);
      grown = true;
    } else {
      break;
    }
  }
  return found;
}
