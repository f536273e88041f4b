// Follows each guard that walks through a list of times, which may repeat or go back.
import type { FlatModel, Point } from '../flat-model';

export class StalledLists {
  /** For each event whose last firing moved its own guard on to the next entry: when that was. */
  readonly #movedOn = new Map<number, number>();
  /** The events whose last firing took entries off a list that their guard reads. */
  readonly queues = new Set<number>();
  readonly #warned = new Set<unknown>();

  constructor(private readonly model: FlatModel) {}

  /** Fires an event, and notes whether it has counted on something that its guard reads. */
  fire(event: number, t: number, y: Float64Array): void {
    const { model, queues } = this;
    const { direction, takesTime, readFields } = model.events[event];
    if (!takesTime) return model.fire(event, t, y);
    model.load(y);
    const before = readFields!(t);
    const lists = [...before].filter(([, value]) => Array.isArray(value));
    const lengths = lists.map(([, list]) => (list as unknown[]).length);
    model.fire(event, t, y);
    const after = readFields!(t);
    const shrunk = lists.some(([key], i) => (after.get(key) as unknown[])?.length < lengths[i]);
    const counted = [...after].some(([key, n]) => isNext(n, before.get(key)));
    if (shrunk) queues.add(event);
    else queues.delete(event);
    if (shrunk || (counted && direction !== 'both')) this.#movedOn.set(event, t);
    else this.#movedOn.delete(event);
  }

  /**
   * Warns, once for a class, of each such guard that has only moved away from zero since. Until the
   * run is `over`, that is certain only of one that keeps pace with the time.
   */
  check({ t, y }: Point, guards: readonly { armed: boolean }[], over: boolean): void {
    const { model } = this;
    for (const [event, fired] of this.#movedOn) {
      const { label, code, direction, atStart } = model.events[event];
      const waits = guards[event].armed && direction !== 'both';
      if (waits || t === fired || atStart === false || this.#warned.has(code)) continue;
      const [then, now] = [fired, t].map((time) => {
        const values = new Float64Array(guards.length);
        model.readGuards(time, y, values);
        return values[event];
      });
      const pace = (Math.abs(now) - Math.abs(then)) / Math.abs(t - fired);
      // Each frame of a live run would read all guards again for one that has a time to wait for.
      if (direction === 'both' && !(pace > 0)) this.#movedOn.delete(event);
      if (!(over ? pace > 0 : Math.abs(pace - 1) < 1e-6)) continue;
      this.#warned.add(code);
      model.warn(
        'GUARD_NEVER_ARMED',
        `At t = ${fired}, ${label} moved its guard on to a time that was not ahead, and is stuck there. Let it handle all entries that are due, or for known times use @at; { atStart: false } says that this is meant.`,
      );
    }
  }
}

function isNext(a: unknown, b: unknown): boolean {
  return typeof a === 'number' && typeof b === 'number' && Math.abs(a - b) === 1;
}
