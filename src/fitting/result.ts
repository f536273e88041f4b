import type { Warning } from '../errors/warnings';
import type { Solution } from '../solver/solve/solution';
import type { FitData } from './options';

/** The values that a fit found. `fit` returns these and more, as a `FullFitResult`. */
export interface FitResult {
  /** The best values, by dotkey. */
  values: Record<string, number>;
  /** Their standard errors: `Infinity` for one that the data do not determine. */
  standardErrors: Record<string, number>;
  sumOfSquares: number;
  /** Whether the values are at a minimum. If not, they are only the best that were seen. */
  converged: boolean;
  /**
   * The model at those values, in the first experiment: at the `points` or `times` of `solve`, or
   * else at the data's times and 201 even ones, for a smooth plot.
   */
  solution: Solution;
}

/** What `fit` returns. `solutions` and `band` are not enumerable, so a copy leaves them behind. */
export interface FullFitResult extends FitResult {
  /** `covariance[a][b]`, by dotkey. */
  covariance: Record<string, Record<string, number>>;
  /** Why the search ended, as a sentence. */
  reason: string;
  /** The warnings of this fit, whatever the scope's handler did with them. */
  warnings: readonly Warning[];
  /** Like `solution`, by the name of the experiment. */
  readonly solutions: Readonly<Record<string, Solution>>;
  /**
   * The pointwise confidence band of a column, at the times of its solution.
   *
   * @example
   * const { t, lower, upper } = result.band('conc', { level: 0.9, experiment: 'Ann' });
   */
  readonly band: (name: string, options?: FitBandOptions) => FitBand;
  /** @internal What `plot` draws. */
  readonly experiments: readonly FittedExperiment[];
}

export interface FitBandOptions {
  /** How often such a band holds the true curve, at each time. Default: 0.95. */
  level?: number;
  /** Its name. Default: the first. */
  experiment?: string | number;
}

/** A band is infinite where the data do not determine the column. */
export interface FitBand {
  t: Float64Array;
  lower: Float64Array;
  upper: Float64Array;
}

/** @internal */
export interface FittedExperiment {
  readonly name?: string;
  readonly data: FitData;
  readonly solution: Solution;
  readonly band: (name: string, level?: number) => FitBand;
}
