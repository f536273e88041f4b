import { tryStep } from './curved-step';
import { LinearModel } from './linear-model';
import { dot, type LeastSquaresProblem, norm, type Point } from './problem';
import { sensitivity, type Sensitivity } from './sensitivity';

/** Where a search ended, and why. */
export interface Outcome extends Point {
  readonly ending: 'minimum' | 'plateau' | 'stalled' | 'iterations';
  /** The Jacobian there, with zeros for a parameter that the model would not let move. */
  readonly sensitivities: readonly Sensitivity[];
  /** The parameters that have lost their effect, or that the model would not let move. */
  readonly lost: readonly number[];
  /** Whether any parameter ever had any effect on the residuals. */
  readonly responsive: boolean;
}

/** The search ends when no more than this part of the sum of squares is left to gain. */
const NEGLIGIBLE_GAIN = 1e-13;
/** With no more than this left, a step that fails has met the model's error, and is the last. */
const SLIGHT_GAIN = 1e-11;
const FIRST_DAMPING = 1e-2;
const LEAST_DAMPING = 1e-18;
const MOST_DAMPING = 1e20;
/** How much of a parameter's effect is remembered from one iteration to the next. */
const MEMORY = 0.5;
/** How far a parameter's scale may be raised above its effect. It must be able to pass zero. */
const MOST_RESTRAINT = 100;

/**
 * Bounded least squares by Levenberg-Marquardt. Each parameter is scaled by its effect, so units do
 * not matter (J. J. Moré, "The Levenberg-Marquardt algorithm: implementation and theory", 1978).
 * The damping follows H. B. Nielsen, "Damping parameter in Marquardt's method" (1999). A step is
 * clipped to the bounds, and a parameter that presses against one is held there.
 */
export class LevenbergMarquardt {
  /** The length of each column, or what is remembered of a greater one. */
  private readonly effects: number[];
  private damping = FIRST_DAMPING;
  private sensitivities: Sensitivity[] = [];
  private lost: number[] = [];
  /** The Jacobian by what the search moves: a parameter, or its logarithm. */
  private columns: Float64Array[] = [];

  constructor(
    private readonly problem: LeastSquaresProblem,
    private point: Point,
  ) {
    this.effects = problem.ranges.map(() => 0);
  }

  minimise(maxIterations: number): Outcome {
    const noise = this.problem.accuracy * this.problem.magnitude;
    for (let iteration = 0; ; iteration++) {
      this.differentiate();
      const { residuals } = this.point;
      const length = norm(residuals);
      const gain = this.linearise(this.columns.map(norm)).gain(residuals);
      if (gain <= NEGLIGIBLE_GAIN * length ** 2 + (noise / 100) ** 2) return this.finish('minimum');
      if (iteration === maxIterations) return this.finish('iterations');
      if (this.improve(gain <= SLIGHT_GAIN * length ** 2 ? this.damping : MOST_DAMPING)) continue;
      // With no step that helps, this is the minimum if the model's error can hide what is left.
      const hidden = Math.max(10 * noise * (length + 10 * noise), SLIGHT_GAIN * length ** 2);
      return this.finish(gain <= hidden ? 'minimum' : 'stalled');
    }
  }

  private differentiate(): void {
    const { problem, point, effects } = this;
    [this.sensitivities, this.columns, this.lost] = [[], [], []];
    for (const [j, { log }] of problem.ranges.entries()) {
      const found = sensitivity(problem, point, j);
      const { column } = (this.sensitivities[j] = found ?? {
        column: new Float64Array(point.residuals.length),
        shift: 0,
      });
      this.columns[j] = log ? column.map((slope) => slope * point.x[j]) : column;
      const effect = norm(this.columns[j]);
      if (!found || (effect === 0 && effects[j] > 0)) this.lost.push(j);
      effects[j] = Math.max(MEMORY * effects[j], effect);
    }
  }

  /** The linear model of the parameters that do not press against a bound. */
  private linearise(scales: readonly number[]): LinearModel {
    const { x, residuals } = this.point;
    const free = this.problem.ranges.map(({ min, max }, j) =>
      dot(this.columns[j], residuals) > 0 ? x[j] > min : x[j] < max,
    );
    return new LinearModel(
      this.columns,
      scales.map((scale, j) => (free[j] ? scale : 0)),
    );
  }

  /**
   * Scaled by its effect alone, a weak parameter would move by many times its size, and be lost on
   * a plateau. So a change by one part in a hundred costs about the same for each.
   */
  private restrainedScales(): number[] {
    const sizes = this.problem.ranges.map(({ log }, j) => (log ? 1 : Math.abs(this.point.x[j])));
    const strongest = Math.max(...this.columns.map((column, j) => norm(column) * sizes[j]));
    return this.effects.map((effect, j) =>
      Math.max(effect, Math.min(sizes[j] ? strongest / sizes[j] : 0, MOST_RESTRAINT * effect)),
    );
  }

  /** Raises the damping until a step lowers the sum of squares, and takes it. False if none does. */
  private improve(mostDamping: number): boolean {
    const { problem, point, sensitivities } = this;
    const model = this.linearise(this.restrainedScales());
    for (let growth = 2; this.damping <= mostDamping; this.damping *= growth, growth *= 2) {
      const trial = tryStep({ problem, point, sensitivities, model }, this.damping);
      if (trial && trial.quality > 1e-4) {
        this.point = trial.point;
        const factor = Math.max(1 / 10, 1 - (2 * trial.quality - 1) ** 3);
        this.damping = Math.max(this.damping * factor, LEAST_DAMPING);
        return true;
      }
    }
    return false;
  }

  private finish(ending: Outcome['ending']): Outcome {
    const { point, sensitivities, lost } = this;
    return {
      ...point,
      ending: ending === 'minimum' && lost.length > 0 ? 'plateau' : ending,
      sensitivities,
      lost,
      responsive: this.effects.some((effect) => effect > 0),
    };
  }
}
