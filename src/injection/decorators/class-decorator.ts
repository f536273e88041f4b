// What `@wired` and `@partial` have in common.
import { wrongOption } from '../../errors/check-options';
import { quote, show } from '../../errors/show';
import { WiretrixError } from '../../errors/wiretrix-error';
import { isPlainObject } from '../../runtime/plain-data';
import { isKey, isShared, type Key } from '../keys';
import { wrapClass } from '../resolve/wrapper';
import { classMarks, type Constructor } from './marks';
import { recordMark, type Placement } from './placement';

export interface SubsystemOptions {
  /**
   * Makes the class a subsystem: each instance gets its own instance of each of these classes.
   *
   * @example
   * @wired({ parts: { wheel: Wheel, spring: Spring } })
   * class Corner {}
   */
  parts?: Readonly<Record<string, Constructor>>;
  /** The keys for which each instance of the subsystem has its own signal or wire. */
  localKeys?: readonly Key[];
}

export const SUBSYSTEM_OPTIONS = ['parts', 'localKeys'] as const;

/** A decorator that keeps the type of its class. */
export type ClassMark = <Class extends abstract new (...args: never[]) => object>(
  target: Class,
  context?: ClassDecoratorContext,
) => Class;

/** A decorator that wires its class, after `record` has left what marks it has to add. */
export function classDecorator(
  decorator: string,
  { parts, localKeys }: SubsystemOptions = {},
  record: (placement: Placement) => void,
): ClassMark {
  return (target, ...rest) => {
    recordMark(decorator, [target, ...rest], ['class'], (placement) => {
      const marks = classMarks.on(placement.prototype);
      const where = `@${decorator} on ${placement.label}`;
      if (parts !== undefined) marks.parts = { ...marks.parts, ...checkParts(where, parts) };
      if (localKeys !== undefined)
        marks.localKeys = [...(marks.localKeys ?? []), ...checkLocalKeys(where, localKeys)];
      record(placement);
    });
    return wrapClass(target);
  };
}

function checkParts<Parts extends object>(where: string, parts: Parts): Parts {
  if (!isPlainObject(parts))
    throw wrongOption(where, 'parts', 'classes by name, such as { wheel: Wheel }', parts);
  for (const [name, type] of Object.entries(parts)) {
    if (name === '' || name.includes('.')) {
      throw new WiretrixError(
        'INVALID_ARGUMENT',
        `${where} has a part named ${quote(name)}. A name is one step of a path, so it cannot be empty or hold a dot.`,
      );
    }
    if (typeof type !== 'function' || !type.prototype || isKey(type)) {
      throw new WiretrixError(
        'INVALID_ARGUMENT',
        `The part ${quote(name)} of ${where} must be a class, but is ${show(type)}.` +
          (type === undefined
            ? " If two files import each other, import the subsystem's first."
            : ''),
      );
    }
  }
  return parts;
}

function checkLocalKeys(where: string, keys: readonly Key[]): readonly Key[] {
  if (!Array.isArray(keys) || !keys.every(isKey))
    throw wrongOption(where, 'localKeys', 'a list of keys from signalKey() or wireKey()', keys);
  const shared = keys.find(isShared);
  if (!shared) return keys;
  throw new WiretrixError(
    'INVALID_ARGUMENT',
    `${where} has ${quote(shared.name)} in localKeys, but that key is shared. It can be only one of the two.`,
  );
}
