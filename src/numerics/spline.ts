import { bandStorage } from './linear/band/band-storage';
import { bandPattern } from './linear/pattern';

/**
 * The slopes at the knots of the cubic spline through the points, with the not-a-knot ends of
 * C. de Boor, "A Practical Guide to Splines", chapter IV. It reproduces any cubic; through three
 * points it is a parabola, and through two a line.
 */
export function splineSlopes(x: Float64Array, y: Float64Array): Float64Array {
  const size = x.length;
  const width = (i: number): number => x[i + 1] - x[i];
  const secant = (i: number): number => (y[i + 1] - y[i]) / width(i);
  const slopes = new Float64Array(size);
  if (size < 3) return slopes.fill(size === 2 ? secant(0) : 0);

  const pattern = bandPattern(size, [1, 1]);
  const negated = new Float64Array(pattern.columns.length);
  const set = (row: number, column: number, value: number): void => {
    negated[2 * row + column] = -value;
  };
  for (let i = 1; i < size - 1; i++) {
    set(i, i - 1, width(i));
    set(i, i, 2 * (width(i - 1) + width(i)));
    set(i, i + 1, width(i - 1));
    slopes[i] = 3 * (width(i) * secant(i - 1) + width(i - 1) * secant(i));
  }
  // Each end: its knot, the knot beside it, the outermost interval and the next one in.
  for (const [end, neighbour, outer, inner] of [
    [0, 1, 0, 1],
    [size - 1, size - 2, size - 2, size - 3],
  ]) {
    const [near, far] = [width(outer), width(inner)];
    const both = near + far;
    set(end, end, size === 3 ? 1 : far);
    set(end, neighbour, size === 3 ? 1 : both);
    slopes[end] =
      size === 3
        ? 2 * secant(outer)
        : ((near + 2 * both) * far * secant(outer) + near * near * secant(inner)) / both;
  }
  const lu = bandStorage(pattern).real(negated, new Float64Array(size));
  lu.factor(0);
  lu.solve(slopes);
  return slopes;
}
