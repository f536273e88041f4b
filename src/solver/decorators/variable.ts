import { checkOptions } from '../../errors/check-options';
import { checkBrackets } from '../../injection/decorators/placement';
import { checkMarkOption, isName, markMember } from './marks';

export interface VariableOptions {
  /** Default: the field's name. */
  name?: string;
  /** The parameter of the class that holds the initial value, so that sweeps and fits can vary it. */
  from?: string;
  /** This variable's own absolute tolerance. */
  atol?: number;
}

/** The compiler can see the type of a public field. */
type Checked<Host, Name> = Name extends keyof Host
  ? Host[Name] extends number | ArrayLike<number>
    ? unknown
    : { expected: 'a number, or an array of numbers' }
  : unknown;

export type VariableDecorator = <Host extends object, Name extends string>(
  prototype: Host & NoInfer<Checked<Host, Name>>,
  name: Name,
) => void;

export function checkAtol(where: string, atol: unknown): void {
  const valid = atol === undefined || (typeof atol === 'number' && atol >= 0 && atol < Infinity);
  checkMarkOption(where, 'atol', valid, 'a finite number of 0 or more');
}

/**
 * Makes a field a state variable: a number, or a vector, which is a `Float64Array` during a run.
 * The field's value is the initial one, and during a run the current one.
 */
export function variable(options?: VariableOptions): VariableDecorator;
export function variable(...args: [VariableOptions?]): VariableDecorator {
  checkBrackets('variable', args);
  checkOptions('@variable', args[0], ['name', 'from', 'atol']);
  return (...applied) => {
    const { marks, member, label } = markMember('variable', applied, ['property']);
    const { name = member, from, atol } = args[0] ?? {};
    const where = `@variable on ${label}`;
    checkMarkOption(where, 'name', isName(name), 'text');
    checkMarkOption(where, 'from', from === undefined || isName(from), 'the name of a parameter');
    checkAtol(where, atol);
    marks.variables.push({ member, name, from, atol });
  };
}
