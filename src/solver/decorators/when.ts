import { checkOptions } from '../../errors/check-options';
import { checkBrackets } from '../../injection/decorators/placement';
import type { MethodMark } from '../../injection/decorators/types';
import type { State } from '../model/state';
import { checkedOptions, refuseOption } from './mark-options';
import { memberDecorator, type EventMark } from './marks';

export interface WhenOptions {
  /** Which way the guard must cross zero. Default: `both`. */
  direction?: 'rising' | 'falling' | 'both';
  /** Ends the run at the event. */
  stop?: boolean;
  /**
   * Also fires at the start, if the guard is at zero or past it in its direction. `false` says that
   * such a start is meant to fire nothing.
   */
  atStart?: boolean;
}

export type EventDecorator<Self> = MethodMark<(state: never, t: number) => unknown, Self>;

/**
 * Runs a method of `(state, t)` where `guard` crosses zero. What the method assigns to variables,
 * discrete fields or parameters holds for the rest of the run.
 */
export function when<Self extends object, Variables extends object = State>(
  guard: (self: Self, state: Variables, t: number) => number,
  options?: WhenOptions,
): EventDecorator<Self>;
export function when(...args: [unknown, WhenOptions?]): EventDecorator<object> {
  checkBrackets('when', args, true);
  checkOptions('@when', args[1], ['direction', 'stop', 'atStart']);
  const guard = args[0] as EventMark['guard'];
  return memberDecorator('when', ['method'], ({ marks, member, where }) => {
    if (typeof guard !== 'function')
      refuseOption(where, 'guard', 'a function, such as (ball) => ball.height');
    const { direction = 'both', stop = false, atStart } = checkedOptions(where, args[1]);
    marks.actions.push({ kind: 'when', member, guard, direction, stop, atStart });
  });
}
