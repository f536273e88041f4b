import { SVD } from 'svd-js';
import { dot, norm } from './problem';

/** A direction whose singular value is below this part of the largest is the differences' error. */
const RANK_TOLERANCE = 1e-6;
/** The part of a gradient that may lie along such a direction through that error alone. */
const LEAK = 1e-3;
/**
 * svd-js divides by zero where a matrix is exactly singular. A small diagonal under the Jacobian
 * prevents that, and acts as a damping far below the least that a search uses.
 */
const RIDGE = 1e-12;

interface Direction {
  /** Its singular value. */
  readonly strength: number;
  /** The change of the parameters, whose scaled length is 1. */
  readonly parameters: number[];
  /** The unit vector along which that moves the residuals. */
  readonly residuals: number[];
}

/**
 * The residuals as a linear function of the parameters, by the singular value decomposition of the
 * Jacobian with its columns scaled. One decomposition gives the step for every damping.
 */
export class LinearModel {
  private readonly directions: Direction[];
  /** The directions that the data determine, and the others. */
  private readonly firm: Direction[];
  private readonly open: Direction[];

  /** A parameter whose scale is 0 is held where it is. */
  constructor(
    private readonly columns: readonly Float64Array[],
    private readonly scales: readonly number[] = columns.map(norm),
  ) {
    const lengths = this.overScales(columns.map(norm));
    const free = [...lengths.keys()].filter((j) => lengths[j] > 0);
    const rows = Array.from(columns[0], (_, i) => free.map((j) => columns[j][i] / scales[j]));
    const ridge = RIDGE * Math.max(...lengths);
    const { u, q, v } = SVD([...rows, ...free.map((j) => free.map((k) => (j === k ? ridge : 0)))]);
    this.directions = q.map((strength, k) => ({
      strength,
      parameters: this.overScales(scales.map((_, j) => v[free.indexOf(j)]?.[k] ?? 0)),
      residuals: rows.map((_, i) => u[i][k]),
    }));
    const floor = RANK_TOLERANCE * Math.max(...q);
    this.firm = this.directions.filter(({ strength }) => strength > floor);
    this.open = this.directions.filter(({ strength }) => strength <= floor);
  }

  /** How much the undamped step would take off the sum of squares of `residuals`. */
  gain(residuals: Float64Array): number {
    return this.firm.reduce((sum, direction) => sum + dot(direction.residuals, residuals) ** 2, 0);
  }

  /** The change of the parameters that minimises the sum of squares plus `damping` × its own. */
  step(residuals: Float64Array, damping = 0): Float64Array {
    const step = new Float64Array(this.scales.length);
    for (const direction of damping > 0 ? this.directions : this.firm) {
      const { strength, parameters } = direction;
      const along = (dot(direction.residuals, residuals) * strength) / (strength ** 2 + damping);
      parameters.forEach((part, j) => (step[j] -= along * part));
    }
    return step;
  }

  /** How much `step` changes the residuals. */
  effectOf(step: Float64Array): Float64Array {
    return this.columns[0].map((_, i) =>
      this.columns.reduce((sum, column, j) => sum + column[i] * step[j], 0),
    );
  }

  /** The length of a step among the scaled parameters. */
  length(step: Float64Array): number {
    return norm(step.map((change, j) => change * this.scales[j]));
  }

  /** aᵀ(JᵀJ)⁻¹b, for the gradients of two quantities that the data determine. */
  covariance(a: readonly number[], b: readonly number[]): number {
    let sum = 0;
    for (const { strength, parameters } of this.firm) {
      sum += (dot(parameters, a) / strength) * (dot(parameters, b) / strength);
    }
    return sum;
  }

  /**
   * Whether the data determine a quantity with this gradient, as they may a·b without a or b.
   * `errors` are those of the gradient's entries.
   */
  determines(gradient: readonly number[], errors = gradient.map(() => 0)): boolean {
    if (gradient.some((slope, j) => Math.abs(slope) > errors[j] && !this.scales[j])) return false;
    return !this.open.some(
      ({ parameters }) =>
        Math.abs(dot(parameters, gradient)) >
        LEAK * norm(this.overScales(gradient)) + norm(this.overScales(errors)),
    );
  }

  private overScales(values: readonly number[]): number[] {
    return values.map((value, j) => (this.scales[j] ? value / this.scales[j] : 0));
  }
}
