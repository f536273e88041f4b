import { checkOptions } from '../../errors/check-options';
import { checkBrackets } from '../../injection/decorators/placement';
import { memberDecorator } from './marks';
import { periodicTiming, type ScheduleDecorator, type Timed } from './timing';

export interface EveryOptions<Self = object> {
  /** The time of the first tick. Default: 0. */
  offset?: Timed<Self, number>;
  /** No tick comes after this time. */
  until?: Timed<Self, number>;
}

/**
 * Runs a method of `(state, t, index)` at the times `offset + index * period`.
 *
 * @example
 * @every(0.25) control() { this.pumping = this.level < 20; }
 */
export function every<Self extends object>(
  period: Timed<Self, number>,
  options?: EveryOptions<Self>,
): ScheduleDecorator<Self>;
export function every(...args: [unknown, EveryOptions?]): ScheduleDecorator<object> {
  checkBrackets('every', args, true);
  checkOptions('@every', args[1], ['offset', 'until']);
  const [period, { offset = 0, until = Infinity } = {}] = args;
  return memberDecorator('every', ['method'], ({ marks, member, where }) => {
    const sources = [period, offset, until];
    // A function is checked when it is read, and 1 is right in any of the three places.
    periodicTiming(
      where,
      sources.map((source) => (typeof source === 'function' ? 1 : source)),
    );
    marks.actions.push({ kind: 'every', member, stop: false, sources, timing: periodicTiming });
  });
}
