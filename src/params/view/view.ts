import type { StandardSchemaV1 } from '@standard-schema/spec';
import { checkOptions } from '../../errors/check-options';
import { show } from '../../errors/show';
import { WiretrixError } from '../../errors/wiretrix-error';
import { classChain, classNameOf, dotkeysOf } from './class-dotkeys';
import { ParamContainer } from '../container/param-container';
import { ViewBinding } from './binding';
import { ViewObject } from './view-object';
import { listDotkeys, planView } from './plan';
import type { ViewFields, ViewMembers, ViewValues } from './types';

export interface ViewOptions<T> {
  /** The groups to show, without their prefix. With neither this nor `obj`, every key shows. */
  dotkeys?: string | readonly string[];
  /** Shows the dotkeys of this object's class and its bases; the most derived wins. */
  obj?: object;
  /** False keeps the first values until `refresh()`. Default: true. */
  live?: boolean;
  /** Values for the names that the container lacks. They also fix each name's type. */
  defaults?: ViewValues<T>;
  /** A Standard Schema (zod, valibot, arktype) that the values must pass, now and on each change. */
  schema?: StandardSchemaV1<unknown, T>;
}

/**
 * The parameters under some dotkeys, as the fields of an object. A name that does not exist is an
 * error, never `undefined`, and a write goes through to the container.
 *
 * @example
 * const ball = new View<{ mass: number }>(params, { dotkeys: 'Ball' });
 * ball.mass; // the value at Ball.mass, now and after each change
 */
export type View<T = Record<string, unknown>> = ViewFields<T> & ViewMembers<T>;

export interface ViewConstructor {
  new <T = Record<string, unknown>>(container: ParamContainer, options?: ViewOptions<T>): View<T>;
}

export const View = class View {
  constructor(container: ParamContainer, options: ViewOptions<unknown> = {}) {
    if (!(container instanceof ParamContainer)) {
      throw new WiretrixError(
        'INVALID_ARGUMENT',
        `A View shows a ParamContainer, but got ${show(container)}. Use new View(new ParamContainer(values), options).`,
      );
    }
    checkOptions('View', options, ['dotkeys', 'obj', 'live', 'defaults', 'schema']);
    const { dotkeys = [], obj, live = true, defaults, schema } = options;
    const prototype = (
      typeof obj === 'function' ? obj.prototype : obj && Object.getPrototypeOf(obj)
    ) as object | undefined;
    const levels = [
      ...(prototype ? classChain(prototype).map(dotkeysOf) : []),
      listDotkeys('View', dotkeys),
    ];
    const plan = planView(levels, [defaults], schema, prototype && classNameOf(prototype));
    const binding = new ViewBinding(container, plan);
    if (!live) binding.live = false;
    return binding.face.object;
  }

  static [Symbol.hasInstance](value: unknown): boolean {
    return value instanceof ViewObject;
  }
} as unknown as ViewConstructor;
