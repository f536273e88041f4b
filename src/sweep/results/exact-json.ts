// JSON that gives every number back as it was. `NaN`, the infinities and `-0`, which JSON or its
// tools lose, stand as `{"$number":"NaN"}`, and a user's key that starts with `$` gets a second one.
import { WiretrixError } from '../../errors/wiretrix-error';
import { exactNumber } from '../../files/csv/writer';
import { isList, isPlainObject } from '../../runtime/plain-data';

const DEEPEST = 64;
const PLAIN_TEXT = /^[\w .-]*$/;

/** Unwinds `write`, gathering the path on its way, so that good data pays nothing for one. */
class NotPlain extends Error {
  path = '';
}

/**
 * Plain data as one line of JSON. A typed array becomes a list, and a property that is `undefined`
 * is left out. Anything that would not read back is an error, which calls the value `name`.
 */
export function toExactJson(value: unknown, name: string): string {
  try {
    return write(value, 0);
  } catch (error) {
    if (!(error instanceof NotPlain)) throw error;
    const path = error.path.length > 80 ? `${error.path.slice(0, 80)}…` : error.path;
    throw new WiretrixError(
      'INVALID_MODEL',
      `${name}${path} ${error.message}, which a sweep cannot store. Use numbers, text, booleans, null, and lists and plain objects of these.`,
    );
  }
}

/** Reads what `toExactJson` wrote. */
export function fromExactJson(text: string): unknown {
  const value: unknown = JSON.parse(text);
  return text.includes('"$') ? restore(value) : value;
}

function write(value: unknown, depth: number): string {
  switch (typeof value) {
    case 'number':
      return Number.isFinite(value) && !Object.is(value, -0)
        ? String(value)
        : `{"$number":"${exactNumber(value)}"}`;
    case 'string':
      return writeText(value);
    case 'boolean':
      return String(value);
    case 'undefined':
      return 'null';
    case 'object':
      if (value === null) return 'null';
      if (depth === DEEPEST) throw new NotPlain(`is circular or over ${DEEPEST} levels deep`);
      return isList(value) ? writeList(value, depth + 1) : writeObject(value, depth + 1);
    default:
      throw new NotPlain(`is a ${typeof value}`);
  }
}

function writeText(text: string): string {
  return PLAIN_TEXT.test(text) ? `"${text}"` : JSON.stringify(text);
}

function writeList(list: ArrayLike<unknown>, depth: number): string {
  let text = '';
  for (let i = 0; i < list.length; i++)
    text += `${i > 0 ? ',' : ''}${writeItem(list[i], i, depth)}`;
  return `[${text}]`;
}

function writeObject(object: object, depth: number): string {
  if (!isPlainObject(object)) {
    throw new NotPlain(`is an instance of ${object.constructor?.name || 'a class'}`);
  }
  let text = '';
  for (const key of Object.keys(object)) {
    const item = object[key];
    if (item === undefined) continue;
    const name = writeText(key.startsWith('$') ? `$${key}` : key);
    text += `${text === '' ? '' : ','}${name}:${writeItem(item, key, depth)}`;
  }
  return `{${text}}`;
}

function writeItem(item: unknown, key: string | number, depth: number): string {
  try {
    return write(item, depth);
  } catch (error) {
    if (error instanceof NotPlain) {
      error.path = `${typeof key === 'number' ? `[${key}]` : `.${key}`}${error.path}`;
    }
    throw error;
  }
}

function restore(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(restore);
  if ('$number' in value) return Number(value.$number);
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key.replace(/^\$/, ''), restore(item)]),
  );
}
