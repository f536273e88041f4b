import { firstNotFinite } from '../problem';

/** A sum of the state, `weights · y`, that the model never changes. */
export interface ConservationLaw {
  /** The element whose derivative follows from the others' by this law. */
  readonly element: number;
  readonly weights: Float64Array;
}

/** What is left of a row, relative to its derivative's largest value, if it was only rounding. */
const ROUNDING = 256 * Number.EPSILON;
const SCATTERED_POINTS = 4;

/**
 * Finds the linear conservation laws of `f` near `y`, such as a total mass. Each makes the Jacobian
 * singular, and picks one steady state out of a line of them.
 *
 * A law is a combination of the derivatives that vanishes at every state. So this samples them at
 * states well apart, where the test holds to rounding; a Jacobian would have half the digits.
 */
export function findConservationLaws(
  f: (y: Float64Array, out: Float64Array) => void,
  y: Float64Array,
): ConservationLaw[] {
  const { rows, magnitudes } = sampleDerivatives(f, y);
  const remaining = rows.map((samples, element) => {
    const scale = 1 / (magnitudes[element] || 1);
    const values = samples.map((value) => value * scale);
    const weights = new Float64Array(y.length).with(element, scale);
    return { element, values, weights, peak: indexOfLargest(values) };
  });
  const height = ({ values, peak }: (typeof remaining)[number]): number => Math.abs(values[peak]);

  // Elimination with complete pivoting, without which rounding could grow to hide a law.
  let leastPivot = 1;
  while (remaining.length > 0) {
    const pivot = remaining.reduce((best, row) => (height(row) > height(best) ? row : best));
    if (height(pivot) <= ROUNDING) break;
    leastPivot = Math.min(leastPivot, height(pivot));
    remaining.splice(remaining.indexOf(pivot), 1);
    for (const row of remaining) {
      const multiple = row.values[pivot.peak] / pivot.values[pivot.peak];
      if (multiple === 0) continue;
      subtract(row.values, multiple, pivot.values);
      subtract(row.weights, multiple, pivot.weights);
      row.values[pivot.peak] = 0;
      row.peak = indexOfLargest(row.values);
    }
  }
  return remaining.map(({ element, weights }) => ({
    element,
    weights: weights.map((weight, i) => {
      const doubt = (ROUNDING / leastPivot) * (magnitudes[element] / (magnitudes[i] || 1));
      return simplest(weight / weights[element], doubt);
    }),
  }));
}

/**
 * A row per derivative: how it changes with each element in turn, which is mostly by nothing and
 * keeps the elimination cheap, and then its values at a few scattered states.
 */
function sampleDerivatives(
  f: (y: Float64Array, out: Float64Array) => void,
  y: Float64Array,
): { rows: Float64Array[]; magnitudes: Float64Array } {
  const rows = Array.from(y, () => new Float64Array(y.length + SCATTERED_POINTS));
  const magnitudes = new Float64Array(y.length);
  const values = new Float64Array(y.length);
  const record = (column: number, state: Float64Array, base?: Float64Array): void => {
    f(state, values);
    if (firstNotFinite(values) >= 0 || (base && firstNotFinite(base) >= 0)) return;
    values.forEach((value, i) => {
      rows[i][column] = value - (base?.[i] ?? 0);
      magnitudes[i] = Math.max(magnitudes[i], Math.abs(value));
    });
  };

  // Towards zero without reaching it, which keeps amounts positive and fractions below 1.
  let draws = 0;
  const scatter = (value: number): number =>
    (value || 0.1) * (0.5 + 0.4 * ((++draws * draws * Math.SQRT2) % 1));
  const centre = y.map(scatter);
  record(y.length, centre);
  const base = values.slice();
  for (let j = 0; j < y.length; j++) record(j, centre.with(j, scatter(centre[j])), base);
  for (let k = 1; k < SCATTERED_POINTS; k++) record(y.length + k, k === 1 ? y : y.map(scatter));
  return { rows, magnitudes };
}

/** Fast reactions blur the weights of slow ones, but most are simple fractions, such as 1 or 2/3. */
function simplest(weight: number, doubt: number): number {
  const fraction = Math.round(weight * 60) / 60;
  return Math.abs(weight - fraction) <= Math.min(doubt, 1e-3 * Math.abs(weight))
    ? fraction
    : weight;
}

function subtract(target: Float64Array, multiple: number, source: Float64Array): void {
  for (let j = 0; j < target.length; j++) target[j] -= multiple * source[j];
}

export function indexOfLargest(values: Float64Array): number {
  let best = 0;
  for (let j = 1; j < values.length; j++) {
    if (Math.abs(values[j]) > Math.abs(values[best])) best = j;
  }
  return best;
}
