import type { Step } from '../step';
import { findDeparture } from './departure';

/** The look ahead is at most this part of the way to the goal, and its inverse in tolerances. */
const NEAR = 1e-3;

/**
 * Whether a guard that an event has just switched on is at zero, to within the tolerance of the
 * state, and is about to move to `side`: as the slip of a clutch is, where that breaks away.
 */
export function turnsBack(
  guard: (t: number, y: Float64Array) => number,
  side: number,
  step: Step,
  { from, to, goal }: { from: number; to: number; goal: number },
): boolean {
  const { t, y, atol, rtol } = step;
  const tolerance = y.map((value, i) => atol[i] + rtol * Math.abs(value));
  const value = guard(t, y);
  // A whole number may be a switch or an index. Unlike weights keep the errors from cancelling.
  const blurred = y.map((x, i) => (x % 1 ? x + Math.cos(2 * i) * tolerance[i] : x));
  if (!(Math.abs(value / (guard(t, blurred) - value)) <= 1 || value === 0)) return false;

  const timeAt = (h: number): number => (t === to ? t : t + h);
  const slopeAt = (h: number, state: Float64Array): Float64Array => {
    const slope = step.vector();
    step.rhs(timeAt(h), state, slope);
    for (const i of step.problem.algebraic ?? []) slope[i] = 0;
    return slope;
  };
  const moved = (h: number, slope: Float64Array): Float64Array => y.map((x, i) => x + h * slope[i]);
  const first = slopeAt(0, y);
  const longest = first.reduce(
    (least, rate, i) => Math.min(least, tolerance[i] / Math.abs(NEAR * rate)),
    NEAR * Math.abs(goal - t || step.h || 1),
  );
  // The midpoint rule, since a guard may leave zero from rest.
  const change = (elapsed: number): number => {
    const h = to < from ? -elapsed : elapsed;
    return guard(timeAt(h), moved(h, slopeAt(h / 2, moved(h / 2, first)))) - value;
  };
  return findDeparture(change, longest, NEAR ** 2 * longest).side === side;
}
