import type * as MlMatrix from 'ml-matrix';
import { dot } from './problem';

/** A direction whose singular value is below this part of the largest is the differences' error. */
const RANK_TOLERANCE = 1e-6;

interface Direction {
  /** Its singular value. */
  readonly strength: number;
  /** The unit vector among the scaled parameters. */
  readonly parameters: number[];
  /** How much of the residuals it can explain. */
  readonly residual: number;
}

/**
 * The residuals as a linear function of the parameters, by the singular value decomposition of the
 * Jacobian with its columns scaled. One decomposition gives the step for every damping.
 */
export class LinearModel {
  private readonly directions: Direction[];
  private readonly floor: number;

  /** A parameter whose scale is 0 is held where it is. */
  constructor(
    columns: readonly Float64Array[],
    private readonly scales: Float64Array,
    residuals: Float64Array,
  ) {
    const { Matrix, SingularValueDecomposition } = require('ml-matrix') as typeof MlMatrix;
    const scaled = columns.map((column, j) => column.map((v) => (scales[j] ? v / scales[j] : 0)));
    const svd = new SingularValueDecomposition(new Matrix(scaled).transpose());
    const { leftSingularVectors: left, rightSingularVectors: right } = svd;
    this.floor = RANK_TOLERANCE * svd.norm2;
    this.directions = svd.diagonal.map((strength, k) => ({
      strength,
      parameters: right.getColumn(k),
      residual: dot(Float64Array.from(left.getColumn(k)), residuals),
    }));
  }

  /** How much the undamped step would take off the sum of squares. */
  get gain(): number {
    return this.directions.reduce(
      (sum, { strength, residual }) => sum + (strength > this.floor ? residual ** 2 : 0),
      0,
    );
  }

  /** The change of each parameter that minimises the sum of squares plus `damping` × its own. */
  step(damping: number): Float64Array {
    return this.scales.map((scale, j) => {
      let sum = 0;
      for (const { strength, parameters, residual } of this.directions) {
        if (strength > 0) sum -= (parameters[j] * residual * strength) / (strength ** 2 + damping);
      }
      return scale ? sum / scale : 0;
    });
  }

  /** The diagonal of (JᵀJ)⁻¹, which is infinite for a parameter that the data leave open. */
  variances(): Float64Array {
    return this.scales.map((scale, j) => {
      let sum = 0;
      for (const { strength, parameters } of this.directions) {
        if (strength > this.floor) sum += (parameters[j] / strength) ** 2;
        else if (Math.abs(parameters[j]) > 1e-3) return Infinity;
      }
      return scale ? sum / scale ** 2 : Infinity;
    });
  }
}
