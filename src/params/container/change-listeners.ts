export type ChangeListener = (keys: readonly string[]) => void;

/** Tells listeners of changes. One that a listener makes waits until all have heard the last. */
export class ChangeListeners {
  readonly #entries = new Set<{ listener: ChangeListener }>();
  readonly #queue: (readonly string[])[] = [];

  add(listener: ChangeListener): () => void {
    const entry = { listener };
    this.#entries.add(entry);
    return () => void this.#entries.delete(entry);
  }

  /** The change has been made, so everyone hears of it before the first exception is passed on. */
  announce(keys: readonly string[]): void {
    if (this.#queue.push(Object.freeze(keys)) > 1) return;
    const thrown: unknown[] = [];
    for (const change of this.#queue) {
      for (const entry of [...this.#entries]) {
        try {
          if (this.#entries.has(entry)) entry.listener(change);
        } catch (error) {
          thrown.push(error);
        }
      }
    }
    this.#queue.length = 0;
    if (thrown.length > 0) throw thrown[0];
  }
}
