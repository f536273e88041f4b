import { type LeastSquaresProblem, norm, type Point } from './problem';

const MOST_TRIES = 8;

/**
 * The derivative of the residuals by parameter `j`, from a central difference where the bounds and
 * the model allow one. Undefined if the model fails on both sides.
 *
 * A parameter's value says little about its scale when it is near zero. So the shift grows while
 * its effect is lost in the model's error, and shrinks while its effect is far too large. An
 * effect below that error at the widest shift counts as none, or the search would follow noise.
 */
export function sensitivity(
  problem: LeastSquaresProblem,
  point: Point,
  j: number,
): Float64Array | undefined {
  const relative = Math.cbrt(problem.accuracy) / 10;
  const size = Math.abs(point.x[j]);
  const magnitude = problem.magnitude + norm(point.residuals);
  const widest = Math.min(Math.max(size, 1) / 10, (problem.upper[j] - problem.lower[j]) / 4);
  let shift = Math.min(relative * (size || 1), widest);
  let column: Float64Array | undefined;
  let grown = false;
  let shrunk = false;
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    const found = difference(problem, point, j, shift);
    const effect = found ? (norm(found) * shift) / magnitude : Infinity;
    if (found && shift === widest && effect < problem.accuracy) return found.fill(0);
    column = found ?? column;
    if (effect > 100 * relative && !grown) {
      shift /= 30;
      shrunk = true;
    } else if (effect < 100 * problem.accuracy && shift < widest && !shrunk) {
      shift = Math.min(shift * (effect === 0 ? 1e4 : 30), widest);
      grown = true;
    } else {
      break;
    }
  }
  return column;
}

function difference(
  problem: LeastSquaresProblem,
  { x, residuals: here }: Point,
  j: number,
  shift: number,
): Float64Array | undefined {
  const at = (offset: number): Float64Array | undefined => {
    const value = x[j] + offset;
    const allowed = value >= problem.lower[j] && value <= problem.upper[j];
    return allowed ? problem.residuals(x.with(j, value)) : undefined;
  };
  const above = at(shift);
  const below = at(-shift);
  if (above && below) return above.map((value, i) => (value - below[i]) / (2 * shift));

  // Two points on one side give the same order of accuracy.
  const signed = above ? shift : -shift;
  const near = above ?? below;
  const far = near && at(2 * signed);
  return far?.map((value, i) => (4 * (near![i] - here[i]) - (value - here[i])) / (2 * signed));
}
