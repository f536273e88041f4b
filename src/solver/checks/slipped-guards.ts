// Finds a guard that starts from zero at a timed event, and so has nothing to cross.
import type { Driver } from '../../numerics/driver';
import type { FlatModel } from '../flat-model';

/** The guards, each of one run, that have been warned of: the slip may come again at every tick. */
const warned = new WeakSet<object>();

/** For a guard that leaves zero in its direction: warns if a timed event has just put it there. */
export function checkSlip(model: FlatModel, event: number, driver: Driver): void {
  warnOf(model, event, driver, (schedule) => model.setsGuard?.(schedule, event));
}

/** For a sawtooth that starts again from zero: warns if its instance has just had a timed event. */
export function checkWrap(model: FlatModel, event: number, driver: Driver): void {
  warnOf(model, event, driver, (i) => model.schedules[i].owner === model.events[event].owner);
}

function warnOf(
  model: FlatModel,
  event: number,
  driver: Driver,
  isCause: (schedule: number) => boolean | undefined,
): void {
  const { label, atStart } = model.events[event];
  const guard = driver.events!.guards[event];
  if (atStart === false || warned.has(guard)) return;
  const setter = driver.takenNow().findIndex((count, i) => count > 0 && isCause(i));
  if (setter < 0) return;
  warned.add(guard);
  model.warn(
    'GUARD_NEVER_ARMED',
    `${model.schedules[setter].label} left the guard of ${label} at zero, and it moved on in its direction without firing, as for a duty of 0. Deal with that case in the timed event, and let the guard give Infinity or -Infinity on its waiting side meanwhile; { atStart: false } says that this is meant.`,
  );
}
