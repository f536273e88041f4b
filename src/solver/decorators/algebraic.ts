import { checkOptions } from '../../errors/check-options';
import { checkBrackets } from '../../injection/decorators/placement';
import type * as Numerics from '../../numerics/algebra';
import { checkedOptions } from './mark-options';
import { memberDecorator } from './marks';
import type { VariableDecorator, VariableOptions } from './variable';

export type AlgebraicOptions = Omit<VariableOptions, 'min' | 'max'>;

/**
 * Makes a field an algebraic variable, with its value as a first guess. What `step` returns under
 * its name is a residual, which the solver holds at zero.
 */
export function algebraic(options?: AlgebraicOptions): VariableDecorator;
export function algebraic(...args: [AlgebraicOptions?]): VariableDecorator {
  checkBrackets('algebraic', args);
  checkOptions('@algebraic', args[0], ['name', 'from', 'atol', 'unit']);
  return memberDecorator('algebraic', ['property'], ({ marks, member, where }) =>
    marks.fields.push({
      kind: 'algebraic',
      member,
      name: member,
      algebra: (require('../../numerics/algebra') as typeof Numerics).ALGEBRA,
      ...checkedOptions(where, args[0]),
    }),
  );
}
