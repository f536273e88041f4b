const young: WeakHold<object>[] = [];
let scheduled = false;

/**
 * A weak reference that can be given up at once.
 *
 * A `WeakRef` pins its target until the current job ends, so a synchronous loop that makes and
 * disposes of scopes would keep them all. This holds its target strongly for that same time, lets
 * `release` end it early, and makes a `WeakRef` only for what is still held when the job ends.
 */
export class WeakHold<T extends object> {
  #strong: T | undefined;
  #weak: WeakRef<T> | undefined;
  /** The place in `young`, or -1. */
  #index = -1;

  /** With `strong`, it starts as `keep` leaves it. */
  constructor(target: T, strong = false) {
    this.#strong = target;
    if (strong) return;
    this.#index = young.push(this) - 1;
    if (!scheduled) {
      scheduled = true;
      void Promise.resolve().then(() => WeakHold.#weakenAll());
    }
  }

  /** The target, unless it has been released or collected. */
  get(): T | undefined {
    return this.#strong ?? this.#weak?.deref();
  }

  /** Holds the target strongly from now on. */
  keep(): void {
    this.#strong = this.get();
    this.#leaveYoung();
  }

  release(): void {
    this.#strong = this.#weak = undefined;
    this.#leaveYoung();
  }

  #leaveYoung(): void {
    if (this.#index < 0) return;
    const last = young.pop()!;
    if (last !== this) young[(last.#index = this.#index)] = last;
    this.#index = -1;
  }

  static #weakenAll(): void {
    scheduled = false;
    for (const hold of young.splice(0)) {
      hold.#weak = new WeakRef(hold.#strong!);
      hold.#strong = undefined;
      hold.#index = -1;
    }
  }
}

/** Weakly held objects in the order of adding. */
export class WeakList<T extends object> {
  #holds: WeakHold<T>[] = [];
  #pruneAt = 16;

  add(target: T, strong = false): WeakHold<T> {
    if (this.#holds.length >= this.#pruneAt) this.#prune();
    const hold = new WeakHold(target, strong);
    this.#holds.push(hold);
    return hold;
  }

  /** Those that are still there. */
  alive(): T[] {
    const targets: T[] = [];
    for (const hold of this.#holds) {
      const target = hold.get();
      if (target) targets.push(target);
    }
    if (targets.length < this.#holds.length) this.#prune();
    return targets;
  }

  #prune(): void {
    this.#holds = this.#holds.filter((hold) => hold.get());
    this.#pruneAt = 2 * this.#holds.length + 16;
  }
}
