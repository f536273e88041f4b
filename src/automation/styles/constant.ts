import { flatten, toValue, type Mapping } from '../../files/yaml/tree';
import type { Aliases } from '../aliases';
import { listedSteps, type Steps } from '../vector';

/** `{ mass: 1, length: 3 }`: one step. */
export function constant(definition: Mapping, { aliases }: { aliases: Aliases }): Steps {
  const values = readValues(definition, aliases);
  return listedSteps(
    [...values.keys()],
    Array.from(values.values(), (value) => [value]),
  );
}

/** The checked values of a mapping by alias or dotkey, each under its dotkey. */
export function readValues(mapping: Mapping, aliases: Aliases): Map<string, unknown> {
  const entries = [...flatten(mapping)];
  return new Map(
    aliases.resolve(entries).map((key, k) => {
      const [, { tree, where }] = entries[k];
      return [key, aliases.checked(key, toValue(tree), where)];
    }),
  );
}
