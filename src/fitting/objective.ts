import { withoutWarnings } from '../errors/warnings';
import { WiretrixError } from '../errors/wiretrix-error';
import { dot, type LeastSquaresProblem, norm } from '../numerics/least-squares/problem';
import type { FitPlan } from './plan';

/** The least squares of all experiments, over the first `part` of each one's times. */
export function objective({ unknowns, experiments }: FitPlan, part = 1): LeastSquaresProblem {
  return {
    residuals: (x) => {
      // A long step on a log scale can leave the range of numbers.
      if (!x.every((value, j) => Number.isFinite(value) && (value > 0 || !unknowns[j].log))) return;
      const all = attempt(() => joined(experiments.map((each) => each.residuals(x, part))));
      return all && Number.isFinite(dot(all, all)) ? all : undefined;
    },
    ranges: unknowns,
    magnitude: norm(experiments.map(({ data }) => data.magnitude)),
    accuracy: experiments.reduce((loosest, { trial }) => Math.max(loosest, trial.rtol), 0),
  };
}

export function joined(parts: readonly Float64Array[]): Float64Array {
  return Float64Array.from(parts.flatMap((part) => Array.from(part)));
}

/** Runs the model at values that the user never chose: a failure only marks a place to avoid. */
export function attempt<T>(action: () => T): T | undefined {
  try {
    return withoutWarnings(action);
  } catch (error) {
    // A misspelt name is wrong at every point, even if only some reach it.
    if (error instanceof WiretrixError && error.code.startsWith('UNKNOWN_')) throw error;
    return undefined;
  }
}
