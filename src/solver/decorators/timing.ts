// What `@at` and `@every` have in common, and the checks of their times.
import { show } from '../../errors/show';
import { WiretrixError } from '../../errors/wiretrix-error';
import type { MethodMark } from '../../injection/decorators/types';
import { Listed, Periodic, type Timing } from '../../numerics/events/timings';
import { isList } from '../../runtime/plain-data';

/** A value, or a function of the instance that is read at the start of each solve. */
export type Timed<Self, Value> = Value | ((self: Self) => Value);

export type ScheduleDecorator<Self> = MethodMark<
  (state: never, t: number, index: number) => unknown,
  Self
>;

const isTime = (value: unknown): value is number => typeof value === 'number' && !isNaN(value);

function refuse(where: string, what: string, wanted: string, found: string): never {
  throw new WiretrixError(
    'INVALID_ARGUMENT',
    `The ${what} of ${where} must be ${wanted}, but got ${found}.`,
  );
}

export function listedTiming(where: string, [given]: readonly unknown[]): Timing {
  const list = isList(given) ? Array.from(given) : [given];
  const index = list.findIndex((time) => !isTime(time));
  if (index >= 0) {
    const found = show(list[index]) + (isList(given) ? ` at [${index}]` : '');
    refuse(where, 'times', 'a number or a list of numbers', found);
  }
  // An infinite time means never, and keeps its place in the list.
  const finite = (time: number): number =>
    Math.min(Math.max(time, -Number.MAX_VALUE), Number.MAX_VALUE);
  return new Listed(Float64Array.from(list as number[], finite));
}

export function periodicTiming(where: string, [period, offset, until]: readonly unknown[]): Timing {
  if (!isTime(period) || period <= 0 || period === Infinity)
    refuse(where, 'period', 'a finite number above 0', show(period));
  if (!isTime(offset) || !isFinite(offset))
    refuse(where, 'offset', 'a finite number', show(offset));
  if (!isTime(until)) refuse(where, 'option until', 'a number', show(until));
  return new Periodic(period, offset, until);
}
