import { quote } from '../../errors/show';
import { toValue, type Entry, type Mapping, type Tree } from '../../files/yaml/tree';
import { asList, Fields, invalidSweep, mismatch } from '../sweep-syntax';
import { checkLabels, listedSteps, toLabel } from '../vector';
import type { Label, Steps, StyleContext } from '../vector';

/** `{ labels: [a, b], mass: [1, 2], length: [3, 4] }` */
export function valueLists(definition: Mapping, { title, aliases }: StyleContext): Steps {
  const fields = new Fields(definition, title);
  const entries = fields.except('labels');
  for (const [name, { tree }] of entries) {
    if (tree.kind === 'list') continue;
    throw mismatch(
      tree,
      `${quote(name)} in ${title}, which has the default "style" value_lists,`,
      'a list, such as [1, 2, 3]',
    );
  }
  const keys = aliases.resolve(entries);
  const columns = entries.map(([name, { tree }], k) =>
    asList(tree, quote(name), '[1, 2]').map((item) =>
      aliases.checked(keys[k], toValue(item), item.where),
    ),
  );
  const labelField = fields.optional('labels');
  const labelItems = labelField && listLabels(labelField, entries, title);
  checkLengths(definition, title);
  const labels = labelItems?.map((item) => readLabel(item, title));
  if (labels) checkLabels(labels, title, (index) => labelItems![index].where);
  return listedSteps(keys, columns, labels);
}

/** `labels: values` takes the values of the one alias for labels. */
function listLabels(field: Tree, lists: [string, Entry][], title: string): readonly Tree[] {
  if (field.kind !== 'leaf' || field.value !== 'values') {
    return asList(field, `"labels" of ${title}`, '[a, b, c], or the word "values"');
  }
  if (lists.length !== 1) {
    throw invalidSweep(
      field.where,
      `"labels: values" needs one list, but ${title} has ${lists.length}. List the labels.`,
    );
  }
  // A number is labelled by its value, however it was typed.
  return asList(lists[0][1].tree, title, '[1, 2]').map((item) =>
    item.kind === 'leaf' && typeof item.value !== 'string'
      ? { ...item, typed: String(item.value) }
      : item,
  );
}

function checkLengths(definition: Mapping, title: string): void {
  let first: { name: string; length: number } | undefined;
  for (const [name, { where, tree }] of definition.entries) {
    if (tree.kind !== 'list') continue;
    first ??= { name, length: tree.items.length };
    if (tree.items.length === first.length) continue;
    throw invalidSweep(
      where,
      `in ${title}, ${quote(first.name)} has ${first.length} values but ${quote(name)} has ${tree.items.length}. The lists of one vector must be of equal length.`,
    );
  }
}

function readLabel(tree: Tree, title: string): Label {
  if (tree.kind === 'leaf') {
    if (tree.typed !== undefined) return toLabel(tree.typed);
    if (typeof tree.value === 'string' || Number.isFinite(tree.value)) return tree.value as Label;
  }
  throw mismatch(tree, `a label of ${title}`, 'text or a number');
}
