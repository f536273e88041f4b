import type { LeastSquaresProblem, Point } from './problem';

/** A change this many times that on the other side is a kink or a jump. */
const LOPSIDED = 30;
/** A change below this part of the largest is not worth a further run. */
const SLIGHT = 1e-3;

/**
 * The derivative of the residuals by parameter `j`, to second order: a central difference where the
 * bounds and the model allow it.
 *
 * A residual jumps where an event passes the time of its measurement, or the start of the run.
 * It then gets the slope of the other side, unless `mayJump` lets that change of the residuals pass.
 */
export function difference(
  { residuals, ranges }: Pick<LeastSquaresProblem, 'residuals' | 'ranges'>,
  { x, residuals: here }: Point,
  j: number,
  shift: number,
  mayJump: (change: Float64Array) => boolean = () => false,
): Float64Array | undefined {
  const changes = new Map<number, Float64Array | undefined>();
  /** The change of the residuals over this many shifts. */
  const change = (shifts: number): Float64Array | undefined => {
    const value = x[j] + shifts * shift;
    if (!changes.has(shifts) && value >= ranges[j].min && value <= ranges[j].max) {
      changes.set(
        shifts,
        residuals(x.with(j, value))?.map((each, i) => each - here[i]),
      );
    }
    return changes.get(shifts);
  };

  const [above, below] = [change(1), change(-1)];
  if (!above || !below) {
    const [side, near] = above ? [1, above] : [-1, below];
    return near && change(2 * side)?.map((far, i) => (4 * near[i] - far) / (2 * side * shift));
  }
  const largest = above.reduce((most, up, i) => Math.max(most, Math.abs(up - below[i]) || 0), 0);
  const jumpsTo = (
    side: number,
    near: Float64Array,
    other: Float64Array,
  ): ((i: number) => boolean) => {
    if (mayJump(near)) return () => false;
    return (i) =>
      Math.abs(near[i]) > Math.max(LOPSIDED * Math.abs(other[i]), SLIGHT * largest) &&
      // Beyond a kink the change goes on growing, and beyond a jump it does not.
      Math.abs((change(2 * side)?.[i] ?? near[i]) - near[i]) < Math.abs(near[i]) / 2;
  };
  const [jumpsAbove, jumpsBelow] = [jumpsTo(1, above, below), jumpsTo(-1, below, above)];
  return above.map((up, i) => {
    if (jumpsAbove(i)) return -below[i] / shift;
    return jumpsBelow(i) ? up / shift : (up - below[i]) / (2 * shift);
  });
}
