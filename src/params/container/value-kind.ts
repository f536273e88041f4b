import { quote, show } from '../../errors/show';
import { WiretrixError } from '../../errors/wiretrix-error';
import { isList } from '../../runtime/plain-data';

function typeInWords(value: unknown): string {
  if (value === null) return 'null';
  if (isList(value)) return 'a list';
  if (typeof value === 'string') return 'text';
  if (typeof value === 'boolean') return 'true or false';
  return typeof value === 'object' ? 'an object' : `a ${typeof value}`;
}

/**
 * Refuses a value of another type than `expected`, the default or the value that it replaces.
 * Anything may replace `null`. A list of numbers may change its length, but holds only numbers.
 */
export function checkKind(key: string, value: unknown, expected: unknown, source: string): void {
  if (expected === undefined || expected === null) return;
  const refuse = (wanted: string, found: string): never => {
    throw new WiretrixError(
      'INVALID_PARAMETER',
      `Parameter ${quote(key)} (from ${source}) must be ${wanted}, but ${found}.`,
    );
  };
  if (typeInWords(value) !== typeInWords(expected))
    refuse(typeInWords(expected), `is ${show(value)}`);
  if (isList(value) && isList(expected) && expected.length > 0 && firstNonNumber(expected) < 0) {
    const index = firstNonNumber(value);
    if (index >= 0) refuse('a list of numbers', `holds ${show(value[index])}`);
  }
}

function firstNonNumber(list: ArrayLike<unknown>): number {
  return Array.from(list).findIndex((item) => typeof item !== 'number');
}

/** Whether two values are the same, lists by their items. */
export function sameValue(a: unknown, b: unknown): boolean {
  if (!isList(a) || !isList(b)) return Object.is(a, b);
  return a.length === b.length && Array.from(a).every((item, i) => sameValue(item, b[i]));
}
