import { show } from '../errors/show';
import { WiretrixError } from '../errors/wiretrix-error';
import { WeakHold } from '../runtime/weak-hold';
import type { AnyFunction, Callee, ReceiverTraits } from './callee';
import type { Channel } from './channel';

export type { AnyFunction, Callee, ReceiverTraits };

/** Receivers connected by hand, by owner, so that a scope can end those of its instances. */
let byOwner: WeakMap<object, Set<Receiver>> | undefined;

export function closeOwnedBy(owner: object): void {
  for (const receiver of byOwner?.get(owner) ?? []) receiver.close();
}

/** One connection of a function to a signal or a wire. */
export class Receiver {
  /** False once it is disconnected, so that an emit under way passes it over. */
  open = true;
  id = 0;
  /** The callee of a strong receiver; undefined for a weak one. */
  readonly fn: AnyFunction | undefined;
  readonly owner: object | undefined;
  readonly #weak: WeakHold<Callee> | undefined;
  /** Lets the callee live as long as its owner, even where `fn` closes over that owner. */
  #anchor: WeakMap<object, Callee> | undefined;

  constructor(
    readonly channel: Channel,
    fn: AnyFunction,
    owner: object | undefined,
    readonly traits: ReceiverTraits,
  ) {
    if (typeof fn !== 'function') {
      throw new WiretrixError(
        'INVALID_ARGUMENT',
        `${channel.label} can only be connected to a function, but got ${show(fn)}.`,
      );
    }
    if (owner !== undefined && Object(owner) !== owner) {
      throw new WiretrixError(
        'INVALID_ARGUMENT',
        `The owner of a receiver of ${channel.label} must be an object, but is ${show(owner)}.`,
      );
    }
    if (traits.weak) {
      const callee = { fn, owner };
      this.#anchor = new WeakMap([[owner ?? fn, callee]]);
      this.#weak = new WeakHold(callee);
    } else {
      this.fn = fn;
      this.owner = owner;
    }
  }

  /** Undefined once a weak receiver has been collected or closed. */
  get callee(): Callee | undefined {
    return this.#weak ? this.#weak.get() : (this as Callee);
  }

  /** As it stands in a message: `Counter.onBounce`. */
  get label(): string {
    const { fn, owner } = this.callee ?? {};
    const name = this.traits.method?.toString() ?? fn?.name;
    const className = owner?.constructor?.name;
    if (!name) return `an anonymous function${className ? ` of ${className}` : ''}`;
    return className ? `${className}.${name}` : name;
  }

  is(fn: AnyFunction, owner: object | undefined): boolean {
    const { callee } = this;
    return this.open && callee?.fn === fn && callee.owner === owner;
  }

  call(args: readonly unknown[]): unknown {
    const { callee } = this;
    if (!callee || this.traits.once) this.close();
    if (!callee) return undefined;
    const { fn, owner } = callee;
    const { method, getter } = this.traits;
    const member = method === undefined ? fn : (owner as Record<PropertyKey, AnyFunction>)[method];
    return getter ? member : Reflect.apply(member, owner, args);
  }

  /** Puts it in reach of `closeOwnedBy`. */
  listUnderOwner(): void {
    const { owner } = this.callee!;
    if (!owner) return;
    byOwner ??= new WeakMap();
    byOwner.set(owner, (byOwner.get(owner) ?? new Set<Receiver>()).add(this));
  }

  close(): void {
    if (!this.open) return;
    this.open = false;
    this.channel.detach(this);
    const owner = this.callee?.owner;
    if (owner) byOwner?.get(owner)?.delete(this);
    if (this.#anchor) {
      this.#anchor = undefined;
      this.#weak!.release();
    }
  }
}
