/** Names that `await`, test runners and printers try on any object, to see what it is. */
const PROBES =
  /^(then|toJSON|inspect|href|asymmetricMatch|nodeType|tagName|hasAttribute|\$\$.*|@@.*)$/;

/** The key under which Node looks for an object's own way to print itself. */
export const INSPECT = Symbol.for('nodejs.util.inspect.custom');

/** What to do about a name that an object lacks. */
export interface Missing<T> {
  get(object: T, name: string): unknown;
  /** Without it, the name is added. */
  set?(object: T, name: string, value: unknown): void;
}

const guards = new WeakSet<object>();

/**
 * The end of a prototype chain: a Proxy that hears of every name that an object lacks. Names that
 * exist are found before it, so catching the misspelt ones costs them nothing.
 */
export function nameGuard<T extends object>(missing: Missing<T>): object {
  const guard = new Proxy(
    {},
    {
      get: (plain, name, object: T): unknown =>
        typeof name === 'symbol' || name in plain || PROBES.test(name)
          ? Reflect.get(plain, name, object)
          : missing.get(object, name),
      set(plain, name, value, object: T) {
        if (typeof name === 'symbol' || !missing.set)
          return Reflect.set(plain, name, value, object);
        missing.set(object, name, value);
        return true;
      },
    },
  );
  guards.add(guard);
  return guard;
}

export function isNameGuard(prototype: object): boolean {
  return guards.has(prototype);
}

/** Ends the prototype chain of a class in a `nameGuard`. */
export function guardNames<T extends object>(prototype: T, missing: Missing<T>): void {
  Object.setPrototypeOf(prototype, nameGuard(missing));
}
