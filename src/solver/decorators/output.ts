import { checkOptions } from '../../errors/check-options';
import { checkBrackets } from '../../injection/decorators/placement';
import { checkMarkOption, isName, markMember } from './marks';

export interface OutputOptions {
  /** Default: the member's name. */
  name?: string;
}

export type OutputDecorator = <Member extends number | ((state: never, t: number) => number)>(
  prototype: object,
  name: string,
  descriptor: TypedPropertyDescriptor<Member>,
) => void;

/** Makes a getter, or a method of `(state, t)`, a column of the solution. */
export function output(options?: OutputOptions): OutputDecorator;
export function output(...args: [OutputOptions?]): OutputDecorator {
  checkBrackets('output', args);
  checkOptions('@output', args[0], ['name']);
  return (...applied) => {
    const { marks, member, place, label } = markMember('output', applied, ['getter', 'method']);
    const { name = member } = args[0] ?? {};
    checkMarkOption(`@output on ${label}`, 'name', isName(name), 'text');
    marks.outputs.push({ member, name, getter: place === 'getter' });
  };
}
