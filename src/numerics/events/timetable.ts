import { roundingAt } from './instant';
import { countWhile, type Series, type Timing } from './timings';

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
    this.series = timings.map((timing) => timing.series());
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
