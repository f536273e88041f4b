// Checks where a decorator stands, for code that the compiler has not checked.
import { WiretrixError } from '../../errors/wiretrix-error';
import { classNameOf } from '../../params/view/class-dotkeys';

export type Place = 'class' | 'method' | 'getter' | 'property' | 'constructor parameter';

/** Where a decorator was applied. */
export interface Placement {
  readonly place: Place;
  readonly prototype: object;
  /** The member's name. */
  readonly name: string | symbol;
  /** As it stands in a message: `Ball.bounce`. */
  readonly label: string;
}

function isPrototype(value: unknown): value is object {
  return typeof value === 'object' && value !== null && Object.hasOwn(value, 'constructor');
}

function checkExperimental(decorator: string, context: unknown): void {
  if (typeof context === 'object' && context !== null && 'addInitializer' in context) {
    throw new WiretrixError(
      'INVALID_DECORATOR',
      `@${decorator} was compiled as a standard decorator, but is one of TypeScript's experimental ones. Set "experimentalDecorators": true in tsconfig.json, and check that it includes this file.`,
    );
  }
}

/**
 * Refuses the arguments of a decorator's factory if they are those of a decorator.
 * `takesFunction` is for a factory whose own first argument may be a function.
 */
export function checkBrackets(
  decorator: string,
  args: ArrayLike<unknown>,
  takesFunction = false,
): void {
  const [first, second, third] = Array.from(args);
  checkExperimental(decorator, second);
  const onClass = typeof first === 'function' && (!takesFunction || typeof third === 'number');
  if (!onClass && !isPrototype(first)) return;
  const where = onClass ? first.name : `${classNameOf(first)}.${String(second)}`;
  throw new WiretrixError(
    'INVALID_DECORATOR',
    `@${decorator} on ${where} lacks its brackets. Write @${decorator}(${takesFunction ? '…' : ''}).`,
  );
}

/** Tells from a decorator's arguments where it stands, and refuses any place but the `allowed`. */
export function placementOf(
  decorator: string,
  [target, name, detail]: readonly unknown[],
  allowed: readonly Place[],
): Placement {
  checkExperimental(decorator, name);
  const prototype = (typeof target === 'function' ? target.prototype : target) as object;
  const { value, get, set } = (detail ?? {}) as Record<string, unknown>;
  let place: string;
  if (typeof detail === 'number')
    place = `${name === undefined ? 'constructor' : 'method'} parameter`;
  else if (name === undefined) place = 'class';
  else if (typeof target === 'function') place = 'static member';
  else if (typeof value === 'function') place = 'method';
  else place = get ? 'getter' : set ? 'setter' : 'property';

  const member = name as string | symbol;
  const label = classNameOf(prototype) + (name === undefined ? '' : `.${String(member)}`);
  if (!allowed.includes(place as Place)) {
    throw new WiretrixError(
      'INVALID_DECORATOR',
      `@${decorator} stands on a ${place} (${label}), but belongs on a ${allowed.join(' or a ')}.`,
    );
  }
  return { place: place as Place, prototype, name: member, label };
}
