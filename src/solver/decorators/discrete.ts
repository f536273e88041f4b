import type { FieldContext } from '../../injection/decorators/types';
import { fieldDecorator } from './marks';
import type { VariableOptions } from './variable';

export type DiscreteOptions = Pick<VariableOptions, 'name' | 'from' | 'unit'>;

type NotPlain =
  | ((...args: never[]) => unknown)
  | ReadonlyMap<unknown, unknown>
  | ReadonlySet<unknown>
  | Date
  | symbol
  | bigint;

type Checked<Value> = 0 extends 1 & Value
  ? unknown
  : [Value] extends [NotPlain]
    ? { expected: 'a number, a boolean, text, or plain lists and objects of these' }
    : unknown;

export interface DiscreteDecorator {
  <Host extends object, Value>(
    value: undefined,
    context: FieldContext<Host, Value> & NoInfer<Checked<Value>>,
  ): void;
  <Host extends object, Name extends string>(
    prototype: Host & NoInfer<Name extends keyof Host ? Checked<Host[Name]> : unknown>,
    name: Name,
  ): void;
}

/**
 * Marks a field that only events change: a switch, a mode, a count or a queue. Each solve starts
 * from a deep copy of its initial value. A number or a boolean is also a column, as 1 or 0.
 *
 * @example
 * @discrete() heating = false;
 */
export function discrete(options?: DiscreteOptions): DiscreteDecorator;
export function discrete(...args: [DiscreteOptions?]): DiscreteDecorator {
  return fieldDecorator('discrete', args, ['name', 'from', 'unit']);
}
