import { messageOf, WiretrixError } from '../../errors/wiretrix-error';
import { isThenable } from '../../runtime/promises';
import type { Disposable } from '../tsyringe/container';

/**
 * Disposes of each in turn, whatever the others throw. It waits only for those that return a
 * promise, so a loop that never awaits leaves no work, and so no scope, queued behind it.
 */
export async function disposeInOrder(disposables: readonly Disposable[]): Promise<void> {
  const errors: unknown[] = [];
  for (const disposable of disposables) {
    try {
      const result = disposable.dispose();
      if (isThenable(result)) await result;
    } catch (error) {
      errors.push(error);
    }
  }
  if (errors.length === 1) throw errors[0];
  if (errors.length > 1) {
    throw new WiretrixError(
      'DISPOSAL_FAILED',
      `${errors.length} instances threw while being disposed of: ${errors.map(messageOf).join('; ')}`,
      { cause: new AggregateError(errors) },
    );
  }
}
