import type { ComplexFactors, RealFactors, Storage } from '../factors';
import { buildPattern, type Matrix, type Pattern, rowCount } from '../pattern';
import { analyse, costOf } from './analysis';
import type { Front } from './ordering';
import { SparseLu } from './sparse-lu';

/** Keeps only what the elimination fills in. Undefined if that would not fit in memory. */
export function sparseStorage(pattern: Pattern): Storage | undefined {
  const fronts = analyse(pattern);
  return (
    fronts && {
      realCost: costOf(fronts, 1),
      complexCost: costOf(fronts, 2),
      real: (values, mass) => realFactors({ ...pattern, values }, mass, fronts),
      complex: (values, mass) => complexFactors({ ...pattern, values }, mass, fronts),
    }
  );
}

function realFactors(matrix: Matrix, mass: Float64Array, fronts: Front[]): RealFactors {
  const { starts, columns, values } = matrix;
  const lu = new SparseLu(matrix, fronts);
  return {
    factor(shift) {
      for (let i = 0; i < mass.length; i++) {
        for (let k = starts[i]; k < starts[i + 1]; k++) {
          lu.values[k] = (columns[k] === i ? shift * mass[i] : 0) - values[k];
        }
      }
      return lu.factor();
    },
    solve: (x) => lu.solve(x),
  };
}

/**
 * A complex system as a real one of twice the size, with the two parts of each unknown side by
 * side. That takes twice the arithmetic of complex numbers, and no second set of kernels.
 */
function complexFactors(matrix: Matrix, mass: Float64Array, fronts: Front[]): ComplexFactors {
  const { starts, columns, values } = matrix;
  const size = rowCount(matrix);
  const doubled = buildPattern(2 * size, (row, add) => {
    for (let k = starts[row >> 1]; k < starts[(row >> 1) + 1]; k++) add(2 * columns[k] + (row & 1));
    add(row ^ 1);
  });
  const both = (unknowns: number[]): number[] => unknowns.flatMap((i) => [2 * i, 2 * i + 1]);
  const lu = new SparseLu(
    doubled,
    fronts.map((front) => ({ ...front, pivots: both(front.pivots), border: both(front.border) })),
  );
  const pairs = new Float64Array(2 * size);
  return {
    factor(shift, imaginaryShift) {
      for (let row = 0, at = 0; row < 2 * size; row++) {
        const i = row >> 1;
        for (let k = starts[i]; k < starts[i + 1]; k++) {
          lu.values[at++] = (columns[k] === i ? shift * mass[i] : 0) - values[k];
        }
        lu.values[at++] = (row & 1 ? imaginaryShift : -imaginaryShift) * mass[i];
      }
      return lu.factor();
    },
    solve(x, imaginary) {
      for (let i = 0; i < size; i++) {
        pairs[2 * i] = x[i];
        pairs[2 * i + 1] = imaginary[i];
      }
      lu.solve(pairs);
      for (let i = 0; i < size; i++) {
        x[i] = pairs[2 * i];
        imaginary[i] = pairs[2 * i + 1];
      }
    },
  };
}
