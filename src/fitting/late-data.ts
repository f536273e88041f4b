import type { SolveOptions } from '../solver/solve/solve-options';

/** Data that fill less than this of the run up to their end are like readings of a distant clock. */
const LEAST_SHARE = 0.02;
const YEARS = { first: 1500, last: 2200 };

/**
 * Why measurements from `first` to `last` seem to count time from elsewhere, if they do. Years such
 * as 1900 against a model that starts at 0 would fit, slowly, to nonsense.
 */
export function doubtOfTimes(
  first: number,
  last: number,
  { from, to, after }: SolveOptions,
): string | undefined {
  if (after !== undefined) return undefined;
  if (to !== undefined) {
    const start = from ?? 0;
    if (to <= start || first <= to) return undefined;
    return `every time lies after the model's own run, from ${start} to ${to}. The fit starts the model at ${start} all the same; set solve.from if the data count time from elsewhere.`;
  }
  const isNarrow = last > first && last - first < LEAST_SHARE * last;
  const areYears = first >= YEARS.first && last <= YEARS.last;
  if (from !== undefined || !(isNarrow || areYears)) return undefined;
  return `the times lie from ${first} to ${last}, but the model starts at 0. Set solve.from to the time of its initial values, or to 0 if that is meant.`;
}
