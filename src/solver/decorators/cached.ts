import { WiretrixError } from '../../errors/wiretrix-error';
import { checkBrackets, placementOf } from '../../injection/decorators/placement';
import { compile } from '../../runtime/compile';
import { clock } from '../model/clock';

/** Rejects a method that takes arguments. */
export type CachedDecorator = <Member>(
  prototype: object,
  name: string | symbol,
  descriptor: TypedPropertyDescriptor<Member> &
    ([Member] extends [(...args: infer Args) => unknown]
      ? Args extends []
        ? unknown
        : { expected: 'a method with no arguments' }
      : unknown),
) => void;

type Compute = (this: object) => unknown;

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
  return (...applied) => {
    const { place, label } = placementOf('cached', applied, ['method', 'getter']);
    const descriptor = applied[2] as { get: Compute; value: Compute };
    const field = place === 'getter' ? 'get' : 'value';
    if (descriptor[field].length > 0) {
      throw new WiretrixError(
        'INVALID_DECORATOR',
        `@cached on ${label} would give one result whatever its arguments. Remove them, or the decorator.`,
      );
    }
    clock.needed = true;
    descriptor[field] = remember(descriptor[field]);
  };
}
