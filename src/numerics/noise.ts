import type { Step } from './step';

/** The spacing of the samples, as a part of each value and of the step. */
const SPACING = 1e-7;
const SAMPLES = 5;
/** An attempt whose error is below this many tolerances has not been far too long. */
const NEARLY_GOOD = 100;
/** Steps of this part of the run would never get to its end. */
const STALLED = 1e-7;
/** The weights of two third differences over the samples. */
const DIFFERENCES = [
  [-1, 3, -3, 1, 0],
  [0, -1, 3, -3, 1],
];

/**
 * The rounding noise in each rate at the start of the step. The idea is that of J. J. Moré and
 * S. M. Wild, "Estimating computational noise", SIAM Journal on Scientific Computing 33 (2011): high
 * differences of close samples leave nothing of a smooth function but its noise.
 */
export function noiseOfRates(step: Step, span: number): Float64Array {
  // Noise is everywhere, while a jump or a kink lies among only one of two sets of samples.
  const inBoth = (measure: (step: Step, skipped: number) => Float64Array): Float64Array => {
    const further = measure(step, SAMPLES);
    return measure(step, 0).map((noise, i) => Math.min(noise, further[i]));
  };
  const close = inBoth(closeRoughness);
  if (!(step.errorNorm < NEARLY_GOOD && Math.abs(step.h) < STALLED * span)) return close;
  return inBoth(wholeRoughness).map((noise, i) => Math.max(noise, close[i]));
}

/** How far that noise moves each of `elements` in a step of the length `h`. */
export function noiseOfValues(
  step: Step,
  ofRates: Float64Array,
  elements: readonly number[],
  h: number,
): Float64Array {
  const noise = step.vector();
  const accumulate = (rates: Float64Array): void => {
    for (const i of elements) noise[i] = h * rates[i] || 0;
    // A stiff element forgets its noise long before the step ends.
    const damping = response(step, noise);
    for (const i of elements) noise[i] /= 1 + (h * damping[i]) / noise[i] || 1;
  };
  accumulate(ofRates);
  // Some elements add up the noise of others.
  accumulate(response(step, noise).map((passedOn, i) => Math.max(passedOn, ofRates[i])));
  return noise;
}

function closeRoughness(step: Step, skipped: number): Float64Array {
  const { y, slope } = step;
  const algebraic = new Set(step.problem.algebraic);
  // An element with no rate may be a switch, of which the model must see no other value.
  const still = (i: number): boolean => slope[i] === 0 && !algebraic.has(i);
  return roughness(step, (k, rates) => {
    const part = (skipped + k + 1) * SPACING;
    step.evaluate(
      part,
      y.map((value, i) => (still(i) ? value : value * (1 + part / (i + 1)))),
      rates,
    );
  });
}

/**
 * Rounding in a function of time alone may be stairs that are wider than close samples. It shows as
 * a rate that is as rough as it is large, over a step that a real signal would have made hopeless.
 */
function wholeRoughness(step: Step, skipped: number): Float64Array {
  const largest = step.vector();
  const found = roughness(step, (k, rates) => {
    step.evaluate((skipped + k + 1) / (2 * SAMPLES), step.y, rates);
    rates.forEach((rate, i) => (largest[i] = Math.max(largest[i], Math.abs(rate))));
  });
  return found.map((noise, i) => (noise >= largest[i] ? noise : 0));
}

function roughness(step: Step, sample: (k: number, rates: Float64Array) => void): Float64Array {
  const rates = step.vector();
  const sums = DIFFERENCES.map(() => step.vector());
  for (let k = 0; k < SAMPLES; k++) {
    sample(k, rates);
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
