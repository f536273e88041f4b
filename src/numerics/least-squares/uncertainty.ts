import type { Outcome } from './levenberg-marquardt';
import { LinearModel } from './linear-model';
import { sumOfSquares } from './problem';

/** How well the data fix the parameters where a search ended, and what follows from them. */
export class Uncertainty {
  readonly freedom: number;
  readonly model: LinearModel;
  /** Whether the data determine each parameter. */
  readonly determined: boolean[];
  /** s²(JᵀJ)⁻¹. An undetermined parameter has an infinite variance, and `NaN` with the others. */
  readonly covariance: number[][];
  readonly standardErrors: number[];
  private readonly scatter: number;

  constructor(outcome: Outcome) {
    const { x, residuals, sensitivities } = outcome;
    this.freedom = residuals.length - x.length;
    this.scatter = sumOfSquares(outcome) / this.freedom;
    this.model = new LinearModel(sensitivities.map(({ column }) => column));
    const axes = Array.from(x, (_, j) => Array.from(x, (_, k) => Number(j === k)));
    this.determined = axes.map((axis) => this.model.determines(axis));
    const known = (j: number): boolean => this.freedom > 0 && this.determined[j];
    this.covariance = axes.map((a, j) =>
      axes.map((b, k) => {
        if (known(j) && known(k)) return this.scatter * this.model.covariance(a, b);
        return j === k ? Infinity : NaN;
      }),
    );
    this.standardErrors = this.covariance.map((row, j) => Math.sqrt(row[j]));
  }

  /** The standard error of a quantity with this gradient, whose entries have these `errors`. */
  errorOf(gradient: readonly number[], errors: number[]): number {
    if (this.freedom === 0 || !this.model.determines(gradient, errors)) return Infinity;
    return Math.sqrt(this.scatter * this.model.covariance(gradient, gradient));
  }
}
