import { quote } from '../../errors/show';
import { WiretrixError } from '../../errors/wiretrix-error';
import { prefixesOf } from './dotkeys';

export interface Entry {
  readonly key: string;
  readonly value: unknown;
  readonly source: string;
}

/** The entries whose keys start with a prefix such as `A.`, in order; all of them for `''`. */
export type Lookup = (prefix: string) => Iterable<Entry>;

export function groupConflict(valueKey: string, innerKey: string): WiretrixError {
  return new WiretrixError(
    'KEY_CONFLICT',
    `${quote(valueKey)} cannot be both a value and the group that holds ${quote(innerKey)}. Rename or remove one of them.`,
  );
}

/** Entries by dotkey, indexed by group so that a view costs only what it shows. */
export class KeyStore {
  readonly entries = new Map<string, Entry>();
  readonly #groups = new Map<string, Map<string, Entry>>();

  under(prefix: string): Iterable<Entry> {
    return (prefix === '' ? this.entries : this.#groups.get(prefix))?.values() ?? [];
  }

  /** Throws if a value at `key` would hide a group or lie inside a value, `leaving` keys aside. */
  checkPlace(key: string, leaving?: ReadonlySet<string>, prefixes = prefixesOf(key)): void {
    for (const inner of this.under(`${key}.`)) {
      if (!leaving?.has(inner.key)) throw groupConflict(key, inner.key);
    }
    for (const prefix of prefixes) {
      if (this.#groups.has(prefix)) continue;
      const outer = prefix.slice(0, -1);
      if (this.entries.has(outer) && !leaving?.has(outer)) throw groupConflict(outer, key);
    }
  }

  /** The keys that leave no place for a value at `key`: those inside it, or one around it. */
  rivalsOf(key: string): string[] {
    const outer = prefixesOf(key).map((prefix) => prefix.slice(0, -1));
    return Array.from(this.under(`${key}.`), (inner) => inner.key).concat(
      outer.filter((each) => this.entries.has(each)),
    );
  }

  set(entry: Entry): void {
    const prefixes = prefixesOf(entry.key);
    this.checkPlace(entry.key, undefined, prefixes);
    this.entries.set(entry.key, entry);
    for (const prefix of prefixes) {
      let group = this.#groups.get(prefix);
      if (!group) this.#groups.set(prefix, (group = new Map<string, Entry>()));
      group.set(entry.key, entry);
    }
  }

  delete(key: string): void {
    if (!this.entries.delete(key)) return;
    for (const prefix of prefixesOf(key)) {
      const group = this.#groups.get(prefix)!;
      group.delete(key);
      if (group.size === 0) this.#groups.delete(prefix);
    }
  }

  /** What the store would hold after a change, so that the change can be checked first. */
  preview(incoming: KeyStore, removed: ReadonlySet<string>): Lookup {
    return (prefix) => {
      const entries = new Map<string, Entry>();
      for (const entry of this.under(prefix)) {
        if (!removed.has(entry.key)) entries.set(entry.key, entry);
      }
      for (const entry of incoming.under(prefix)) entries.set(entry.key, entry);
      return entries.values();
    };
  }
}
