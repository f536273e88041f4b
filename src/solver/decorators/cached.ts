import { WiretrixError } from '../../errors/wiretrix-error';
import { checkBrackets, recordMark, wrapMember } from '../../injection/decorators/placement';
import type { GetterContext, MethodContext } from '../../injection/decorators/types';
import { compile } from '../../runtime/compile';
import { clock } from '../model/clock';

/** Rejects a method that takes arguments. */
type Checked<Member> = [Member] extends [(...args: infer Args) => unknown]
  ? Args extends []
    ? unknown
    : { expected: 'a method with no arguments' }
  : unknown;

export interface CachedDecorator {
  <Host extends object, Member extends () => unknown>(
    member: Member & NoInfer<Checked<Member>>,
    context: GetterContext<Host> | MethodContext<Host>,
  ): Member;
  <Member>(
    prototype: object,
    name: string | symbol,
    descriptor: TypedPropertyDescriptor<Member> & Checked<Member>,
  ): void;
}

type Compute = (this: object) => unknown;

/** The user's own function, by the one that `@cached` has put in its place. */
export const cachedCode = new WeakMap<object, object>();

interface Cell {
  evaluation: number;
  value: unknown;
}

function remember(compute: Compute): Compute {
  const key = Symbol('cached');
  const addCell = (self: object): Cell => {
    const cell = { evaluation: 0, value: 0 };
    Object.defineProperty(self, key, { value: cell });
    return cell;
  };
  // The same lines twice: generated, each member has a copy that V8 can specialise.
  const source = `return function () {
if (clock.now === 0) return compute.call(this);
const cell = this[key] ?? addCell(this);
if (cell.evaluation !== clock.now) { cell.value = compute.call(this); cell.evaluation = clock.now; }
return cell.value;
};`;
  return (
    compile<Compute>(source, { clock, compute, key, addCell }) ??
    function () {
      if (clock.now === 0) return compute.call(this);
      const cell = (this as Record<symbol, Cell>)[key] ?? addCell(this);
      if (cell.evaluation !== clock.now)
        Object.assign(cell, { value: compute.call(this), evaluation: clock.now });
      return cell.value;
    }
  );
}

/**
 * Computes a getter, or a method with no arguments, once per evaluation of the model, however many
 * partials ask. Outside an evaluation, and in an event's method, it is computed each time.
 */
export function cached(): CachedDecorator;
export function cached(...args: unknown[]): CachedDecorator {
  checkBrackets('cached', args);
  return ((...applied: unknown[]) => {
    recordMark('cached', applied, ['method', 'getter'], ({ label }) => {
      const [standard, , experimental] = applied as [Compute, unknown, { value?: Compute }?];
      if (!(experimental ? experimental.value : standard)?.length) return;
      throw new WiretrixError(
        'INVALID_DECORATOR',
        `@cached on ${label} would give one result whatever its arguments. Remove them, or the decorator.`,
      );
    });
    clock.needed = true;
    return wrapMember<Compute>(applied, (compute) => {
      const remembering = remember(compute);
      cachedCode.set(remembering, compute);
      return remembering;
    });
  }) as CachedDecorator;
}
