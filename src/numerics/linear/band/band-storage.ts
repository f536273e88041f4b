import type { Storage } from '../factors';
import { bandwidthOf, type Pattern, rowCount } from '../pattern';
import { BandShape } from './band-shape';
import { ComplexLu } from './complex-lu';
import { RealLu } from './real-lu';

/** Keeps every entry between the outermost diagonals of a pattern, which may be all. */
export function bandStorage(pattern: Pattern): Storage {
  const shape = new BandShape(rowCount(pattern), bandwidthOf(pattern));
  let factor = 2 * shape.length;
  let solve = 0;
  for (let left = 0; left < shape.size; left++) {
    const below = Math.min(left, shape.lower);
    const beside = Math.min(left, shape.lower + shape.upper);
    // These plain loops take twice as long for an operation as the sparse kernels do.
    factor += 4 * below * beside + 20;
    solve += 3 * (below + beside) + 15;
  }
  return {
    realCost: { factor, solve, numbers: shape.length },
    complexCost: { factor: 2.5 * factor, solve: 2 * solve, numbers: 2 * shape.length },
    real: (values, mass) => new RealLu(shape, { ...pattern, values }, mass),
    complex: (values, mass) => new ComplexLu(shape, { ...pattern, values }, mass),
  };
}
