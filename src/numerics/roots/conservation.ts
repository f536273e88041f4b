import { firstNotFinite } from '../problem';

/** A sum of the state, `weights · y`, that the model never changes. */
export interface ConservationLaw {
  /** The element whose derivative follows from the others' by this law. */
  readonly element: number;
  readonly weights: Float64Array;
}

/** What is left of a row, relative to all that went into it, if it was only rounding. */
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
  const laws: ConservationLaw[] = [];
  const basis: { element: number; column: number; weights: Float64Array }[] = [];
  rows.forEach((row, element) => {
    const weights = new Float64Array(y.length);
    weights[element] = 1;
    for (const other of basis) {
      if (row[other.column] === 0) continue;
      const multiple = row[other.column] / rows[other.element][other.column];
      subtract(row, multiple, rows[other.element]);
      subtract(weights, multiple, other.weights);
      row[other.column] = 0;
      const carried = Math.abs(multiple) * magnitudes[other.element];
      magnitudes[element] = Math.max(magnitudes[element], carried);
    }
    const column = indexOfLargest(row);
    if (Math.abs(row[column]) > ROUNDING * magnitudes[element]) {
      basis.push({ element, column, weights });
    } else {
      laws.push({ element, weights });
    }
  });
  return laws;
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
