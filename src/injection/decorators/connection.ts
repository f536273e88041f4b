import { WiretrixError } from '../../errors/wiretrix-error';
import type { AnyFunction } from '../../signals/receiver';
import { classMarks, isSameConnection } from './marks';
import { checkBrackets, recordMark } from './placement';
import { listTargets, type Handler, type Target, type TargetOptions } from './targets';
import type { GetterContext, MethodContext, MethodMark } from './types';

type ResultOf<Fn> = Fn extends (...args: never[]) => infer Result ? Result : never;

/** A decorator for a method that fits `Fn`, or a getter that has its result. */
export interface SupplierMark<Fn> {
  <Self>(method: Fn, context: MethodContext<Self>): void;
  <Self>(getter: () => ResultOf<Fn>, context: GetterContext<Self>): void;
  <Member>(
    prototype: object,
    name: string | symbol,
    descriptor: TypedPropertyDescriptor<Member> &
      ([Member] extends [[Member] extends [AnyFunction] ? Fn : ResultOf<Fn>]
        ? unknown
        : { expected: Fn }),
  ): void;
}

type Arguments = [Target | readonly Target[], TargetOptions?];

function connect(
  decorator: 'receive' | 'supply',
  args: Arguments,
): (...applied: unknown[]) => void {
  checkBrackets(decorator, args, true);
  const [targets, options = {}] = args;
  const supplier = decorator === 'supply';
  const allowed = supplier ? (['method', 'getter'] as const) : (['method'] as const);
  return (...applied) =>
    recordMark(decorator, applied, allowed, ({ kind, prototype, name, label }) => {
      const { connections } = classMarks.on(prototype);
      for (const target of listTargets(`@${decorator} on ${label}`, targets, options)) {
        const mark = { method: name, getter: kind === 'getter', supplier, target, options };
        if (
          connections.some(
            (other) => isSameConnection(mark, other) && other.options.data !== options.data,
          )
        ) {
          throw new WiretrixError(
            'INVALID_DECORATOR',
            `${label} is marked twice for one signal with different data, but a method connects only once. Put both in one data, or use two methods.`,
          );
        }
        connections.push(mark);
      }
    });
}

/** Connects a method of each instance to a signal, a wire, a key or a name, or to a list of these. */
export function receive<const T extends Target | readonly Target[]>(
  target: T,
  options?: TargetOptions,
): MethodMark<Handler<T>>;
export function receive(...args: Arguments): unknown {
  return connect('receive', args);
}

/** Connects a method or a getter as the sole source of its target: a second supplier is an error. */
export function supply<const T extends Target | readonly Target[]>(
  target: T,
  options?: TargetOptions,
): SupplierMark<Handler<T>>;
export function supply(...args: Arguments): unknown {
  return connect('supply', args);
}
