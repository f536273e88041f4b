// Classes are known by their prototypes, which a class shares with its wrapper.
const declared = new WeakMap<object, string>();
const silent = new WeakSet<object>();

export function declareDotkey(prototype: object, dotkey: string): void {
  declared.set(prototype, dotkey);
}

/** Leaves one of our own base classes out of the dotkeys of the classes that extend it. */
export function declareNoDotkey(prototype: object): void {
  silent.add(prototype);
}

export function classNameOf(prototype: object): string {
  return prototype.constructor.name || 'An unnamed class';
}

/** The prototypes of a class and of its bases, base first. */
export function classChain(prototype: object): object[] {
  const base = Object.getPrototypeOf(prototype) as object | null;
  return base === null ? [] : [...classChain(base), prototype];
}

/** A class's dotkey, as a list of one; empty for a class that has none. */
export function dotkeysOf(prototype: object): string[] {
  const dotkey = declared.get(prototype) ?? prototype.constructor.name;
  return dotkey === '' || silent.has(prototype) ? [] : [dotkey];
}
