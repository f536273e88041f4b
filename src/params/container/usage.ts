import { copyValue } from './dotkeys';
import type { Entry } from './key-store';

/** One line of `ParamContainer.trace()`. */
export interface ParamTrace {
  key: string;
  value: unknown;
  /** A file and line, `override`, a sweep step, `code` or `default`. */
  source: string;
  /** The names of the classes that have read it. */
  readBy: string[];
}

/** A read from before a `watch`, which the next read overwrites. */
const EARLIER = 2;

/**
 * One class's use of one key. A view sets `read` on every read: a store with no branch and no call
 * is all that tracing costs. It is kept here so that it outlives the view.
 */
export class Usage {
  /** 0, 1, or `EARLIER`. */
  read = 0;
  /** The default, while that is what the reader sees at this key. */
  fallback: unknown = undefined;

  /** Whether a default or a schema says what type the reader expects. */
  typed = false;
  /** Whether the key was added after the reader's view was made. */
  late = false;

  constructor(readonly reader: string | undefined) {}
}

/** Who has read which key of a container. */
export class UsageLog {
  /** How often all values have been taken at once, by a reader that cannot be followed. */
  copies = 0;
  readonly #usages = new Map<string, Usage[]>();

  usage(key: string, reader: string | undefined): Usage {
    const usages = this.#usages.get(key);
    let usage = usages?.find((other) => other.reader === reader);
    if (usage) return usage;
    usage = new Usage(reader);
    if (usages) usages.push(usage);
    else this.#usages.set(key, [usage]);
    return usage;
  }

  of(key: string): readonly Usage[] {
    return this.#usages.get(key) ?? [];
  }

  wasRead(key: string): boolean {
    return this.of(key).some((usage) => usage.read);
  }

  /** Returns a function that tells which of `keys` nothing has read or copied since this call. */
  watch(keys: readonly string[]): () => string[] {
    const { copies } = this;
    for (const key of keys) for (const usage of this.of(key)) usage.read &&= EARLIER;
    const isUnread = (key: string): boolean => this.of(key).every(({ read }) => read !== 1);
    return () => (this.copies === copies ? keys.filter(isUnread) : []);
  }

  trace(entries: ReadonlyMap<string, Entry>): ParamTrace[] {
    const all = [...entries.values()];
    for (const [key, usages] of this.#usages) {
      const value = usages.find((usage) => usage.fallback !== undefined)?.fallback;
      if (value !== undefined && !entries.has(key)) all.push({ key, value, source: 'default' });
    }
    return all.map(({ key, value, source }) => ({
      key,
      value: copyValue(value),
      source,
      readBy: this.of(key).flatMap(({ read, reader }) =>
        read && reader !== undefined ? [reader] : [],
      ),
    }));
  }
}
