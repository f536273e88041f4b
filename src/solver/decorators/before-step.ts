import { checkOptions } from '../../errors/check-options';
import { checkBrackets } from '../../injection/decorators/placement';
import type { MethodMark } from '../../injection/decorators/types';
import { checkedOptions } from './mark-options';
import { memberDecorator } from './marks';

export interface BeforeStepOptions {
  /** Lower runs first, and equals run in the order of construction. Default: 0. */
  order?: number;
}

export type BeforeStepDecorator = MethodMark<(state: never, t: number) => unknown>;

/**
 * Runs a method of `(state, t)` in each evaluation, before every `step`: the place to set plain
 * fields that others read.
 *
 * @example
 * @beforeStep() push() { this.mass.force = -this.p.k * this.mass.x; }
 */
export function beforeStep(options?: BeforeStepOptions): BeforeStepDecorator;
export function beforeStep(...args: [BeforeStepOptions?]): BeforeStepDecorator {
  checkBrackets('beforeStep', args);
  checkOptions('@beforeStep', args[0], ['order']);
  return memberDecorator('beforeStep', ['method'], ({ marks, member, where }) =>
    marks.hooks.push({ member, order: 0, ...checkedOptions(where, args[0]) }),
  );
}
