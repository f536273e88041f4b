// Finds events that their author expects to fire, and that never could.
import type { FlatEvent } from '../flat-model';
import type { Integration } from '../solve/integration';

/** Warns of each guard that started at or past zero, and never came to the side where it waits. */
export function checkGuardsArmed({ model, driver, lists }: Integration): void {
  if (driver.steps === 0 || !driver.events) return;
  const { guards } = driver.events;
  lists.check(driver.step, guards, true);
  guards.forEach(({ armed, fired }, i) => {
    const event = model.events[i];
    const { label, direction, atStart, stop } = event;
    if (armed || fired || direction === 'both' || atStart !== undefined) return;
    // Of two guards that switch one thing, one may rightly start past zero and stay there.
    const isPartner = (other: FlatEvent, k: number): boolean =>
      guards[k].fired && arePair(event, other, driver.step.t);
    if (!stop && model.events.some(isPartner)) return;
    const [past, waiting] = direction === 'rising' ? ['above', 'below'] : ['below', 'above'];
    model.warn(
      'GUARD_NEVER_ARMED',
      `${label} never fired: its guard must be ${direction} through zero, but started at or ${past} zero and was never ${waiting}. For known times use @at or @every. To fire at the start too, give @when { atStart: true }; { atStart: false } says that this is meant.`,
    );
  });
}

/** Whether two guards of one instance wait for the same fields to go opposite ways. */
function arePair(a: FlatEvent, b: FlatEvent, t: number): boolean {
  if (a.owner !== b.owner || a.direction === b.direction) return false;
  const [ours, theirs] = [a.readFields!(t), b.readFields!(t)];
  // Parameters and other objects are no sign of a common subject, unless there is nothing else.
  const numbers = [...ours.keys()].filter((key) => typeof ours.get(key) === 'number');
  return numbers.length > 0 ? numbers.some((key) => theirs.has(key)) : a.takesTime === b.takesTime;
}

/** For a run that goes on from no other: warns of each schedule whose times are on another clock. */
export function checkSchedulesMet({ model, plan, driver, timings }: Integration): void {
  const { from, to, initialValues } = plan;
  if (to < from) return;
  // One who gives the state at `from` may know that the events are behind it.
  const behind = initialValues === model.initialValues ? from - driver.course.rounding : from / 500;
  const met = new Set<unknown>();
  const missed = new Map<unknown, [label: string, time: number]>();
  timings.forEach((timing, i) => {
    const { label, code } = model.schedules[i];
    const [first, last] = timing.range();
    if (!(first <= last)) return;
    // A date in seconds or milliseconds, and not a round number that stands for never.
    const isDate = first > 1e9 && first < 1e13 && first !== Number(first.toPrecision(2));
    if (last < Math.min(behind, from)) missed.set(code, [label, last]);
    else if (isDate && to > 0 && first > 500 * to) missed.set(code, [label, first]);
    else met.add(code);
  });
  for (const [code, [label, time]] of missed) {
    if (met.has(code)) continue;
    model.warn(
      'SCHEDULE_MISSED',
      `${label} never fires: the run starts at t = ${from}, and its nearest time is ${time}. Times count from t = 0, in the model's unit. What is past belongs in the initial values, and Infinity means never.`,
    );
  }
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
