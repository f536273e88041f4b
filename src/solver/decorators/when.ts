import { checkOptions } from '../../errors/check-options';
import { checkBrackets } from '../../injection/decorators/placement';
import { checkMarkOption, markMember, type EventMark } from './marks';
import type { State } from '../model/state';

export interface WhenOptions {
  /** Which way the guard must cross zero. Default: `both`. */
  direction?: 'rising' | 'falling' | 'both';
  /** Ends the run at the event. */
  stop?: boolean;
}

export type EventDecorator<Self> = <Method extends (state: never, t: number) => unknown>(
  prototype: Self,
  name: string,
  descriptor: TypedPropertyDescriptor<Method>,
) => void;

/**
 * Runs a method of `(state, t)` where `guard` crosses zero. What the method assigns to variables
 * or parameters holds for the rest of the run.
 */
export function when<Self extends object, Variables extends object = State>(
  guard: (self: Self, state: Variables, t: number) => number,
  options?: WhenOptions,
): EventDecorator<Self>;
export function when(...args: [unknown, WhenOptions?]): EventDecorator<object> {
  checkBrackets('when', args, true);
  checkOptions('@when', args[1], ['direction', 'stop']);
  const [guard, { direction = 'both', stop = false } = {}] = args;
  return (...applied) => {
    const { marks, member, label } = markMember('when', applied, ['method']);
    const where = `@when on ${label}`;
    checkMarkOption(
      where,
      'guard',
      typeof guard === 'function',
      'a function, such as (ball) => ball.height',
    );
    checkMarkOption(
      where,
      'direction',
      ['rising', 'falling', 'both'].includes(direction),
      '"rising", "falling" or "both"',
    );
    checkMarkOption(where, 'stop', typeof stop === 'boolean', 'true or false');
    marks.events.push({ member, guard: guard as EventMark['guard'], direction, stop });
  };
}
