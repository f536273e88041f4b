// The objects on which partials find things by name: `state`, and the arrays of `setVectors`.
import type { Submodel } from './submodel';

/** One name that such an object has. */
export interface Entry<T> {
  readonly name: string;
  readonly item: T;
}

/**
 * Makes an object for the model and one for each subsystem, and gives each submodel's. `create`
 * gets the names that a level adds, and what it made for the level around that.
 */
export function namespaces<T extends { readonly name: string }, Made>(
  submodels: readonly Submodel[],
  itemsOf: (submodel: Submodel, index: number) => readonly T[],
  create: (entries: Entry<T>[], outer: Made | undefined) => Made,
): Made[] {
  const levels = new Map<string, Entry<T>[]>();
  submodels.forEach((submodel, index) => {
    const items = itemsOf(submodel, index);
    for (const prefix of submodel.prefixes) {
      if (!levels.has(prefix)) levels.set(prefix, []);
      const level = levels.get(prefix)!;
      for (const item of items) level.push({ name: item.name.slice(prefix.length), item });
    }
  });
  const made = new Map<string, Made>();
  return submodels.map(({ prefixes }) =>
    prefixes.reduceRight<Made | undefined>((outer, prefix) => {
      if (!made.has(prefix)) made.set(prefix, create(levels.get(prefix)!, outer));
      return made.get(prefix);
    }, undefined)!,
  );
}
