import { checkOptions } from '../../errors/check-options';
import { quote, show } from '../../errors/show';
import { didYouMean } from '../../errors/suggest';
import type { WarningHandler } from '../../errors/warnings';
import { WiretrixError } from '../../errors/wiretrix-error';
import { isList } from '../../runtime/plain-data';
import { WeakList, type WeakHold } from '../../runtime/weak-hold';
import { ChangeListeners } from './change-listeners';
import { Contexts } from './contexts';
import { copyValue, flatten, nest } from './dotkeys';
import { Fallbacks } from './fallbacks';
import { Journal, type Earlier } from './journal';
import { KeyStore, type Entry, type Lookup } from './key-store';
import { warnOfOverlap, warnOfText } from './slips';
import { UsageLog, type ParamTrace } from './usage';
import { sameValue } from './value-kind';

/** Values by dotkey: a nested object, a flat one, a mix of the two, a Map, or a container. */
export type ParamValues = object;

export interface SourceOptions {
  /** What `trace()` and errors give as the origin of the values. Default: `code`. */
  source?: string | ((key: string) => string);
}

export interface SetOptions extends SourceOptions {
  /** Makes an unknown key an error, where it would otherwise be added. */
  safe?: boolean;
}

/** A live view, as its container sees it. */
export interface Follower {
  /**
   * Checks a coming change, and returns how to show it, if it is affected. It throws to refuse the
   * change, unless that is `forced`.
   */
  prepare(keys: readonly string[], lookup: Lookup, forced: boolean): (() => void) | undefined;
}

const NOTHING: ReadonlySet<string> = new Set();

/**
 * Parameters under dotkeys such as `A.apple`, which views show to the classes of a model.
 *
 * @example
 * const params = new ParamContainer({ Ball: { mass: 2 } });
 * params.set('Ball.mass', 3);
 */
export class ParamContainer implements Iterable<[string, unknown]> {
  /** @internal */
  readonly log = new UsageLog();
  /** @internal */
  readonly fallbacks = new Fallbacks();
  /** @internal The handler of the scope that it serves. */
  onWarning: WarningHandler | undefined;
  #store: KeyStore;
  readonly #followers = new WeakList<Follower>();
  #listeners: ChangeListeners | undefined;
  #contexts: Contexts<Entry | undefined> | undefined;
  #journal: Journal | undefined;

  constructor(values: ParamValues = {}, options?: SourceOptions) {
    checkOptions('ParamContainer', options, ['source']);
    this.#store = ParamContainer.#collect(values, options?.source);
  }

  get size(): number {
    return this.#store.entries.size;
  }

  /** The value at a dotkey. With no `fallback`, a missing key is an error. */
  get<T = unknown>(key: string, fallback?: T): T {
    const entry = this.#store.entries.get(key);
    if (entry) {
      this.log.usage(key, undefined).read = 1;
      return entry.value as T;
    }
    if (arguments.length > 1) return fallback as T;
    throw this.#unknown(key, this.keys());
  }

  /** `get` with the dotkey in parts. */
  lget<T = unknown>(parts: readonly string[]): T {
    return this.get(joined(parts));
  }

  has(key: string): boolean {
    return this.#store.entries.has(key);
  }

  keys(): string[] {
    return [...this.#store.entries.keys()];
  }

  /** The keys that it holds, and those at which a view would take a value over a default or an inherited one. */
  knownKeys(): string[] {
    return [...new Set([...this.keys(), ...this.expectedKeys()])];
  }

  *[Symbol.iterator](): IterableIterator<[string, unknown]> {
    this.log.copies++;
    for (const { key, value } of this.#store.entries.values()) yield [key, value];
  }

  set(key: string, value: unknown, options?: SetOptions): void {
    this.dset(new Map([[key, value]]), options);
  }

  /** `set` with the dotkey in parts. */
  lset(parts: readonly string[], value: unknown, options?: SetOptions): void {
    this.set(joined(parts), value, options);
  }

  /** Sets several values: all of them, or after an error none. */
  dset(values: ParamValues, options?: SetOptions): void {
    checkOptions('Setting a parameter', options, ['safe', 'source']);
    const incoming = ParamContainer.#collect(values, options?.source);
    if (options?.safe) this.#checkKnown(incoming);
    this.#change(incoming, NOTHING);
  }

  /** Removes a value, or a group with all that it holds. Returns whether there was one. */
  delete(key: string): boolean {
    const keys = this.has(key) ? [key] : Array.from(this.under(`${key}.`), (entry) => entry.key);
    this.#change(new KeyStore(), new Set(keys));
    return keys.length > 0;
  }

  /** Lays values over the present ones. */
  merge(values: ParamValues, options?: SourceOptions): void {
    this.dset(values, options);
  }

  /** Replaces all the values. */
  load(values: ParamValues, options?: SourceOptions): void {
    checkOptions('load', options, ['source']);
    const incoming = ParamContainer.#collect(values, options?.source);
    const removed = new Set(this.keys().filter((key) => !incoming.entries.has(key)));
    const lookup: Lookup = (prefix) => incoming.under(prefix);
    this.#commit(incoming, removed, lookup, false, () => (this.#store = incoming));
  }

  /**
   * Runs `action` with known keys set to other values, and returns its result. The old values come
   * back after a throw too, and for an async `action` when it settles.
   */
  context<R>(values: ParamValues, action: () => R, options?: SourceOptions): R {
    checkOptions('context', options, ['source']);
    checkFunction('context', action);
    const incoming = ParamContainer.#collect(values, options?.source);
    this.#checkKnown(incoming);
    const earlier: Earlier = new Map();
    for (const key of incoming.entries.keys()) earlier.set(key, this.#store.entries.get(key));
    return (this.#contexts ??= new Contexts()).run(
      earlier,
      () => {
        this.#change(incoming, NOTHING);
        return action();
      },
      (overlapped) => {
        this.#restore(earlier);
        if (overlapped.length > 0) warnOfOverlap(overlapped, this.onWarning);
      },
    );
  }

  /** An independent container with the same values and sources. */
  copy(): ParamContainer {
    return new ParamContainer(this);
  }

  /** The values as a flat object. */
  toJSON(): Record<string, unknown> {
    return Object.fromEntries(Array.from(this, ([key, value]) => [key, copyValue(value)]));
  }

  /** The values as a nested object. */
  nested(): Record<string, unknown> {
    return nest(this);
  }

  /** Calls `listener` with the changed keys, once per operation. Returns a function that ends it. */
  onChange(listener: (keys: readonly string[]) => void): () => void {
    checkFunction('onChange', listener);
    return (this.#listeners ??= new ChangeListeners()).add(listener);
  }

  /** The record of a run: each value and default in use, where it came from and who read it. */
  trace(): ParamTrace[] {
    return this.log.trace(this.#store.entries);
  }

  /** The keys that nothing has read, which is how a misspelt key in a file shows. */
  unused(): string[] {
    return this.keys().filter((key) => !this.log.wasRead(key));
  }

  /** @internal The value, else what a view shows in its place, else undefined; it does not count as a read. */
  peek(key: string): unknown {
    const entry = this.#store.entries.get(key);
    return entry ? entry.value : this.fallbacks.get(key, this.#store);
  }

  /** @internal The keys at which a view would take a value over a default or an inherited one. */
  expectedKeys(): Iterable<string> {
    return this.fallbacks.keys(this.#store);
  }

  /** @internal */
  under(prefix: string): Iterable<Entry> {
    return this.#store.under(prefix);
  }

  /** @internal */
  follow(follower: Follower, strong: boolean): WeakHold<Follower> {
    return this.#followers.add(follower, strong);
  }

  /** @internal */
  followers(): readonly Follower[] {
    return this.#followers.alive();
  }

  /** @internal Starts a record of changes that can be undone. */
  journal(): Journal {
    return new Journal({
      entries: () => this.#store.entries,
      pending: () => this.#contexts?.open ?? [],
      restore: (earlier) => this.#restore(earlier),
      record: (journal, action) => {
        const outer = this.#journal;
        this.#journal = journal;
        try {
          return action();
        } finally {
          this.#journal = outer;
        }
      },
    });
  }

  static #collect(values: ParamValues, source: SourceOptions['source']): KeyStore {
    const store = new KeyStore();
    const add = (key: string, value: unknown, origin = 'code'): void => {
      if (store.entries.has(key)) {
        throw new WiretrixError(
          'KEY_CONFLICT',
          `Parameter ${quote(key)} is given twice. Keep one.`,
        );
      }
      origin = typeof source === 'function' ? source(key) : (source ?? origin);
      store.set({ key, value: copyValue(value), source: origin });
    };
    if (values instanceof ParamContainer) {
      values.log.copies++;
      for (const entry of values.under('')) add(entry.key, entry.value, entry.source);
    } else {
      flatten(values, add);
    }
    return store;
  }

  #checkKnown(incoming: KeyStore): void {
    for (const key of incoming.entries.keys()) {
      if (this.peek(key) === undefined) throw this.#unknown(key, this.knownKeys());
    }
  }

  #unknown(key: string, known: string[]): WiretrixError {
    const [inner] = this.under(`${key}.`);
    return new WiretrixError(
      'UNKNOWN_PARAMETER',
      inner
        ? `${quote(key)} is a group of parameters, not a value. Name one in it, such as ${quote(inner.key)}.`
        : `There is no parameter ${quote(key)}.${didYouMean(key, known)}`,
    );
  }

  /** Nothing can refuse this, since the temporary values would then stay for good. */
  #restore(earlier: Earlier): void {
    const incoming = new KeyStore();
    const removed = new Set<string>();
    for (const [key, entry] of earlier) {
      if (entry) {
        incoming.set(entry);
        for (const rival of this.#store.rivalsOf(key)) removed.add(rival);
      } else if (this.has(key)) removed.add(key);
    }
    this.#change(incoming, removed, true);
  }

  #change(incoming: KeyStore, removed: ReadonlySet<string>, forced = false): void {
    const store = this.#store;
    for (const key of incoming.entries.keys()) store.checkPlace(key, removed);
    this.#commit(incoming, removed, store.preview(incoming, removed), forced, () => {
      if (!forced) warnOfText(incoming.entries.values(), this);
      for (const key of removed) store.delete(key);
      for (const entry of incoming.entries.values()) store.set(entry);
    });
  }

  /** Every view may refuse a change before anything is written, so it is all or nothing. */
  #commit(
    incoming: KeyStore,
    removed: ReadonlySet<string>,
    next: Lookup,
    forced: boolean,
    write: () => void,
  ): void {
    const { entries } = this.#store;
    const touched = [...incoming.entries.keys(), ...removed];
    const changed = touched.filter(
      (key) => !sameValue(entries.get(key)?.value, incoming.entries.get(key)?.value),
    );
    const updates = this.#followers
      .alive()
      .map((follower) => follower.prepare(touched, next, forced));
    for (const key of touched)
      this.#journal?.note(key, entries.get(key), incoming.entries.get(key));
    write();
    for (const update of updates) update?.();
    if (changed.length > 0) this.#listeners?.announce(changed);
  }
}

function joined(parts: readonly string[]): string {
  if (isList(parts)) return parts.join('.');
  throw new WiretrixError(
    'INVALID_ARGUMENT',
    `lget and lset take a list, such as ["A", "apple"], but got ${show(parts)}.`,
  );
}

function checkFunction(caller: string, value: unknown): void {
  if (typeof value === 'function') return;
  throw new WiretrixError(
    'INVALID_ARGUMENT',
    `${caller} takes a function, but got ${show(value)}.`,
  );
}
