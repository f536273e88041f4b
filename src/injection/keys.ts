import { show } from '../errors/show';
import { WiretrixError } from '../errors/wiretrix-error';
import type { Channel } from '../signals/channel';
import type { AnyFunction } from '../signals/receiver';
import { Signal } from '../signals/signal';
import { Wire } from '../signals/wire';

// A key is a class, since that is the one kind of tsyringe token that carries a type.

/** Names a signal of which each scope has its own. */
export interface SignalKey<Payload = void, Result = unknown> {
  new (): Signal<Payload, Result>;
  readonly kind: 'Signal';
  readonly name: string;
}

/** Names a wire of which each scope has its own. */
export interface WireKey<Fn extends AnyFunction = () => unknown> {
  new (): Wire<Fn>;
  readonly kind: 'Wire';
  readonly name: string;
}

export type Key = (new () => Channel) & { readonly kind: 'Signal' | 'Wire'; readonly name: string };

class KeyBase {
  constructor() {
    throw new WiretrixError(
      'INVALID_ARGUMENT',
      `The key ${new.target.name} cannot be made with new. Ask a scope for it, or use @inject.`,
    );
  }
}

export function isKey(token: unknown): token is Key {
  return typeof token === 'function' && Object.getPrototypeOf(token) === KeyBase;
}

export function createChannel({ kind, name }: Key): Channel {
  return kind === 'Signal' ? new Signal({ name }) : new Wire({ name });
}

function createKey(kind: Key['kind'], name: string): unknown {
  if (typeof name !== 'string') {
    throw new WiretrixError('INVALID_ARGUMENT', `A key needs a name, but got ${show(name)}.`);
  }
  return Object.defineProperties(class extends KeyBase {}, {
    kind: { value: kind },
    name: { value: name },
  });
}

/**
 * A key for a signal of which each scope has its own, so that two models never hear each other.
 * It is a target for `@receive` and `@supply`, and a token for `@inject`.
 *
 * @example
 * const Bounced = signalKey<{ t: number }>('bounced');
 */
export function signalKey<Payload = void, Result = unknown>(
  name: string,
): SignalKey<Payload, Result> {
  return createKey('Signal', name) as SignalKey<Payload, Result>;
}

/**
 * A key for a wire of which each scope has its own.
 *
 * @example
 * const Drag = wireKey<(speed: number) => number>('drag');
 */
export function wireKey<Fn extends AnyFunction = () => unknown>(name: string): WireKey<Fn> {
  return createKey('Wire', name) as WireKey<Fn>;
}
