import { roundingAt } from './instant';

/** Finite times in any order, or the times `offset + index * period` up to `until`. */
export type Timing =
  | { readonly times: Float64Array }
  | { readonly period: number; readonly offset: number; readonly until: number };

/** The times of one schedule in rising order, and how far the run has got through them. */
interface Series {
  readonly length: number;
  /** Infinite before the first entry and after the last. */
  timeAt(position: number): number;
  /** The index that the schedule itself gives to that entry. */
  indexAt(position: number): number;
  position: number;
}

/** Hands out the entries of all schedules instant by instant, in the order of the run. */
export class Timetable {
  /** The time of the nearest entry ahead, and of the nearest behind. Infinite if there is none. */
  next = 0;
  private last = 0;
  private readonly series: Series[];

  constructor(
    timings: readonly Timing[],
    private readonly direction: 1 | -1,
    private readonly origin: number,
  ) {
    this.series = timings.map((timing) =>
      'times' in timing ? listed(timing.times) : periodic(timing),
    );
  }

  /** Passes over the entries before the instant `t`. */
  skipTo(t: number): void {
    const { direction } = this;
    const reach = roundingAt(t, this.origin);
    const isPassed = (time: number): boolean => direction * (t - time) > reach;
    for (const series of this.series) {
      const below = countWhile(series.length, (k) => isPassed(series.timeAt(k)) === direction > 0);
      series.position = direction > 0 ? below : below - 1;
    }
    this.look();
  }

  /** Whether an entry belongs to the instant `t`, be it taken or not. */
  touches(t: number): boolean {
    return Math.min(Math.abs(this.next - t), Math.abs(this.last - t)) <= roundingAt(t, this.origin);
  }

  /** Takes the entries of the instant `t` off the table: by schedule, and then by index. */
  take(t: number): [schedule: number, index: number][] {
    const due: [number, number][] = [];
    const { direction } = this;
    const reach = roundingAt(t, this.origin);
    this.series.forEach((series, schedule) => {
      while (direction * (series.timeAt(series.position) - t) <= reach) {
        due.push([schedule, series.indexAt(series.position)]);
        series.position += direction;
      }
    });
    if (due.length > 1) due.sort((a, b) => a[0] - b[0] || a[1] - b[1]);
    this.look();
    return due;
  }

  private look(): void {
    const { direction } = this;
    let [next, last] = [Infinity, -Infinity];
    for (const series of this.series) {
      next = Math.min(next, direction * series.timeAt(series.position));
      last = Math.max(last, direction * series.timeAt(series.position - direction));
    }
    this.next = direction * next;
    this.last = direction * last;
  }
}

/** About how many entries lie between two times, and never fewer. */
export function mostEntries(timing: Timing, from: number, to: number): number {
  if ('times' in timing) return timing.times.length;
  const first = Math.max(Math.min(from, to), timing.offset);
  const last = Math.min(Math.max(from, to), timing.until);
  return Math.max(Math.ceil((last - first) / timing.period), 0) + 1;
}

function listed(times: Float64Array): Series {
  const order = Array.from(times.keys()).sort((a, b) => times[a] - times[b]);
  const { length } = order;
  return {
    length,
    timeAt: (k) => (k < 0 ? -Infinity : k < length ? times[order[k]] : Infinity),
    indexAt: (k) => order[k],
    position: 0,
  };
}

function periodic({ period, offset, until }: Extract<Timing, { period: number }>): Series {
  const end = until + roundingAt(until, offset);
  const length = countWhile(Number.MAX_SAFE_INTEGER, (k) => offset + k * period <= end);
  // From a negative offset, the tick at 0 would be off by more than any rounding of 0 itself.
  const residue = 4 * Number.EPSILON * Math.abs(offset);
  return {
    length,
    timeAt(k) {
      if (k < 0 || k >= length) return k < 0 ? -Infinity : Infinity;
      const t = offset + k * period;
      return Math.abs(t) < residue ? 0 : t;
    },
    indexAt: (k) => k,
    position: 0,
  };
}

/** The first whole number below `limit` that fails `test`, which all lower ones pass. */
function countWhile(limit: number, test: (k: number) => boolean): number {
  let [low, high] = [0, limit];
  while (low < high) {
    const middle = low + Math.floor((high - low) / 2);
    if (test(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}
