import type { FieldContext } from '../../injection/decorators/types';
import { fieldDecorator } from './marks';

export interface VariableOptions {
  /** Default: the field's name. */
  name?: string;
  /** The parameter of the class that holds the initial value, so that sweeps and fits can vary it. */
  from?: string;
  /** This variable's own absolute tolerance. */
  atol?: number;
  /** The model never sees a lower value. At this bound, a negative rate counts as 0. */
  min?: number;
  /** The model never sees a higher value. At this bound, a positive rate counts as 0. */
  max?: number;
  /** A label for plots, tables on the screen and `inspect`. Nothing is converted. */
  unit?: string;
}

/** The compiler can see the type of a public field. */
type Checked<Host, Name> = Name extends keyof Host
  ? Host[Name] extends number | ArrayLike<number>
    ? unknown
    : { expected: 'a number, or an array of numbers' }
  : unknown;

export interface VariableDecorator {
  <Host extends object, Value extends number | ArrayLike<number>>(
    value: undefined,
    context: FieldContext<Host, Value>,
  ): void;
  <Host extends object, Name extends string>(
    prototype: Host & NoInfer<Checked<Host, Name>>,
    name: Name,
  ): void;
}

/**
 * Makes a field a state variable: a number, or a vector, which is a `Float64Array` during a run.
 * The field's value is the initial one, and during a run the current one.
 */
export function variable(options?: VariableOptions): VariableDecorator;
export function variable(...args: [VariableOptions?]): VariableDecorator {
  return fieldDecorator('variable', args, ['name', 'from', 'atol', 'min', 'max', 'unit']);
}
