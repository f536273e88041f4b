import type * as Numerics from '../../numerics/algebra';
import { fieldDecorator } from './marks';
import type { VariableDecorator, VariableOptions } from './variable';

export type AlgebraicOptions = Omit<VariableOptions, 'min' | 'max'>;

/**
 * Makes a field an algebraic variable, with its value as a first guess. What `step` returns under
 * its name is a residual, which the solver holds at zero.
 */
export function algebraic(options?: AlgebraicOptions): VariableDecorator;
export function algebraic(...args: [AlgebraicOptions?]): VariableDecorator {
  const { ALGEBRA } = require('../../numerics/algebra') as typeof Numerics;
  return fieldDecorator('algebraic', args, ['name', 'from', 'atol', 'unit'], { algebra: ALGEBRA });
}
