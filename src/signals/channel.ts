import { quote } from '../errors/show';
import type { WarningHandler } from '../errors/warnings';
import { WiretrixError } from '../errors/wiretrix-error';
import { Link, type Dispatch } from './dispatch';
import type { Callee, Receiver } from './receiver';

export interface ChannelOptions {
  /** What errors and diagrams call it. */
  name?: string;
  doc?: string;
  /** Anything of your own, kept as it is. */
  attrs?: Record<string, unknown>;
}

/** What a signal and a wire have in common. */
export abstract class Channel {
  readonly name: string | undefined;
  readonly doc: string | undefined;
  readonly attrs: Record<string, unknown> | undefined;
  /** @internal What to do about a missing receiver. A test bench has a better answer. */
  remedy = 'Mark a method with @supply and resolve its class, or call connect().';
  /** @internal The scope that made it for a key. */
  home: { readonly onWarning: WarningHandler | undefined } | undefined;
  #muted = false;
  #link: Link | undefined;
  #dispatch: Dispatch | undefined;
  #observer: Dispatch | undefined;

  constructor({ name, doc, attrs }: ChannelOptions = {}) {
    this.name = name;
    this.doc = doc;
    this.attrs = attrs;
  }

  get muted(): boolean {
    return this.#muted;
  }

  /** Stops all calls to receivers until `unmute()`. */
  mute(): void {
    this.#muted = true;
    this.changed();
  }

  unmute(): void {
    this.#muted = false;
    this.changed();
  }

  abstract get receiversPresent(): boolean;

  /** Drops all receivers, and unmutes. */
  abstract reset(): void;

  /** @internal */
  abstract get kind(): 'Signal' | 'Wire';

  /** @internal Connects a receiver, or throws and leaves all as it was. */
  abstract attach(receiver: Receiver): void;

  /** @internal Forgets a receiver that has closed. */
  abstract detach(receiver: Receiver): void;

  /** @internal The receiver that has this function and owner. */
  protected abstract find(callee: Callee): Receiver | undefined;

  /** @internal The function that calls the present receivers, for as long as `link` is current. */
  protected abstract prepare(link: Link): Dispatch;

  /** @internal As it stands in a message: `Signal "bounced"`. */
  get label(): string {
    return `${this.kind} ${this.name === undefined ? '(unnamed)' : quote(this.name)}`;
  }

  /** @internal Attaches a receiver, unless its like is there already. Returns the one that is. */
  connectOnce(receiver: Receiver): Receiver {
    const twin = this.find(receiver.callee!);
    if (twin) return twin;
    this.attach(receiver);
    receiver.listUnderOwner();
    return receiver;
  }

  /** @internal */
  protected taken(first: Receiver, second: Receiver): WiretrixError {
    return new WiretrixError(
      'TOO_MANY_RECEIVERS',
      `${this.label} is already supplied by ${first.label}, so ${second.label} cannot supply it too. Keep one of them, or give each a scope of its own.`,
    );
  }

  /**
   * @internal
   * Makes its function ahead of the first call. A call site that has seen no other can inline it.
   */
  warm(): void {}

  /** @internal Shows every call to a test, without being one of the receivers. */
  observe(observer: Dispatch): void {
    this.#observer = observer;
    this.changed();
  }

  /** @internal */
  protected get observer(): Dispatch | undefined {
    return this.#observer;
  }

  /**
   * @internal
   * What `emit` and `fetch` are. A method would make one call site serve every channel
   * in the process; this way the user's own call site learns the receivers, and inlines them.
   */
  protected get dispatch(): Dispatch {
    return this.#dispatch ?? this.#renew();
  }

  /** @internal */
  protected changed(): void {
    if (!this.#link) return;
    this.#link.expire();
    this.#link = this.#dispatch = undefined;
  }

  #renew(): Dispatch {
    const link = new Link((...args) => this.dispatch(...args));
    const dispatch = this.prepare(link);
    this.#link = link;
    return (this.#dispatch = dispatch);
  }
}
