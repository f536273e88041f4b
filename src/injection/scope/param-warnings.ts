// Several scopes may be given one ParamContainer, and end in any order.
import type { WarningHandler } from '../../errors/warnings';
import type { ParamContainer } from '../../params/container/param-container';
import { WeakList } from '../../runtime/weak-hold';

interface Taker {
  readonly onWarning: WarningHandler | undefined;
}

const takersOf = new WeakMap<ParamContainer, WeakList<Taker>>();

/** Sends the warnings of `params` to the newest scope that has not called the result yet. */
export function takeWarningsOf(params: ParamContainer, scope: Taker): () => void {
  let takers = takersOf.get(params);
  if (!takers) {
    takersOf.set(params, (takers = new WeakList()));
    takers.add({ onWarning: params.onWarning }, true);
  }
  const hold = takers.add(scope);
  params.onWarning = scope.onWarning;
  return () => {
    hold.release();
    params.onWarning = takers.alive().at(-1)!.onWarning;
  };
}
