import type { AnyFunction, Receiver } from './receiver';

/** The receivers of one signal in order, with adding, finding and removing in constant time. */
export class ReceiverList {
  readonly #byId = new Map<number, Receiver>();
  /** By owner, else by function. Made on the first search, which decorators never need. */
  #index: WeakMap<object, Receiver[]> | undefined;
  #snapshot: readonly Receiver[] | undefined;
  #lastId = 0;
  #pruneAt = 16;

  add(receiver: Receiver): void {
    if (this.#byId.size >= this.#pruneAt) this.#pruneAt = 2 * this.alive().length + 16;
    this.#byId.set((receiver.id = ++this.#lastId), receiver);
    this.#snapshot = undefined;
    if (this.#index) this.#enter(this.#index, receiver);
  }

  get(id: number): Receiver | undefined {
    return this.#byId.get(id);
  }

  find(fn: AnyFunction, owner: object | undefined): Receiver | undefined {
    if (!this.#index) {
      this.#index = new WeakMap();
      for (const receiver of this.alive()) this.#enter(this.#index, receiver);
    }
    return this.#index.get(owner ?? fn)?.find((receiver) => receiver.is(fn, owner));
  }

  remove(receiver: Receiver): void {
    this.#snapshot = undefined;
    if (!this.#byId.delete(receiver.id) || !this.#index) return;
    const { callee } = receiver;
    const siblings = callee && this.#index.get(callee.owner ?? callee.fn);
    siblings?.splice(siblings.indexOf(receiver), 1);
  }

  /** All of them, in an array that is never changed. */
  snapshot(): readonly Receiver[] {
    return (this.#snapshot ??= [...this.#byId.values()]);
  }

  /** A new array of those that have not been collected; the others are closed. */
  alive(): Receiver[] {
    const receivers: Receiver[] = [];
    for (const receiver of this.#byId.values()) {
      if (receiver.callee) receivers.push(receiver);
      else receiver.close();
    }
    return receivers;
  }

  #enter(index: WeakMap<object, Receiver[]>, receiver: Receiver): void {
    const { fn, owner } = receiver.callee!;
    const siblings = index.get(owner ?? fn);
    if (siblings) siblings.push(receiver);
    else index.set(owner ?? fn, [receiver]);
  }
}
