import { quote } from '../errors/show';
import { didYouMean } from '../errors/suggest';
import { WiretrixError } from '../errors/wiretrix-error';
import type { Channel } from './channel';
import { channelHomes } from './homes';
import type { AnyFunction } from './receiver';
import { Signal, type SignalOptions } from './signal';
import { Wire, type WireOptions } from './wire';

export type ContainerId = string | number;

export interface MustExist {
  /** Makes a missing name an error, where it would otherwise be created. */
  mustExist?: boolean;
}

/** Signals or wires by name. It iterates as a Map does; one with no name is under a number. */
export abstract class ChannelContainer<T extends Channel> implements Iterable<
  [string | number, T]
> {
  readonly #channels = new Map<string | number, T>();

  constructor(readonly id?: ContainerId) {
    channelHomes.add(this);
  }

  has(name: string): boolean {
    return this.#channels.has(name);
  }

  [Symbol.iterator](): IterableIterator<[string | number, T]> {
    return this.#channels.entries();
  }

  muteAll(): void {
    for (const channel of this.#channels.values()) channel.mute();
  }

  unmuteAll(): void {
    for (const channel of this.#channels.values()) channel.unmute();
  }

  resetAll(): void {
    for (const channel of this.#channels.values()) channel.reset();
  }

  /** @internal */
  protected obtain(name: string | undefined, mustExist: boolean | undefined, create: () => T): T {
    const key = name ?? this.#channels.size;
    let channel = this.#channels.get(key);
    if (channel) return channel;
    if (mustExist) {
      const names = [...this.#channels.keys()].filter((other) => typeof other === 'string');
      const which = this.id === undefined ? 'The container' : `Container ${quote(String(this.id))}`;
      throw new WiretrixError(
        'UNKNOWN_NAME',
        `${which} has nothing named ${quote(String(name))}.${didYouMean(String(name), names)}`,
      );
    }
    this.#channels.set(key, (channel = create()));
    return channel;
  }
}

/** A collection of signals, so that classes can meet by name. */
export class SignalContainer extends ChannelContainer<Signal<unknown>> {
  /** Gets or creates a signal; with no name, creates one. `options` apply when it is created. */
  signal<Payload = void, Result = unknown>(
    name?: string,
    options?: SignalOptions<Payload>,
  ): Signal<Payload, Result> {
    return this.get(name as string, options);
  }

  get<Payload = void, Result = unknown>(
    name: string,
    { mustExist, ...options }: SignalOptions<Payload> & MustExist = {},
  ): Signal<Payload, Result> {
    const create = (): Signal<unknown> => new Signal<unknown>({ name, ...(options as object) });
    return this.obtain(name, mustExist, create) as Channel as Signal<Payload, Result>;
  }
}

/** A collection of wires, so that classes can meet by name. */
export class WireContainer extends ChannelContainer<Wire<(...args: unknown[]) => unknown>> {
  /** Gets or creates a wire; with no name, creates one. `options` apply when it is created. */
  wire<Fn extends AnyFunction = () => unknown>(name?: string, options?: WireOptions): Wire<Fn> {
    return this.get(name as string, options);
  }

  get<Fn extends AnyFunction = () => unknown>(
    name: string,
    { mustExist, ...options }: WireOptions & MustExist = {},
  ): Wire<Fn> {
    return this.obtain(
      name,
      mustExist,
      () => new Wire({ name, ...options }),
    ) as Channel as Wire<Fn>;
  }
}
