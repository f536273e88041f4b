import { checkOptions, wrongOption } from '../errors/check-options';
import { show } from '../errors/show';
import { WiretrixError } from '../errors/wiretrix-error';
import type { Channel } from '../signals/channel';
import type { AnyFunction } from '../signals/receiver';
import { Signal } from '../signals/signal';
import { Wire } from '../signals/wire';

// A key is a class, since that is the one kind of tsyringe token that carries a type.

export interface KeyOptions {
  /** Gives an application and all the scopes below it one signal or wire for this key. */
  shared?: boolean;
}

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

const sharedKeys = new WeakSet<Key>();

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

export function isShared(key: Key): boolean {
  return sharedKeys.has(key);
}

/** `prefix` is the path of the subsystem whose own it is. */
export function createChannel(key: Key, prefix = ''): Channel {
  const name = prefix + key.name;
  return key.kind === 'Signal' ? new Signal({ name }) : new Wire({ name });
}

function createKey(
  kind: Key['kind'],
  name: string,
  given: KeyOptions | number | undefined,
): unknown {
  if (typeof name !== 'string') {
    throw new WiretrixError('INVALID_ARGUMENT', `A key needs a name, but got ${show(name)}.`);
  }
  const caller = `${kind.toLowerCase()}Key`;
  // `names.map(signalKey)` passes an index.
  const options = typeof given === 'number' ? undefined : given;
  checkOptions(caller, options, ['shared']);
  const { shared = false } = options ?? {};
  if (typeof shared !== 'boolean') throw wrongOption(caller, 'shared', 'true or false', shared);
  const key = Object.defineProperties(class extends KeyBase {}, {
    kind: { value: kind },
    name: { value: name },
  }) as unknown as Key;
  if (shared) sharedKeys.add(key);
  return key;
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
): SignalKey<Payload, Result>;
/** With `shared`, all the scopes of an application have one signal for the key. */
export function signalKey<Payload = void, Result = unknown>(
  name: string,
  options?: KeyOptions,
): SignalKey<Payload, Result>;
export function signalKey(name: string, options?: KeyOptions): unknown {
  return createKey('Signal', name, options);
}

/**
 * A key for a wire of which each scope has its own.
 *
 * @example
 * const Drag = wireKey<(speed: number) => number>('drag');
 */
export function wireKey<Fn extends AnyFunction = () => unknown>(name: string): WireKey<Fn>;
/** With `shared`, all the scopes of an application have one wire for the key. */
export function wireKey<Fn extends AnyFunction = () => unknown>(
  name: string,
  options?: KeyOptions,
): WireKey<Fn>;
export function wireKey(name: string, options?: KeyOptions): unknown {
  return createKey('Wire', name, options);
}
