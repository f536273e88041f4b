const CAPACITY = 1000;

/** Keeps what was made for each shape. Past its capacity, the oldest is made again when needed. */
export class ShapeCache<T> {
  readonly #made = new Map<string, T>();

  get(shape: string, make: () => T): T {
    let value = this.#made.get(shape);
    if (value === undefined) {
      if (this.#made.size >= CAPACITY) this.#made.delete(this.#made.keys().next().value!);
      this.#made.set(shape, (value = make()));
    }
    return value;
  }
}
