import type { Input } from '../../numerics/inputs';
import type { FlatModel } from '../flat-model';

/** Fewer values are more likely a profile that was typed in, whose last one is meant to hold. */
const LEAST_VALUES = 10;

/** Warns of measurements that cover less than half of a run, if what holds beyond them is not 0. */
export function checkSeriesCover(
  model: FlatModel,
  inputs: readonly Input[],
  from: number,
  to: number,
): void {
  const [low, high] = [Math.min(from, to), Math.max(from, to)];
  for (const {
    series: { times, values },
    timeOf,
  } of inputs) {
    const [first, last] = [timeOf(times[0]), timeOf(times.at(-1)!)];
    const before = values[0] === 0 ? 0 : Math.max(Math.min(first, high) - low, 0);
    const after = values.at(-1) === 0 ? 0 : Math.max(high - Math.max(last, low), 0);
    if (times.length < LEAST_VALUES || first > last || before + after <= (high - low) / 2) continue;
    model.warn(
      'OUTSIDE_SERIES',
      `A Timeseries has values from ${times[0]} to ${times.at(-1)}, so for most of the run it holds ${after > before ? values.at(-1) : values[0]}. Check the unit of time; if that is meant, give it a value at each end of the run.`,
    );
  }
}
