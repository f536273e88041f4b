import { quote } from '../../errors/show';
import { flatten, toValue, type Mapping } from '../../files/yaml/tree';
import { asMapping, invalidSweep } from '../sweep-syntax';
import { checkLabels, listedSteps, toLabel, type Steps, type StyleContext } from '../vector';

/** `{ a: { mass: 1, length: 3 }, b: { mass: 2, length: 4 } }` */
export function valueDictionaries(definition: Mapping, { title, aliases }: StyleContext): Steps {
  const steps = [...definition.entries];
  const columns = new Map<string, unknown[]>();
  steps.forEach(([label, { where, tree }], index) => {
    const entries = [
      ...flatten(asMapping(tree, `the step ${quote(label)} of ${title}`, '{ mass: 1 }')),
    ];
    const keys = aliases.resolve(entries);
    if (index === 0) for (const key of keys) columns.set(key, []);
    const odd =
      keys.find((key) => !columns.has(key)) ??
      (keys.length < columns.size ? [...columns.keys()].find((key) => !keys.includes(key)) : null);
    if (typeof odd === 'string') {
      throw invalidSweep(
        where,
        `in ${title}, only one of the steps ${quote(steps[0][0])} and ${quote(label)} sets ${quote(odd)}. All steps of a vector must set the same parameters.`,
      );
    }
    entries.forEach(([, entry], k) => {
      columns.get(keys[k])!.push(aliases.checked(keys[k], toValue(entry.tree), entry.where));
    });
  });
  const labels = steps.map(([label]) => toLabel(label));
  checkLabels(labels, title, (index) => steps[index][1].where);
  return listedSteps([...columns.keys()], [...columns.values()], labels);
}
