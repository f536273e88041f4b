// Plain data, as a discrete field holds it.
import { show } from '../../../errors/show';
import { isList, isPlainObject } from '../../../runtime/plain-data';

/** Describes the first thing in `value` that is no plain data, if there is one. */
export function findForeign(value: unknown, path = '', around: unknown[] = []): string | undefined {
  const at = path && ` at ${path}`;
  if (value === null || ArrayBuffer.isView(value)) return undefined;
  if (typeof value !== 'object') {
    const plain = value === undefined ? path !== '' : /number|boolean|string/.test(typeof value);
    return plain && (path !== '' || !Number.isNaN(value)) ? undefined : show(value) + at;
  }
  if (around.includes(value)) return `a list or object that holds itself${at}`;
  const list = Array.isArray(value);
  if (!list && !isPlainObject(value)) return `an instance of ${value.constructor.name}${at}`;
  const inside = [...around, value];
  for (const [key, item] of list ? value.entries() : Object.entries(value)) {
    if (typeof item === 'number') continue;
    const found = findForeign(item, list ? `${path}[${key}]` : `${path}.${key}`, inside);
    if (found !== undefined) return found;
  }
  return undefined;
}

/** A deep copy. Two references to one list or object stay one, as the class may count on that. */
export function copyData<T>(value: T, copies?: Map<unknown, unknown>): T {
  if (typeof value !== 'object' || value === null) return value;
  copies ??= new Map();
  if (copies.has(value)) return copies.get(value) as T;
  const list = isList(value);
  if (!list && !isPlainObject(value)) return value;
  const copy = (list ? (value as unknown as unknown[]).slice() : { ...value }) as T & object;
  copies.set(value, copy);
  if (ArrayBuffer.isView(copy)) return copy;
  const items = copy as Record<string | number, unknown>;
  for (const key of Array.isArray(copy) ? copy.keys() : Object.keys(copy))
    items[key] = copyData(items[key], copies);
  return copy;
}

/** Whether two values are equal, plain data by its content. `b` must not hold itself. */
export function sameData(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (isList(a) && isList(b))
    return a.length === b.length && Array.from(a).every((item, i) => sameData(item, b[i]));
  if (!isPlainObject(a) || !isPlainObject(b)) return false;
  const keys = Object.keys(a);
  return (
    keys.length === Object.keys(b).length &&
    keys.every((key) => Object.hasOwn(b, key) && sameData(a[key], b[key]))
  );
}
