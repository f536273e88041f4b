import { prefixesOf } from './dotkeys';
import type { KeyStore } from './key-store';

/** Prefixes such as `A.`, by rank: a later level wins over an earlier one. */
export type Levels = readonly (readonly string[])[];

/**
 * The keys that a container lacks, but at which one of its views would take a value: in place of a
 * default, or of a base class's value. They outlive the views, so what is known never depends on
 * the garbage collector.
 */
export class Fallbacks {
  #defaults: Map<string, unknown> | undefined;
  /** By prefix, the prefixes that it wins over, weakest first. */
  #bases: Map<string, string[]> | undefined;

  readonly #shown = new Set<string>();
  /** The first level of each part's path. */
  #subsystems: Set<string> | undefined;

  addDefault(levels: Levels, name: string, value: unknown): void {
    this.#defaults ??= new Map();
    for (const level of levels)
      for (const prefix of level) this.#defaults.set(prefix + name, value);
  }

  addLevels(levels: Levels): void {
    for (const level of levels) for (const prefix of level) this.#shown.add(prefix);
    for (let rank = 1; rank < levels.length; rank++) {
      this.#bases ??= new Map();
      for (const prefix of levels[rank]) {
        const bases = this.#bases.get(prefix) ?? [];
        this.#bases.set(prefix, bases);
        for (let below = 0; below < rank; below++) {
          for (const base of levels[below]) if (!bases.includes(base)) bases.push(base);
        }
      }
    }
  }

  addInstance(path: string): void {
    if (path.includes('.')) (this.#subsystems ??= new Set()).add(path.split('.')[0]);
  }

  /** Whether a view lays this group over another, as for a subclass or a named instance. */
  inherits(group: string): boolean {
    return this.#bases?.has(`${group}.`) ?? false;
  }

  /** Whether `key` lies under the name of a subsystem. */
  isInSubsystem(key: string): boolean {
    return this.#subsystems?.has(key.split('.')[0]) ?? false;
  }

  /** Whether `key` lies in a group that a view shows. */
  isShown(key: string): boolean {
    return ['', ...prefixesOf(key)].some((prefix) => this.#shown.has(prefix));
  }

  /** What a view shows in place of `key`. */
  get(key: string, store: KeyStore): unknown {
    for (const prefix of prefixesOf(key)) {
      for (const base of this.#bases?.get(prefix)?.toReversed() ?? []) {
        const entry = store.entries.get(base + key.slice(prefix.length));
        if (entry) return entry.value;
      }
    }
    return this.#defaults?.get(key);
  }

  *keys(store: KeyStore): Iterable<string> {
    yield* this.#defaults?.keys() ?? [];
    for (const [prefix, bases] of this.#bases ?? []) {
      for (const base of bases)
        for (const { key } of store.under(base)) yield prefix + key.slice(base.length);
    }
  }
}
