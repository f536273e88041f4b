import type { Matrix } from './pattern';

const POWER_ITERATIONS = 6;

/** What is known of a matrix's largest eigenvalue. */
export interface FastestMode {
  /** Its size, roughly. */
  rate: number;
  /** Whether it is nearer to the imaginary axis than to the real one. */
  oscillates: boolean;
}

/**
 * Estimates it by a few power iterations, which unlike a norm do not depend on units. The three
 * vectors are room to work in.
 */
export function estimateFastestMode(
  { starts, columns, values }: Matrix,
  vector: Float64Array,
  product: Float64Array,
  earlier: Float64Array,
  mode: FastestMode,
): void {
  const size = vector.length;
  for (let i = 0; i < size; i++) vector[i] = i % 2 === 0 ? 1 : -0.7;
  for (let iteration = 0, growth = 0; iteration < POWER_ITERATIONS; iteration++) {
    let largest = 0;
    let agreement = 0;
    for (let i = 0; i < size; i++) {
      let sum = 0;
      for (let k = starts[i]; k < starts[i + 1]; k++) sum += values[k] * vector[columns[k]];
      product[i] = sum;
      largest = Math.max(largest, Math.abs(sum));
      agreement += sum * earlier[i];
    }
    // Two products make half a turn of an oscillation, whose growth alternates between them.
    mode.rate = Math.sqrt(growth * largest);
    mode.oscillates = agreement < 0;
    if (largest === 0) return;
    growth = largest;
    for (let i = 0; i < size; i++) {
      earlier[i] = vector[i];
      vector[i] = product[i] / largest;
    }
  }
}
