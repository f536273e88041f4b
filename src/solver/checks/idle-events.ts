// Finds events that their author expects to fire, and that never could.
import type { Integration } from '../solve/integration';

/** Warns of each guard that started at or past zero, and never came to the side where it waits. */
export function checkGuardsArmed({ model, driver, lists }: Integration): void {
  if (driver.steps === 0 || !driver.events) return;
  const { guards } = driver.events;
  const active = new Set(model.events.filter((_, i) => guards[i].fired).map(({ owner }) => owner));
  guards.forEach(({ armed, fired }, i) => {
    const { label, direction, atStart, owner, stop } = model.events[i];
    if (armed || direction === 'both' || atStart === false) return;
    if (fired) return lists.check(i, driver.step);
    // Of two guards that switch one thing, one may rightly start past zero and stay there.
    if (atStart || (active.has(owner) && !stop)) return;
    const [past, waiting] = direction === 'rising' ? ['above', 'below'] : ['below', 'above'];
    model.warn(
      'GUARD_NEVER_ARMED',
      `${label} never fired: its guard must be ${direction} through zero, but started at or ${past} zero and was never ${waiting}. For known times use @at or @every. To fire at the start too, give @when { atStart: true }; { atStart: false } says that this is meant.`,
    );
  });
}

/** Warns of each schedule that events have moved, to no effect. Says whether there was one. */
export function checkSchedulesKept({ model, plan, driver, timings }: Integration): boolean {
  if (timings.length === 0) return false;
  const { t, y, slope } = driver.step;
  const [low, high] = [Math.min(plan.from, t), Math.max(plan.from, t)];
  // Times may rightly come from the initial value of a variable that has moved on since.
  model.load(y.map((value, i) => (slope[i] === 0 ? value : plan.initialValues[i])));
  const moved = model.schedules.filter(({ readTiming }, i) => {
    try {
      const now = readTiming();
      // Times that are drawn at random differ at every reading.
      return now.addsTo(timings[i], low, high) && !readTiming().addsTo(now, low, high);
    } catch {
      return false;
    }
  });
  model.load(y);
  for (const { label } of moved) {
    model.warn(
      'SCHEDULE_CHANGED',
      `An event changed the times of ${label}, but they are read only at the start of a run. Give all of them at once, or for a time that events decide, use @when with a guard such as t - this.next.`,
    );
  }
  return moved.length > 0;
}
