import type { Driver } from '../../numerics/driver';
import type { FlatModel } from '../flat-model';

/** For a guard that leaves zero in its direction: warns if a timed event has just put it there. */
export function checkSlip(model: FlatModel, event: number, driver: Driver): void {
  const { label, atStart } = model.events[event];
  if (atStart === false) return;
  const setter = driver
    .takenNow()
    .findIndex((count, i) => count > 0 && model.setsGuard?.(i, event));
  if (setter < 0) return;
  model.warn(
    'GUARD_NEVER_ARMED',
    `${model.schedules[setter].label} left the guard of ${label} at zero, and it moved on in its direction without firing, as for a duty of 0. Deal with that case in the timed event, and let the guard give Infinity or -Infinity on its waiting side meanwhile; { atStart: false } says that this is meant.`,
  );
}
