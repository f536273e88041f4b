/** Names that `await`, test runners and printers try on any object, to see what it is. */
const PROBES = /^(then|toJSON|inspect|asymmetricMatch|nodeType|tagName|hasAttribute|\$\$.*|@@.*)$/;

/** The key under which Node looks for an object's own way to print itself. */
export const INSPECT = Symbol.for('nodejs.util.inspect.custom');

/**
 * Ends the prototype chain of `prototype` in a Proxy that hears of every name an object lacks.
 * Names that exist are found before it, so catching the misspelt ones costs them nothing.
 */
export function guardNames<T extends object>(
  prototype: T,
  missing: {
    get(object: T, name: string): unknown;
    set(object: T, name: string, value: unknown): void;
  },
): void {
  const guard = new Proxy(
    {},
    {
      get: (plain, name, object: T): unknown =>
        typeof name === 'symbol' || name in plain || PROBES.test(name)
          ? Reflect.get(plain, name, object)
          : missing.get(object, name),
      set(plain, name, value, object: T) {
        if (typeof name === 'symbol') return Reflect.set(plain, name, value, object);
        missing.set(object, name, value);
        return true;
      },
    },
  );
  Object.setPrototypeOf(prototype, guard);
}
