import type { Step } from './step';

/** The spacing of the samples, as a part of each value and of the step. */
const SPACING = 1e-7;
/** The weights of two third differences over five samples. */
const DIFFERENCES = [
  [-1, 3, -3, 1, 0],
  [0, -1, 3, -3, 1],
];

/**
 * How much rounding in the model moves each of `elements` in the step in hand. The idea is that of
 * J. J. Moré and S. M. Wild, "Estimating computational noise", SIAM Journal on Scientific Computing
 * 33 (2011): high differences of close samples leave nothing of a smooth function but its noise.
 */
export function measureNoise(step: Step, elements: readonly number[]): Float64Array {
  const h = Math.abs(step.h);
  const ofRates = roughness(step);
  const ofValues = step.vector();
  // The second pass finds the elements that add up the noise of others.
  for (let pass = 0; pass < 2; pass++) {
    for (const i of elements) ofValues[i] = h * ofRates[i] || 0;
    // A stiff element forgets its noise long before the step ends.
    const damping = response(step, ofValues);
    for (const i of elements) ofValues[i] /= 1 + (h * damping[i]) / ofValues[i] || 1;
    if (pass > 0) break;
    const passedOn = response(step, ofValues);
    for (const i of elements) ofRates[i] = Math.max(ofRates[i], passedOn[i]);
  }
  return ofValues;
}

function roughness(step: Step): Float64Array {
  const { size, y, slope } = step;
  const [state, rates] = [step.vector(), step.vector()];
  const sums = DIFFERENCES.map(() => step.vector());
  for (let k = 0; k < DIFFERENCES[0].length; k++) {
    const part = (k + 1) * SPACING;
    // An element with no rate may be a switch, of which the model must see no other value.
    for (let i = 0; i < size; i++) state[i] = slope[i] === 0 ? y[i] : y[i] * (1 + part / (i + 1));
    step.evaluate(part, state, rates);
    sums.forEach((sum, j) => rates.forEach((rate, i) => (sum[i] += DIFFERENCES[j][k] * rate)));
  }
  return sums[0].map((first, i) => Math.max(Math.abs(first), Math.abs(sums[1][i])));
}

/** How much each rate changes when the values move away from zero by `shifts`. */
function response(step: Step, shifts: Float64Array): Float64Array {
  const rates = step.vector();
  const state = step.y.map((value, i) => (value < 0 ? value - shifts[i] : value + shifts[i]));
  step.evaluate(0, state, rates);
  return rates.map((rate, i) => Math.abs(rate - step.slope[i]));
}
