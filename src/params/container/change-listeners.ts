import { quote } from '../../errors/show';
import { WiretrixError } from '../../errors/wiretrix-error';

export type ChangeListener = (keys: readonly string[]) => void;

/** Listeners may answer a change with any number of their own, this many rounds deep. */
const FREE_ROUNDS = 2;
/** More changes than this in the further rounds are a loop. */
const MOST_ECHOES = 100_000;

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
    let [round, endOfRound, most] = [0, 1, Infinity];
    for (const [index, change] of this.#queue.entries()) {
      if (index === endOfRound) {
        if (round++ === FREE_ROUNDS) most = index + MOST_ECHOES;
        endOfRound = this.#queue.length;
      }
      if (this.#queue.length > most) {
        thrown.push(endlessLoop(this.#queue.slice(-100).flat()));
        break;
      }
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

function endlessLoop(keys: readonly string[]): WiretrixError {
  const named = [...new Set(keys)].slice(0, 8).map(quote).join(', ');
  return new WiretrixError(
    'LIMIT_EXCEEDED',
    `Listeners of onChange keep setting ${named}, and hear of that in turn, without end. Let a listener pass over the keys that it sets itself.`,
  );
}
