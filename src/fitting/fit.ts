import type { Scope } from '../injection/scope/scope';
import type { FitData, FitSigma } from './data';
import type { FitVary } from './parameters';
import type * as FitRun from './run';
import type { Solution } from '../solver/solve/solution';
import type { SolveOptions } from '../solver/solve/solve-options';

/** What to fit, and to what. */
export interface FitOptions {
  /** The dotkeys to vary, as a list or each with its bounds. They start at their present values. */
  vary: FitVary;
  data: FitData;
  /** Divides the residuals of a column, to weigh measurements of unlike size. Default: 1. */
  sigma?: FitSigma;
  /**
   * How to solve the model, which starts at `from`. The tolerances default to 1e-9 and 1e-12.
   * `to`, `points`, `times`, `dense` and `onProgress` apply to the returned solution alone.
   */
  solve?: SolveOptions;
  /** Default: 200. */
  maxIterations?: number;
}

export interface FitResult {
  /** The best values, by dotkey. */
  values: Record<string, number>;
  /** Their standard errors: `Infinity` for one that the data do not determine. */
  standardErrors: Record<string, number>;
  sumOfSquares: number;
  /** Whether the values are at a minimum. If not, they are only the best that were seen. */
  converged: boolean;
  /**
   * The model at those values: at the `points` or `times` of `solve`, or else at the data's times
   * and 201 even ones, for a smooth plot.
   */
  solution: Solution;
}

/**
 * Finds the parameters with which the scope's model best matches measurements, by least squares.
 * The scope's parameters are left as they were.
 *
 * @example
 * const { values } = fit(scope, { vary: ['Tank.leak'], data: { t: [0, 1, 2], level: [9, 5, 3] } });
 */
export function fit(scope: Scope, options: FitOptions): FitResult {
  // Loaded here, since it brings all the integrators with it.
  return (require('./run') as typeof FitRun).runFit(scope, options);
}
