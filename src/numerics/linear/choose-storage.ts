import { MOST_NUMBERS } from '../problem';
import { bandStorage } from './band/band-storage';
import type { Cost, Storage } from './factors';
import type { Pattern } from './pattern';
import { sparseStorage } from './sparse/sparse-storage';

/** How many right-hand sides one factoring serves, as a rule. */
const SOLVES_PER_FACTORING = 10;
/** The analysis of a sparse pattern costs at least this for each entry, and this in all. */
const ANALYSIS_PER_ENTRY = 100;
const LEAST_ANALYSIS = 100_000;

/** The dense, banded or sparse storage that costs least. Undefined if none fits in memory. */
export function chooseStorage(pattern: Pattern): Storage | undefined {
  const entries = pattern.columns.length;
  const band = bandStorage(pattern);
  const plain = work(band.realCost) <= ANALYSIS_PER_ENTRY * entries + LEAST_ANALYSIS;
  const sparse = plain || 16 * entries > MOST_NUMBERS ? undefined : sparseStorage(pattern);
  const candidates = (sparse ? [band, sparse] : [band]).filter(({ realCost }) =>
    fits(pattern, realCost),
  );
  if (candidates.length === 0) return undefined;
  const [{ real, realCost }] = candidates.sort((a, b) => work(a.realCost) - work(b.realCost));
  const [{ complex, complexCost }] = candidates.sort(
    (a, b) => work(a.complexCost) - work(b.complexCost),
  );
  return { real, realCost, complex, complexCost };
}

/** Whether a matrix and these factors of it stay within the limit of memory. */
export function fits({ columns }: Pattern, ...costs: Cost[]): boolean {
  return costs.reduce((sum, { numbers }) => sum + numbers, columns.length) <= MOST_NUMBERS;
}

function work({ factor, solve }: Cost): number {
  return factor + SOLVES_PER_FACTORING * solve;
}
