// Two copies of wiretrix in one process know nothing of each other's marks, keys and parameters.
import 'reflect-metadata';
import { warn } from '../errors/warnings';

const LOADED = Symbol.for('wiretrix.loaded');
const REMEDY = 'See "npm ls wiretrix", and make every package use one copy.';
const MARK = 'wiretrix';

const ownKeys = new Set<unknown>();

/** A key for metadata, by which any copy can tell whose it is. */
export function markKey(): symbol {
  const key = Symbol(MARK);
  ownKeys.add(key);
  return key;
}

export function announceCopy(): void {
  if (LOADED in globalThis) {
    warn(
      'SECOND_COPY',
      `Two copies of wiretrix are loaded. The scopes of one do not wire the classes of the other. ${REMEDY}`,
    );
  }
  Reflect.defineProperty(globalThis, LOADED, { value: true, configurable: true });
}

/** What to say of a class, if another copy has marked it or one of its bases. */
export function otherCopyNote(chain: readonly object[]): string | undefined {
  const keys = chain.flatMap((prototype) => Reflect.getOwnMetadataKeys(prototype) as unknown[]);
  return keys.some(
    (key) => typeof key === 'symbol' && key.description === MARK && !ownKeys.has(key),
  )
    ? `Two copies of wiretrix are loaded, and its decorators come from the other. ${REMEDY}`
    : undefined;
}
