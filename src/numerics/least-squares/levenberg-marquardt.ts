import { LinearModel } from './linear-model';
import { dot, type LeastSquaresProblem, norm, type Point } from './problem';
import { sensitivity } from './sensitivity';

export interface Minimum extends Point {
  readonly sumOfSquares: number;
  readonly standardErrors: Float64Array;
  readonly converged: boolean;
  /** Whether any parameter had any effect on the residuals. */
  readonly responsive: boolean;
}

/** The search ends when no more than this part of the sum of squares is left to gain. */
const NEGLIGIBLE_GAIN = 1e-13;
const FIRST_DAMPING = 1e-2;
const LEAST_DAMPING = 1e-15;
const MOST_DAMPING = 1e15;

/**
 * Bounded least squares by Levenberg-Marquardt. Each parameter is scaled by the largest effect that
 * it has had, so units do not matter (J. J. Moré, "The Levenberg-Marquardt algorithm:
 * implementation and theory", 1978). The damping follows H. B. Nielsen, "Damping parameter in
 * Marquardt's method" (1999). A step is clipped to the bounds, and a parameter that presses against
 * one is held there.
 */
export class LevenbergMarquardt {
  private readonly scales: Float64Array;
  private damping = FIRST_DAMPING;
  /** The Jacobian at `point`, with zeros for a parameter that the model would not let move. */
  private columns: Float64Array[] = [];
  private blind = false;

  constructor(
    private readonly problem: LeastSquaresProblem,
    private point: Point,
  ) {
    this.scales = new Float64Array(point.x.length);
  }

  minimise(maxIterations: number): Minimum {
    const noise = this.problem.accuracy * this.problem.magnitude;
    for (let iteration = 0; ; iteration++) {
      this.differentiate();
      const { residuals } = this.point;
      const length = norm(residuals);
      const { gain } = this.linearise((j) => (this.isHeld(j) ? 0 : norm(this.columns[j])));
      if (gain <= NEGLIGIBLE_GAIN * length ** 2 + (noise / 100) ** 2) return this.finish(true);
      if (iteration === maxIterations) return this.finish(false);
      // With no step that helps, this is the minimum if the model's error can hide what is left.
      if (!this.improve()) return this.finish(gain <= 10 * noise * (length + 10 * noise));
    }
  }

  private differentiate(): void {
    const { problem, point, scales } = this;
    const columns = Array.from(point.x, (_, j) => sensitivity(problem, point, j));
    this.columns = columns.map((column) => column ?? new Float64Array(point.residuals.length));
    // A parameter that has lost all its effect has run onto a plateau, which is no minimum.
    this.blind = columns.some((column, j) => !column || (norm(column) === 0 && scales[j] > 0));
    this.columns.forEach((column, j) => (scales[j] = Math.max(scales[j], norm(column))));
  }

  private linearise(scale: (j: number) => number): LinearModel {
    const scales = this.scales.map((_, j) => scale(j));
    return new LinearModel(this.columns, scales, this.point.residuals);
  }

  private isHeld(j: number): boolean {
    const { x, residuals } = this.point;
    const uphill = dot(this.columns[j], residuals);
    return uphill > 0 ? x[j] <= this.problem.lower[j] : x[j] >= this.problem.upper[j];
  }

  /** Raises the damping until a step lowers the sum of squares, and takes it. False if none does. */
  private improve(): boolean {
    const { problem, point } = this;
    const model = this.linearise((j) => (this.isHeld(j) ? 0 : this.scales[j]));
    const before = dot(point.residuals, point.residuals);
    for (let growth = 2; this.damping <= MOST_DAMPING; this.damping *= growth, growth *= 2) {
      const x = model
        .step(this.damping)
        .map((change, j) =>
          Math.min(Math.max(point.x[j] + change, problem.lower[j]), problem.upper[j]),
        );
      const predicted = before - this.predictSumOfSquares(x);
      const residuals = predicted > 0 ? problem.residuals(x) : undefined;
      const quality = residuals ? (before - dot(residuals, residuals)) / predicted : 0;
      if (residuals && quality > 1e-4) {
        this.point = { x, residuals };
        const factor = Math.max(1 / 10, 1 - (2 * quality - 1) ** 3);
        this.damping = Math.max(this.damping * factor, LEAST_DAMPING);
        return true;
      }
    }
    return false;
  }

  private predictSumOfSquares(x: Float64Array): number {
    const { point, columns } = this;
    const residuals = point.residuals.map((residual, i) =>
      columns.reduce((sum, column, j) => sum + column[i] * (x[j] - point.x[j]), residual),
    );
    return dot(residuals, residuals);
  }

  private finish(converged: boolean): Minimum {
    const { x, residuals } = this.point;
    const sumOfSquares = dot(residuals, residuals);
    const freedom = residuals.length - x.length;
    const standardErrors = this.linearise((j) => norm(this.columns[j]))
      .variances()
      .map((variance) =>
        freedom > 0 && variance < Infinity
          ? Math.sqrt((variance * sumOfSquares) / freedom)
          : Infinity,
      );
    const responsive = this.scales.some((scale) => scale > 0);
    return {
      x,
      residuals,
      sumOfSquares,
      standardErrors,
      converged: converged && !this.blind,
      responsive,
    };
  }
}
