import {
  annuls,
  findNullSpace,
  indexOfLargest,
  type NullVector,
  subtract,
} from '../linear/null-space';
import type { System } from '../linear/jacobian/neighbourhood';
import { buildPattern, type Matrix, type Pattern, rowOf, transpose } from '../linear/pattern';
import { type Samples, sampleRates } from './samples';

/** A sum of some elements, each times its weight, that the model keeps as it is at `origin`. */
export interface ConservationLaw {
  /** The element whose derivative follows from the others' by this law. */
  readonly element: number;
  readonly elements: readonly number[];
  readonly weights: readonly number[];
  readonly origin: Float64Array;
}

/** What is left of a sum of rates, relative to their largest values, if it was only rounding. */
const ROUNDING = 256 * Number.EPSILON;

/**
 * Finds the linear conservation laws of a system near `y`, such as a total mass. Each makes the
 * Jacobian singular, and picks one steady state out of a line of them.
 *
 * A law is a combination of the derivatives that vanishes at every state. So this samples them at
 * states well apart, where the test holds to rounding; a Jacobian would have half the digits.
 */
export function findConservationLaws(
  system: System,
  y: Float64Array,
  origin: Float64Array,
): ConservationLaw[] {
  const samples = sampleRates(system, y);
  const { changes, magnitudes } = samples;
  const byColumn = transpose(changes);
  const algebraic = new Set(system.algebraic);
  const local = new Int32Array(y.length);

  return connectedParts(samples, byColumn).flatMap((part) => {
    part.forEach((element, index) => (local[element] = index));
    const values: number[] = [];
    const pattern = buildPattern(part.length, (index, add) => {
      for (let k = byColumn.starts[part[index]]; k < byColumn.starts[part[index] + 1]; k++) {
        const row = byColumn.columns[k];
        if (part[local[row]] !== row) continue;
        add(local[row]);
        values.push(changes.values[byColumn.entries[k]] / (magnitudes[row] || 1));
      }
    });
    const matrix = { ...pattern, values: Float64Array.from(values) };
    const scales = Float64Array.from(part, (element) => magnitudes[element] || 1);
    const scattered = samples.scattered.map((rates) =>
      scales.map((scale, i) => rates[part[i]] / scale),
    );

    return scattered.reduce(vanishingOn, findNullSpace(matrix, ROUNDING)).flatMap((vector) => {
      const weights = weightsOf(vector, scales, matrix);
      // A residual may be part of a law, but its variable is no part of the sum.
      const kept = [...part.keys()].filter((i) => weights[i] !== 0 && !algebraic.has(part[i]));
      const pivot = kept.includes(vector.pivot) ? [] : [vector.pivot];
      const law = {
        element: part[vector.pivot],
        elements: [...kept, ...pivot].map((i) => part[i]),
        weights: [...kept.map((i) => weights[i]), ...pivot.map(() => 0)],
        origin,
      };
      return kept.length > 0 ? [law] : [];
    });
  });
}

/** The sets of moving elements that depend on each other. No law needs to span two. */
function connectedParts({ changes, moving }: Samples, byColumn: Pattern): number[][] {
  const left = moving.slice();
  const parts: number[][] = [];
  for (let first = 0; first < left.length; first++) {
    if (left[first] === 0) continue;
    const part = [first];
    left[first] = 0;
    const reach = (other: number): void => {
      if (left[other] === 1) part.push(other);
      left[other] = 0;
    };
    for (const element of part) {
      rowOf(changes, element).forEach(reach);
      rowOf(byColumn, element).forEach(reach);
    }
    parts.push(part.sort((a, b) => a - b));
  }
  return parts;
}

/** The combinations of a basis that also cancel these rates. */
function vanishingOn(basis: NullVector[], rates: Float64Array): NullVector[] {
  const sums = Float64Array.from(basis, ({ values }) =>
    values.reduce((sum, weight, i) => sum + weight * rates[i], 0),
  );
  const worst = indexOfLargest(sums);
  if (!(Math.abs(sums[worst]) > 1e-9 * rates.length)) return basis;
  const rest = basis.filter((_, index) => index !== worst);
  basis.forEach(({ values }, index) => {
    if (index !== worst) subtract(values, sums[index] / sums[worst], basis[worst].values);
  });
  return rest;
}

/** Fast reactions blur the weights of slow ones, but most are simple fractions, such as 1 or 2/3. */
function weightsOf(
  { pivot, values }: NullVector,
  scales: Float64Array,
  matrix: Matrix,
): Float64Array {
  const found = values.map((value, i) => (value * scales[pivot]) / scales[i]);
  const simple = found.map((weight, i) => {
    const fraction = Math.round(weight * 60) / 60;
    const near = Math.abs(weight - fraction) <= 1e-3 * Math.abs(weight);
    return near ? fraction : Math.abs(values[i]) < 1e-9 ? 0 : weight;
  });
  const scaled = simple.map((weight, i) => (weight * scales[i]) / scales[pivot]);
  return annuls(matrix, scaled, ROUNDING) ? simple : found;
}
