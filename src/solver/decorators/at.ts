import { checkOptions } from '../../errors/check-options';
import { checkBrackets } from '../../injection/decorators/placement';
import { checkedOptions } from './mark-options';
import { memberDecorator } from './marks';
import { listedTiming, type ScheduleDecorator, type Timed } from './timing';

export interface AtOptions {
  /** Ends the run at the first of the times that it reaches. */
  stop?: boolean;
}

/**
 * Runs a method of `(state, t, index)` at known times, which may be in any order. `index` is the
 * time's place in the list.
 *
 * @example
 * @at((patient: Patient) => patient.p.times)
 * dose(_state: unknown, _t: number, index: number) { this.drug += this.p.amounts[index]; }
 */
export function at<Self extends object>(
  times: Timed<Self, number | (ArrayLike<number> & Iterable<number>)>,
  options?: AtOptions,
): ScheduleDecorator<Self>;
export function at(...args: [unknown, AtOptions?]): ScheduleDecorator<object> {
  checkBrackets('at', args, true);
  checkOptions('@at', args[1], ['stop']);
  return memberDecorator('at', ['method'], ({ marks, member, where }) => {
    const { stop = false } = checkedOptions(where, args[1]);
    const sources = [args[0]];
    if (typeof args[0] !== 'function') listedTiming(where, sources);
    marks.actions.push({ kind: 'at', member, stop, sources, timing: listedTiming });
  });
}
