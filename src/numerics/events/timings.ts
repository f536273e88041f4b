// The two ways to give the times of a schedule.
import { roundingAt } from './instant';

/** The times of one schedule in rising order, and how far the run has got through them. */
export interface Series {
  readonly length: number;
  /** Infinite before the first entry and after the last. */
  timeAt(position: number): number;
  /** The index that the schedule itself gives to that entry. */
  indexAt(position: number): number;
  position: number;
}

export interface Timing {
  series(): Series;
  /** Its first finite time, and its last or the limit to it. Both are undefined if it has none. */
  range(): number[];
  /** About how many entries lie from `low` to `high`, and never fewer. */
  mostEntries(low: number, high: number): number;
  /** Whether it asks for a time from `low` to `high` that an earlier reading of it did not. */
  addsTo(before: this, low: number, high: number): boolean;
}

/** Finite times in any order. */
export class Listed implements Timing {
  constructor(readonly times: Float64Array) {}

  series(): Series {
    const { times } = this;
    const order = Array.from(times.keys()).sort((a, b) => times[a] - times[b]);
    const { length } = order;
    return {
      length,
      timeAt: (k) => (k < 0 ? -Infinity : k < length ? times[order[k]] : Infinity),
      indexAt: (k) => order[k],
      position: 0,
    };
  }

  range(): number[] {
    const times = this.times.filter((t) => Math.abs(t) < Number.MAX_VALUE).sort();
    return [times[0], times[times.length - 1]];
  }

  mostEntries(): number {
    return this.times.length;
  }

  addsTo({ times: old }: this, low: number, high: number): boolean {
    if (this.times.every((t, i) => t === old[i])) return false;
    const known = new Set(old);
    return this.times.some((t) => t >= low && t <= high && !known.has(t));
  }
}

/** The times `offset + index * period` up to `until`. */
export class Periodic implements Timing {
  constructor(
    readonly period: number,
    readonly offset: number,
    readonly until: number,
  ) {}

  series(): Series {
    const { period, offset, until } = this;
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

  range(): number[] {
    return [this.offset, this.until];
  }

  mostEntries(low: number, high: number): number {
    const span = Math.min(high, this.until) - Math.max(low, this.offset);
    return Math.max(Math.ceil(span / this.period), 0) + 1;
  }

  addsTo({ period, offset, until }: this, _low: number, high: number): boolean {
    return (
      this.period !== period ||
      this.offset !== offset ||
      Math.min(this.until, high) !== Math.min(until, high)
    );
  }
}

/** The first whole number below `limit` that fails `test`, which all lower ones pass. */
export function countWhile(limit: number, test: (k: number) => boolean): number {
  let [low, high] = [0, limit];
  while (low < high) {
    const middle = low + Math.floor((high - low) / 2);
    if (test(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}
