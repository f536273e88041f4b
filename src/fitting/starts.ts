import { stratifiedAxis } from '../automation/styles/latin-hypercube';
import { clip } from '../numerics/least-squares/problem';
import type { Unknown } from './parameters';
import type { FitPlan } from './plan';

/** Towards a side with no bound, starts lie within this factor of the present value. */
const REACH = 10;

/** The present values, and then the `starts` points of a Latin hypercube. */
export function startingPoints({ unknowns, starts, seed }: FitPlan): Float64Array[] {
  const axes = unknowns.map(({ key }) => stratifiedAxis(starts, `${seed} ${key}`));
  const spread = Array.from({ length: starts }, (_, i) =>
    Float64Array.from(unknowns, (unknown, j) => clip(valueAt(unknown, axes[j](i)), unknown)),
  );
  return [Float64Array.from(unknowns, ({ start }) => start), ...spread];
}

function valueAt({ start, min, max, log }: Unknown, fraction: number): number {
  const evenly = (low: number, high: number): number => low * (1 - fraction) + high * fraction;
  if (!log && min > -Infinity && max < Infinity) return evenly(min, max);
  // Zero has no size to go by.
  if (start === 0) return evenly(min > -Infinity ? min : -1, max < Infinity ? max : 1);
  const [near, far] = start > 0 ? [min, max] : [-max, -min];
  const low = near > 0 ? near : Math.abs(start) / REACH;
  const high = far < Infinity ? far : Math.abs(start) * REACH;
  return Math.sign(start) * Math.exp(evenly(Math.log(low), Math.log(high)));
}
