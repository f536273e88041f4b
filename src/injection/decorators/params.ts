import type { StandardSchemaV1 } from '@standard-schema/spec';
import { checkOptions } from '../../errors/check-options';
import { WiretrixError } from '../../errors/wiretrix-error';
import { declareDotkey } from '../../params/view/class-dotkeys';
import { listDotkeys } from '../../params/view/plan';
import type { ViewValues } from '../../params/view/types';
import { classMarks, type Constructor } from './marks';
import { checkBrackets, recordMark } from './placement';
import { isStandardContext } from './standard';
import type { FieldContext } from './types';
import { offerViewEarly } from '../resolve/construction';
import { wrapClass } from '../resolve/wrapper';

export interface ParamsOptions<Defaults extends object = object> {
  /** False shows just the dotkeys given, without those of base classes and subclasses. */
  inherit?: boolean;
  /** Values for the names that the parameters lack. They also fix each name's type. */
  defaults?: Defaults;
  /** A Standard Schema (zod, valibot, arktype) that the values must pass. */
  schema?: StandardSchemaV1;
}

/** `unknown` if a property of this type can show these defaults. */
type Fitting<Property, Defaults> = Defaults extends undefined
  ? unknown
  : NonNullable<Property> extends { toJSON(): infer T }
    ? [Defaults, keyof Defaults] extends [ViewValues<T>, keyof ViewValues<T>]
      ? unknown
      : { expectedDefaults: ViewValues<T> }
    : { expected: 'a property of type View' };

/** An experimental decorator can see the type of a public property only. */
type Checked<Host, Name, Defaults> = Name extends keyof Host
  ? Fitting<Host[Name], Defaults>
  : unknown;

/** A decorator for a class, a constructor parameter or a property. */
export interface ParamsMark<Defaults> {
  <Class extends abstract new (...args: never[]) => object>(
    target: Class,
    context?: ClassDecoratorContext,
  ): Class;
  <Self, Value>(
    value: undefined,
    context: FieldContext<Self, Value> & NoInfer<Fitting<Value, Defaults>>,
  ): void;
  (target: object, name: undefined, index: number): void;
  <Host extends object, Name extends string | symbol>(
    prototype: Host & NoInfer<Checked<Host, Name, Defaults>>,
    name: Name,
  ): void;
}

type Arguments = [(string | readonly string[])?, ParamsOptions?];

/**
 * On a property or a constructor parameter, injects a live `View` of the scope's parameters. It
 * covers the instance's whole class chain, with `dotkeys` in place of the declaring class's name.
 *
 * On a class, gives it a dotkey that survives minifying, and wires it. If no member asks for a
 * view, each instance gets one as `this.params`.
 */
export function params(
  dotkeys?: string | readonly string[],
  options?: ParamsOptions<never>,
): ParamsMark<undefined>;
/** The same, with defaults that the compiler checks against the type of a public property. */
export function params<const Defaults extends object>(
  dotkeys: string | readonly string[] | undefined,
  options: ParamsOptions<Defaults>,
): ParamsMark<Defaults>;
export function params(...args: Arguments): unknown {
  checkBrackets('params', args);
  checkOptions('@params', args[1], ['inherit', 'defaults', 'schema']);
  const dotkeys = args[0] === undefined ? undefined : listDotkeys('@params', args[0]);
  const { inherit = true, defaults, schema } = args[1] ?? {};
  return (...applied: unknown[]) => {
    const [target, context, index] = applied;
    const allowed = ['property', 'constructor parameter', 'class'] as const;
    let onClass = false;
    recordMark('params', applied, allowed, ({ kind, prototype, name, label }) => {
      const marks = classMarks.on(prototype);
      onClass = kind === 'class';
      if (kind !== 'constructor parameter') offerViewEarly(prototype, onClass ? 'params' : name);
      if (!onClass) {
        const slot = kind === 'property' ? name : (index as number);
        marks.views.push({ slot, dotkeys, inherit, defaults, schema });
        return;
      }
      if ((dotkeys && dotkeys.length !== 1) || !inherit) {
        throw new WiretrixError(
          'INVALID_DECORATOR',
          `@params on the class ${label} gives it one dotkey. For several, or for inherit: false, put @params on a property.`,
        );
      }
      if (dotkeys) declareDotkey(prototype, dotkeys[0]);
      marks.classView = { defaults, schema };
    });
    if (onClass) return wrapClass(target as Constructor);
    if (!isStandardContext(context) || context.kind !== 'field') return undefined;
    // The field's initial value: until it is defined, its name finds the view on the prototype.
    return function (this: object) {
      return context.access.get(this);
    };
  };
}
