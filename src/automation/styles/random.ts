import { quote } from '../../errors/show';
import type { Mapping, Tree } from '../../files/yaml/tree';
import { asMapping, Fields, invalidSweep } from '../sweep-syntax';
import type { Steps, StyleContext } from '../vector';
import { stratifiedAxis } from './latin-hypercube';
import { checkLogEnds, logBetween } from './spacing';

interface Bounds {
  min: number;
  max: number;
  log: boolean;
}

/** `{ samples: 100, seed: 1, mass: { min: 1, max: 100, log: true } }` */
export function random(definition: Mapping, { title, aliases }: StyleContext): Steps {
  const fields = new Fields(definition, title);
  const [samples, seed] = [fields.integer('samples', 1), fields.integer('seed', 0)];
  const entries = fields.except('samples', 'seed');
  if (entries.length === 0) throw invalidSweep(definition.where, `${title} sets no parameter.`);
  const keys = aliases.resolve(entries);
  const bounds = entries.map(([name, { tree }]) => readBounds(tree, `${quote(name)} in ${title}`));
  bounds.forEach(({ min }, k) => aliases.checked(keys[k], min, entries[k][1].where));
  // An axis is seeded by its dotkey, so adding or moving another leaves its values as they were.
  const axes = keys.map((key) => stratifiedAxis(samples, `${seed} ${key}`));
  return {
    keys,
    length: samples,
    label: (index) => index,
    values: (index) => axes.map((fractionAt, k) => between(bounds[k], fractionAt(index))),
    describe: () => ({ seed, bounds }),
  };
}

function readBounds(tree: Tree, owner: string): Bounds {
  const mapping = asMapping(tree, owner, '{ min: 0, max: 1 }');
  const fields = new Fields(mapping, owner).only('min', 'max', 'log');
  const [min, max, log] = [fields.number('min'), fields.number('max'), fields.flag('log')];
  if (min > max) throw invalidSweep(tree.where, `"min" of ${owner} is above its "max".`);
  if (log) checkLogEnds([min, max], owner, tree.where);
  return { min, max, log };
}

function between({ min, max, log }: Bounds, fraction: number): number {
  const value = log ? logBetween(min, max, fraction) : min * (1 - fraction) + max * fraction;
  return Math.min(max, Math.max(min, value));
}
