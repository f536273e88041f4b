import { isList } from '../../runtime/plain-data';
import { copyValue } from './dotkeys';
import type { Entry } from './key-store';
import { sameValue } from './value-kind';

/** What each key held before a change; undefined where it was absent. */
export type Earlier = Map<string, Entry | undefined>;

/** The container of a journal. */
export interface Journalled {
  entries(): ReadonlyMap<string, Entry>;
  /** What its open contexts will put back. */
  pending(): readonly Earlier[];
  /** Tells `journal` of each write during `action`. */
  record<R>(journal: Journal, action: () => R): R;
  restore(earlier: Earlier): void;
}

/**
 * The changes that a run's events make to parameters, so that they can be undone. It goes by the
 * identity of entries, so a value that someone else has set since then stays.
 */
export class Journal {
  readonly #container: Journalled;
  readonly #keys = new Set<string>();
  /** For each entry that the run wrote, the one to put back. */
  readonly #originals = new WeakMap<Entry, Entry | undefined>();
  readonly #deleted: Earlier = new Map();
  readonly #lists: (readonly [Entry, unknown])[] = [];

  constructor(container: Journalled) {
    this.#container = container;
    // An edit in place passes no setter, so each list is compared with a copy afterwards.
    for (const entry of container.entries().values())
      if (isList(entry.value)) this.#lists.push([entry, copyValue(entry.value)]);
  }

  /** Runs `action`, and notes what it sets. */
  during<R>(action: () => R): R {
    return this.#container.record(this, action);
  }

  note(key: string, before: Entry | undefined, after: Entry | undefined): void {
    const original = this.#originalOf(key, before);
    this.#keys.add(key);
    if (after) this.#originals.set(after, original);
    else this.#deleted.set(key, original);
  }

  /** Copies of the present values that differ because of the run. */
  changes(): Map<string, unknown> {
    const changes = new Map<string, unknown>();
    for (const [key, original] of this.#toRestore()) {
      const entry = this.#container.entries().get(key);
      if (entry && !sameValue(entry.value, original?.value))
        changes.set(key, copyValue(entry.value));
    }
    return changes;
  }

  /** Puts back what the run has changed. */
  undo(): void {
    const earlier = this.#toRestore();
    for (const pending of this.#container.pending())
      for (const [key, entry] of pending) pending.set(key, this.#originalOf(key, entry));
    this.#keys.clear();
    this.#deleted.clear();
    if (earlier.size > 0) this.#container.restore(earlier);
  }

  #originalOf(key: string, entry: Entry | undefined): Entry | undefined {
    if (!entry) return this.#deleted.get(key);
    return this.#originals.has(entry) ? this.#originals.get(entry) : entry;
  }

  #toRestore(): Earlier {
    const edited = new Map<Entry | undefined, Entry>();
    for (const [entry, value] of this.#lists) {
      if (sameValue(entry.value, value)) continue;
      edited.set(entry, { ...entry, value });
      this.#keys.add(entry.key);
    }
    const earlier: Earlier = new Map();
    for (const key of this.#keys) {
      const entry = this.#container.entries().get(key);
      const original = this.#originalOf(key, entry);
      if (original !== entry || edited.has(entry))
        earlier.set(key, edited.get(original) ?? original);
    }
    return earlier;
  }
}
