// `emit` and `fetch` are generated functions that a channel swaps as its receivers change. Spies and
// stubs can replace only a plain property, so each channel has its own, over its class's getter.
import type { Dispatch } from './dispatch';

/** Gives `channel` the property, unless a subclass of `home` has its own idea of that name. */
export function defineMethod(channel: object, home: object, name: string, value: Dispatch): void {
  for (let at = channel; at !== home; at = Object.getPrototypeOf(at) as object)
    if (Object.hasOwn(at, name)) return;
  Object.defineProperty(channel, name, { value, writable: true, configurable: true });
}

/** Leaves a spy in its place. The function that it wraps finds the present one by its `Link`. */
export function swapMethod(channel: object, name: string, before: Dispatch, after: Dispatch): void {
  if (Object.hasOwn(channel, name) && Reflect.get(channel, name) === before)
    Reflect.set(channel, name, after);
}
