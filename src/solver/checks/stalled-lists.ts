// Finds a guard that walks through a list of times, and has stuck at one that repeats or goes back.
import type { FlatModel, Point } from '../flat-model';

export class StalledLists {
  /** For each event whose last firing moved its own guard on to the next entry: when that was. */
  readonly #movedOn = new Map<number, number>();

  constructor(private readonly model: FlatModel) {}

  /** Fires an event, and notes whether it has counted on something that its guard reads. */
  fire(event: number, t: number, y: Float64Array): void {
    const { model } = this;
    const { direction, readCounts } = model.events[event];
    if (direction === 'both' || !readCounts) return model.fire(event, t, y);
    model.load(y);
    const before = readCounts(t);
    model.fire(event, t, y);
    const counted = [...readCounts(t)].some(([key, n]) => Math.abs(n - before.get(key)!) === 1);
    if (counted) this.#movedOn.set(event, t);
    else this.#movedOn.delete(event);
  }

  /** Warns if the guard of `event`, which has not waited since its last firing, is such a one. */
  check(event: number, { t, y }: Point): void {
    const { model } = this;
    const fired = this.#movedOn.get(event);
    if (fired === undefined) return;
    const [then, now] = [fired, t].map((time) => {
      const values = new Float64Array(model.events.length);
      model.readGuards(time, y, values);
      return values[event];
    });
    if (!(Math.abs(now) > Math.abs(then))) return;
    model.warn(
      'GUARD_NEVER_ARMED',
      `${model.events[event].label} moved its guard on to a time that was not ahead, as in a list of times that repeat or go back, and never fired again. For known times use @at, which takes them in any order; { atStart: false } says that this is meant.`,
    );
  }
}
