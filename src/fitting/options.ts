import type { SolveOptions } from '../solver/solve/solve-options';

/** The range that a fit keeps one parameter in, ends included, and how it moves there. */
export interface FitBounds {
  min?: number;
  max?: number;
  /** Searches by factors, for a positive value of unknown size. Results keep their own unit. */
  log?: boolean;
}

export type FitVary = readonly string[] | Readonly<Record<string, FitBounds>>;

/** The times `t`, and what was measured at each by variable or output. A gap is `NaN` or `null`. */
export type FitData = Readonly<Record<string, ArrayLike<number | null | undefined>>>;

/** The uncertainty of a column's measurements: one for all, or one for each. */
export type FitSigma = Readonly<Record<string, number | ArrayLike<number>>>;

/** What to fit, and to what. */
export interface FitOptions {
  /** The dotkeys to vary, as a list or each with its bounds. They start at their present values. */
  vary: FitVary;
  data: FitData;
  /** Divides the residuals of a column, to weigh measurements of unlike size. Default: 1. */
  sigma?: FitSigma;
  /**
   * How to solve the model, which starts at `from`. The default tolerances are a thousandth of
   * `solve`'s. `to`, `points`, `times`, `dense` and `onProgress` apply to the returned solution alone.
   */
  solve?: SolveOptions;
  /** For each start. Default: 200. */
  maxIterations?: number;
  /** Also searches from this many points spread inside the bounds, and keeps the best. Default: 0. */
  starts?: number;
  /** Picks the points of `starts`. Default: 0. */
  seed?: number;
}

/** One subject, batch or trial: its measurements, and how its run differs from the others. */
export interface FitExperiment {
  /** Default: its place in the list, from 0. */
  name?: string | number;
  data: FitData;
  /** Laid over the scope's parameters, nested or by dotkey. */
  params?: object;
  /** Laid over the fit's `sigma`. */
  sigma?: FitSigma;
  /** Laid over the fit's `solve`. */
  solve?: SolveOptions;
}

/** A fit to several experiments at once. The varied parameters are common to all. */
export interface FitExperimentsOptions extends Omit<FitOptions, 'data'> {
  experiments: readonly FitExperiment[];
  data?: undefined;
}
