import { messageOf, WiretrixError } from '../../errors/wiretrix-error';
import { isThenable } from '../../runtime/promises';
import type { Disposable } from '../tsyringe/container';

const symbols = Symbol as { asyncDispose?: symbol; dispose?: symbol };

// Where the runtime lacks them, these are the keys that esbuild, swc and Babel fall back on.
export const ASYNC_DISPOSE = symbols.asyncDispose ?? Symbol.for('Symbol.asyncDispose');
const DISPOSE = symbols.dispose ?? Symbol.for('Symbol.dispose');

/** One for each value, so that a value that is handed over twice is disposed of once. */
const adapters = new WeakMap<object, Disposable>();

/** The first way to dispose of a value that it has, if any. */
export function disposableOf(value: unknown): Disposable | undefined {
  if (Object(value) !== value) return undefined;
  const methods = value as Record<PropertyKey, (() => unknown) | undefined>;
  // tsyringe's own rule: a `dispose` that takes arguments is something else.
  if (typeof methods.dispose === 'function' && methods.dispose.length === 0)
    return value as Disposable;
  // A strict Proxy, such as a mock, throws at a read of what it lacks.
  if (!(ASYNC_DISPOSE in methods || DISPOSE in methods)) return undefined;
  const method = methods[ASYNC_DISPOSE] ?? methods[DISPOSE];
  if (typeof method !== 'function') return undefined;
  if (!adapters.has(methods)) adapters.set(methods, { dispose: () => method.call(value) });
  return adapters.get(methods);
}

/**
 * Disposes of each in turn, whatever the others throw. It waits only for those that return a
 * promise, so a loop that never awaits leaves no work, and so no scope, queued behind it. `onWait`
 * is called before the first wait, and what it returns is called at the end.
 */
export async function disposeInOrder(
  disposables: readonly Disposable[],
  onWait: () => () => void,
): Promise<void> {
  const errors: unknown[] = [];
  let afterwards: (() => void) | undefined;
  for (const disposable of disposables) {
    try {
      const result = disposable.dispose();
      if (!isThenable(result)) continue;
      afterwards ??= onWait();
      await result;
    } catch (error) {
      errors.push(error);
    }
  }
  afterwards?.();
  if (errors.length === 1) throw errors[0];
  if (errors.length > 1) {
    throw new WiretrixError(
      'DISPOSAL_FAILED',
      `${errors.length} instances threw while being disposed of: ${errors.map(messageOf).join('; ')}`,
      { cause: new AggregateError(errors) },
    );
  }
}
