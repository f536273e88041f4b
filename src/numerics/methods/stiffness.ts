import type { Step } from '../step';

/**
 * Whether the step's size times the model's fastest rate exceeds `limit`. The rate is estimated
 * from a second state and derivative at the step's end, as in E. Hairer and G. Wanner, "Solving
 * Ordinary Differential Equations II", section IV.2.
 */
export function exceedsRate(
  step: Step,
  other: Float64Array,
  otherSlope: Float64Array,
  limit: number,
): boolean {
  const { size, h, next, nextSlope } = step;
  let slopes = 0;
  let states = 0;
  for (let i = 0; i < size; i++) {
    const slopeGap = nextSlope[i] - otherSlope[i];
    const stateGap = next[i] - other[i];
    slopes += slopeGap * slopeGap;
    states += stateGap * stateGap;
  }
  return h * h * slopes > limit * limit * states;
}
