import { checkOptions } from '../errors/check-options';
import { WiretrixError } from '../errors/wiretrix-error';
import { Channel, type ChannelOptions } from './channel';
import { generateFetch, type Dispatch, type Link } from './dispatch';
import { defineMethod, swapMethod } from './own-method';
import { Receiver, type AnyFunction, type Callee } from './receiver';

const CALLS = ['fetch', 'emit'];

export type WireOptions = ChannelOptions;

export interface WireConnectOptions<Owner = object> {
  /** The receiver's `this`. */
  owner?: Owner;
  /** Takes the place of a receiver that is there, which is otherwise an error. */
  replace?: boolean;
}

/**
 * A typed call to exactly one receiver, which it holds strongly.
 *
 * @example
 * const drag = new Wire<(speed: number) => number>({ name: 'drag' });
 * drag.connect((speed) => 0.5 * speed ** 2);
 * drag.fetch(4); // 8
 */
export class Wire<Fn extends AnyFunction = () => unknown> extends Channel {
  #receiver: Receiver | undefined;
  #default: { value: unknown } | undefined;
  /** Kept up to date, since even an untaken branch to renew it would double the cost of a fetch. */
  #fetch = this.dispatch;

  constructor(options?: WireOptions) {
    checkOptions('Wire', options, ['name', 'doc', 'attrs']);
    super(options);
    for (const name of CALLS) defineMethod(this, Wire.prototype, name, this.#fetch);
  }

  connect<Owner extends object>(
    fn: (this: Owner, ...args: Parameters<Fn>) => ReturnType<Fn>,
    options?: WireConnectOptions<Owner>,
  ): void {
    checkOptions('connect', options, ['owner', 'replace']);
    const receiver = new Receiver(this, fn, options?.owner, {});
    if (options?.replace) this.disconnect();
    this.connectOnce(receiver);
  }

  /** Returns whether there was a receiver. */
  disconnect(): boolean {
    const receiver = this.#receiver;
    receiver?.close();
    return receiver !== undefined;
  }

  /** Calls the receiver and returns its result. Unconnected: the default, or else an error. */
  get fetch(): Fn {
    return this.#fetch as AnyFunction as Fn;
  }

  /** The same as `fetch`. */
  get emit(): Fn {
    return this.fetch;
  }

  /** Sets what the wire returns while it is unconnected or muted. */
  setDefault(value: ReturnType<Fn>): void {
    this.#default = { value };
  }

  get receiversPresent(): boolean {
    return this.#receiver !== undefined;
  }

  reset(): void {
    this.disconnect();
    this.unmute();
  }

  /** @internal */
  get kind(): 'Wire' {
    return 'Wire';
  }

  /** @internal The error that a fetch would throw now, if any. */
  fault(): WiretrixError | undefined {
    if (this.#receiver || this.#default || this.muted) return undefined;
    return new WiretrixError(
      'NO_RECEIVER',
      `${this.label} has no supplier and no default. ${this.remedy}`,
    );
  }

  /** @internal */
  attach(receiver: Receiver): void {
    if (this.#receiver) throw this.taken(this.#receiver, receiver);
    this.#receiver = receiver;
    this.changed();
  }

  /** @internal */
  detach(receiver: Receiver): void {
    if (receiver !== this.#receiver) return;
    this.#receiver = undefined;
    this.changed();
  }

  /** @internal */
  protected override changed(): void {
    super.changed();
    const before = this.#fetch;
    this.#fetch = this.dispatch;
    for (const name of CALLS) swapMethod(this, name, before, this.#fetch);
  }

  /** @internal */
  protected find({ fn, owner }: Callee): Receiver | undefined {
    return this.#receiver?.is(fn, owner) ? this.#receiver : undefined;
  }

  /** @internal */
  protected prepare(link: Link): Dispatch {
    const receiver = this.muted || this.observer ? undefined : this.#receiver;
    return (receiver && generateFetch(link, receiver)) ?? ((...args) => this.#call(args));
  }

  #call(args: unknown[]): unknown {
    if (this.muted) return this.#default?.value;
    this.observer?.(...args);
    if (this.#receiver) return this.#receiver.call(args);
    if (this.#default) return this.#default.value;
    throw this.fault()!;
  }
}
