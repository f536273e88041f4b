// Between nested objects and flat lists of dotkeys.
import { quote, show } from '../../errors/show';
import { WiretrixError } from '../../errors/wiretrix-error';
import { isPlainObject } from '../../runtime/plain-data';

/** Deeper than any file may be, so only an object that contains itself gets here. */
const DEEPEST = 256;

type Plain = Record<string, unknown>;

/** Marks an instance that is a group of parameters, as a plain object is. */
export const GROUP = Symbol('group of parameters');

function isGroup(value: unknown): value is Plain {
  return isPlainObject(value) || (typeof value === 'object' && value !== null && GROUP in value);
}

/** Calls `visit` with each dotkey and value of a nested or flat object, or of a Map. */
export function flatten(values: unknown, visit: (key: string, value: unknown) => void): void {
  if (values instanceof Map) {
    for (const [key, value] of values) descend(String(key), value, visit, 0);
  } else if (isGroup(values)) {
    for (const key of Object.keys(values)) descend(key, values[key], visit, 0);
  } else {
    throw new WiretrixError(
      'INVALID_ARGUMENT',
      `Parameters are given as a plain object, such as { Ball: { mass: 1 } }, but this is ${show(values)}.` +
        (typeof values === 'string' ? ' To read a file, use readParams(path).' : ''),
    );
  }
}

function descend(
  key: string,
  value: unknown,
  visit: (key: string, value: unknown) => void,
  depth: number,
): void {
  if (value === undefined) {
    throw new WiretrixError(
      'INVALID_PARAMETER',
      `Parameter ${quote(key)} is undefined. Give it a value, use null, or leave it out.`,
    );
  }
  if (!isGroup(value)) return visit(key, value);
  if (depth >= DEEPEST) {
    throw new WiretrixError(
      'LIMIT_EXCEEDED',
      `Parameters under ${quote(key.split('.')[0])} nest more than ${DEEPEST} levels deep. Does an object contain itself?`,
    );
  }
  for (const name of Object.keys(value)) descend(`${key}.${name}`, value[name], visit, depth + 1);
}

/** The nested object of some dotkeys and their values, with arrays copied. */
export function nest(entries: Iterable<readonly [string, unknown]>): Plain {
  const root: Plain = {};
  for (const [key, value] of entries) {
    const names = key.split('.');
    const last = names.pop()!;
    let group = root;
    for (const name of names) {
      if (!Object.hasOwn(group, name)) define(group, name, {});
      group = group[name] as Plain;
    }
    define(group, last, copyValue(value));
  }
  return root;
}

/** Assigns, also where the name is `__proto__`. */
function define(object: Plain, name: string, value: unknown): void {
  Object.defineProperty(object, name, {
    value,
    writable: true,
    enumerable: true,
    configurable: true,
  });
}

/** The groups that a dotkey lies in, outermost first: `a.` and `a.b.` for `a.b.c`. */
export function prefixesOf(key: string): string[] {
  const prefixes: string[] = [];
  for (let dot = key.indexOf('.'); dot >= 0; dot = key.indexOf('.', dot + 1)) {
    prefixes.push(key.slice(0, dot + 1));
  }
  return prefixes;
}

/** A copy of arrays and plain data at any depth. Instances of classes are shared. */
export function copyValue<T>(value: T): T {
  if (typeof value !== 'object') return value;
  if (Array.isArray(value)) return value.map(copyValue) as T;
  if (ArrayBuffer.isView(value)) return structuredClone(value);
  if (!isPlainObject(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([k, v]) => [k, copyValue(v)])) as T;
}
