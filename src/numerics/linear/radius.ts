import type { Matrix } from './pattern';

const POWER_ITERATIONS = 6;

/**
 * The size of a matrix's largest eigenvalue, roughly, by a few power iterations, which unlike a
 * norm do not depend on units. The two vectors are room to work in.
 */
export function estimateRadius(
  { starts, columns, values }: Matrix,
  vector: Float64Array,
  product: Float64Array,
): number {
  const size = vector.length;
  for (let i = 0; i < size; i++) vector[i] = i % 2 === 0 ? 1 : -0.7;
  let growth = 0;
  let radius = 0;
  for (let iteration = 0; iteration < POWER_ITERATIONS; iteration++) {
    let largest = 0;
    for (let i = 0; i < size; i++) {
      let sum = 0;
      for (let k = starts[i]; k < starts[i + 1]; k++) sum += values[k] * vector[columns[k]];
      product[i] = sum;
      largest = Math.max(largest, Math.abs(sum));
    }
    if (largest === 0) return 0;
    // The mean of two, since the growth of an oscillation alternates.
    radius = Math.sqrt(growth * largest);
    growth = largest;
    for (let i = 0; i < size; i++) vector[i] = product[i] / largest;
  }
  return radius;
}
