import type { Bounds } from './problem';
import type { Step } from './step';

/** Moves the state that begins at `start` in `values` inside the bounds. */
export function clip({ min, max }: Bounds, values: Float64Array, start = 0): void {
  for (let i = 0; i < min.length; i++) {
    if (values[start + i] < min[i]) values[start + i] = min[i];
    else if (values[start + i] > max[i]) values[start + i] = max[i];
  }
}

/** Whether the step takes a value to a bound from inside, where its rate jumps. */
export function reachesBound({ min, max }: Bounds, { y, next }: Step): boolean {
  for (let i = 0; i < y.length; i++) {
    if ((next[i] <= min[i] && y[i] > min[i]) || (next[i] >= max[i] && y[i] < max[i])) return true;
  }
  return false;
}

/**
 * For after a rejected attempt. A rate jumps to 0 at a bound, and the equations of an implicit step
 * across that jump have no solution. So a value that is about to get there is given a step that
 * ends just short, and is put on the bound once it is within its tolerance. Says whether one was.
 */
export function landOnBounds({ min, max }: Bounds, step: Step): boolean {
  const { y, slope, h, atol, rtol, shortest } = step;
  let landed = false;
  for (let i = 0; i < y.length; i++) {
    const bound = h * slope[i] < 0 ? min[i] : max[i];
    const distance = Math.abs(bound - y[i]);
    const time = distance / Math.abs(slope[i]);
    if (!(time > 0 && time < Math.abs(h))) continue;
    if (distance <= atol[i] + rtol * Math.abs(bound) || time <= 16 * shortest) {
      y[i] = bound;
      landed = true;
    } else {
      step.proposal = Math.min(step.proposal, 0.99 * time);
    }
  }
  return landed;
}
