import { checkOptions } from '../../errors/check-options';
import { checkBrackets } from '../../injection/decorators/placement';
import type { GetterContext, MethodContext } from '../../injection/decorators/types';
import { checkedOptions } from './mark-options';
import { memberDecorator } from './marks';

export interface OutputOptions {
  /** Default: the member's name. */
  name?: string;
  /** A label for plots, tables on the screen and `inspect`. Nothing is converted. */
  unit?: string;
}

type Method = (state: never, t: number) => number | List;

/** A function has a length too, and so would pass for a list. */
type List = ArrayLike<number> & Iterable<number>;

export interface OutputDecorator {
  <Host extends object>(member: Method, context: GetterContext<Host> | MethodContext<Host>): void;
  <Member extends number | List | Method>(
    prototype: object,
    name: string,
    descriptor: TypedPropertyDescriptor<Member>,
  ): void;
}

/**
 * Makes a getter, or a method of `(state, t)`, a column of the solution. A list of numbers gives
 * the columns `force[0]`, `force[1]` and so on.
 */
export function output(options?: OutputOptions): OutputDecorator;
export function output(...args: [OutputOptions?]): OutputDecorator {
  checkBrackets('output', args);
  checkOptions('@output', args[0], ['name', 'unit']);
  return memberDecorator('output', ['getter', 'method'], ({ marks, member, kind, where }) => {
    const options = checkedOptions(where, args[0]);
    marks.outputs.push({ member, name: member, getter: kind === 'getter', ...options });
  });
}
