/** Makes a subclass put its private fields on an object that already exists. */
class Returning {
  constructor(object: object) {
    return object;
  }
}

/**
 * A WeakMap's `get` and `set`, on a private field of the key. The garbage collector spends far
 * longer on a WeakMap whose keys are short-lived, as the instances of a sweep's scopes are.
 */
export function hiddenField<T>(): {
  get(object: object): T | undefined;
  set(object: object, value: T): void;
} {
  return class Field extends Returning {
    #value: T | undefined;

    static get(object: object): T | undefined {
      return #value in object ? object.#value : undefined;
    }

    static set(object: object, value: T): void {
      (#value in object ? object : new Field(object)).#value = value;
    }
  };
}
