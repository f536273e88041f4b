import { quote, show } from '../errors/show';
import { WiretrixError } from '../errors/wiretrix-error';
import { isKey, type Key } from '../injection/keys';
import { coreOf, type Scope } from '../injection/scope/scope';
import type { Handler } from '../injection/decorators/targets';
import { copyValue } from '../params/container/dotkeys';
import type { Channel } from '../signals/channel';
import type { Dispatch } from '../signals/dispatch';
import { Receiver, type AnyFunction } from '../signals/receiver';

/** `[key, function]` pairs, each function checked against its key. */
export type Supplies<Keys extends readonly unknown[]> = {
  readonly [I in keyof Keys]: readonly [Keys[I], NoInfer<Handler<Keys[I]>>];
};

/** Stands in for the other ends of a class's signals and wires. */
export class Switchboard {
  readonly #scope: Scope;
  readonly #sent = new Map<Key, unknown[]>();
  /** The key on which the test itself is calling, which is not the class's doing. */
  #calling: Key | undefined;

  constructor(scope: Scope, supplies: Iterable<unknown> = []) {
    this.#scope = scope;
    coreOf(scope).channels.onMade = (key, channel) => this.#watch(key, channel);
    for (const pair of supplies) {
      const [key, fn] = (Array.isArray(pair) ? pair : []) as [unknown, AnyFunction];
      const channel = this.#channel('The option supply, a list of [key, function] pairs,', key);
      channel.attach(new Receiver(channel, fn, undefined, { supplier: true }));
    }
  }

  readonly emit = (key: Key, ...args: unknown[]): void => void this.#call('emit', key, args);

  readonly fetch = (key: Key, ...args: unknown[]): unknown => this.#call('fetch', key, args);

  readonly emitted = (key: Key): unknown[] => {
    if (!this.#sent.has(key)) this.#channel('emitted', key);
    return [...(this.#sent.get(key) ?? [])];
  };

  #watch(key: Key, channel: Channel): void {
    const sent: unknown[] = [];
    this.#sent.set(key, sent);
    channel.remedy = `Give isolate a stand-in: { supply: [[key, () => …]] }, with the key of ${quote(key.name)}.`;
    channel.observe((...args) => {
      // A copy, since a class may use one payload again for speed.
      if (this.#calling !== key) sent.push(copyValue(key.kind === 'Wire' ? args : args[0]));
      this.#calling = undefined;
    });
  }

  #call(verb: 'emit' | 'fetch', key: Key, args: unknown[]): unknown {
    const channel = this.#channel(verb, key) as Channel & Record<typeof verb, Dispatch>;
    this.#calling = key;
    try {
      return channel[verb](...args);
    } finally {
      this.#calling = undefined;
    }
  }

  #channel(caller: string, key: unknown): Channel {
    if (isKey(key)) return coreOf(this.#scope).channel(key);
    throw new WiretrixError(
      'INVALID_ARGUMENT',
      `${caller} takes a key from signalKey() or wireKey(), but got ${show(key)}.`,
    );
  }
}
