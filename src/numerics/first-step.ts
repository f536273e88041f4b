import { type Step, TINY } from './step';

/** The size to try when the model gives no hint of its time scale. */
const BLIND_SIZE = 1e-6;

/**
 * Proposes a first step from the first two derivatives, as in E. Hairer, S. P. Nørsett and
 * G. Wanner, "Solving Ordinary Differential Equations I", section II.4. A proposal that
 * stands from before a restart is kept.
 *
 * @param reach The signed time that the step may cover at most.
 */
export function proposeFirstStep(step: Step, errorPower: number, reach: number): void {
  if (step.proposal > 0) return;
  const { size, y, slope, next, nextSlope } = step;
  const state = scaledNorm(step, y);
  const rate = scaledNorm(step, slope);
  const guess = state > 1e-5 && rate > 1e-5 ? (0.01 * state) / rate : BLIND_SIZE;
  const trial = Math.min(Math.max(guess || 0, step.shortest), Math.abs(reach));

  step.h = Math.sign(reach) * trial;
  for (let i = 0; i < size; i++) next[i] = y[i] + step.h * slope[i];
  step.evaluate(1, next, nextSlope);
  for (let i = 0; i < size; i++) nextSlope[i] -= slope[i];
  const fastest = Math.max(rate, scaledNorm(step, nextSlope) / trial);

  const fitting = fastest > 1e-15 ? (0.01 / fastest) ** (1 / errorPower) : trial;
  step.proposal = Math.max(Math.min(100 * trial, fitting), 100 * step.shortest);
}

function scaledNorm({ size, rtol, atol, y }: Step, values: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < size; i++) {
    const scale = atol[i] + rtol * Math.abs(y[i]);
    // An element at 0 with no absolute tolerance has no scale yet.
    if (scale > TINY) sum += (values[i] / scale) ** 2;
  }
  return Math.sqrt(sum / Math.max(size, 1));
}
