import type { Step } from '../step';

/**
 * Sets `stiffness` to the step's size times the model's fastest rate. The rate is estimated from a
 * second state and derivative at the step's end, as in E. Hairer and G. Wanner, "Solving Ordinary
 * Differential Equations II", section IV.2.
 */
export function measureStiffness(step: Step, other: Float64Array, otherSlope: Float64Array): void {
  const { size, h, next, nextSlope } = step;
  let slopes = 0;
  let states = 0;
  for (let i = 0; i < size; i++) {
    const slopeGap = nextSlope[i] - otherSlope[i];
    const stateGap = next[i] - other[i];
    slopes += slopeGap * slopeGap;
    states += stateGap * stateGap;
  }
  step.stiffness = states > 0 ? Math.abs(h) * Math.sqrt(slopes / states) : 0;
}

/**
 * After `measureStiffness`, whether it has met a decay, by one more evaluation along the gap in the
 * derivatives. An oscillation would have turned the gap in the states round by then.
 */
export function isDecay(
  step: Step,
  other: Float64Array,
  otherSlope: Float64Array,
  state: Float64Array,
  slope: Float64Array,
): boolean {
  const { size, h, next, nextSlope, stiffness } = step;
  for (let i = 0; i < size; i++)
    state[i] = next[i] + (h / stiffness) * (nextSlope[i] - otherSlope[i]);
  step.evaluate(1, state, slope);
  let agreement = 0;
  for (let i = 0; i < size; i++) agreement += h * (slope[i] - nextSlope[i]) * (next[i] - other[i]);
  measureStiffness(step, state, slope);
  return agreement > 0;
}
