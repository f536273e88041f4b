import { quote } from '../errors/show';
import { didYouMean } from '../errors/suggest';
import type { Mapping, Tree } from '../files/yaml/tree';
import { constant } from './styles/constant';
import { csv } from './styles/csv';
import { customStyle } from './styles/custom';
import { random } from './styles/random';
import { range } from './styles/range';
import { valueDictionaries } from './styles/value-dictionaries';
import { valueLists } from './styles/value-lists';
import { asMapping, asName, checkRunCount, Fields, invalidSweep } from './sweep-syntax';
import type { Style, StyleContext, Vector } from './vector';
import { registeredStyles } from './vector-styles';

const BUILT_IN = new Map<string, Style>([
  ['value_lists', valueLists],
  ['value_dictionaries', valueDictionaries],
  ['constant', constant],
  ['csv', csv],
  ['range', range],
  ['random', random],
]);

/** Checks a vector's definition by its style. */
export function readVector(tree: Tree, context: Omit<StyleContext, 'title'>): Vector {
  const title = `the vector ${quote(context.name)}`;
  const mapping = asMapping(tree, title, '{ mass: [1, 2, 3] }');
  const fields = new Fields(mapping, title);
  const styleField = fields.optional('style');
  const definition = { ...mapping, entries: new Map(fields.except('style')) };
  const style = styleField
    ? asName(styleField, `"style" of ${title}`)
    : impliedStyle(definition, context);
  const setup = styleField && registeredStyles().get(style);
  const read = setup ? customStyle(setup) : BUILT_IN.get(style);
  if (!read) {
    const known = [...BUILT_IN.keys(), ...registeredStyles().keys()];
    throw invalidSweep(
      styleField!.where,
      `there is no vector style ${quote(style)}.${didYouMean(style, known)}`,
    );
  }
  const steps = read(definition, { ...context, title });
  if (steps.length === 0) throw invalidSweep(tree.where, `${title} has no steps.`);
  checkRunCount(steps.length, title, tree.where);
  return { ...steps, name: context.name, style };
}

/** The style that a definition's shape shows. One that fits none is told what lists would need. */
function impliedStyle({ entries }: Mapping, { aliases }: Pick<StyleContext, 'aliases'>): string {
  const fields = [...entries];
  if (fields.length === 0) return 'value_lists';
  if (
    fields.every(
      ([name, { tree }]) => tree.kind === 'leaf' && (name !== 'filename' || aliases.has(name)),
    )
  )
    return 'constant';
  // `mass: { from: 1, … }` is no step called "mass", but a range that lacks its `style`.
  const isStep = ([label, { tree }]: (typeof fields)[number]): boolean =>
    tree.kind === 'mapping' &&
    !(aliases.has(label) && ![...tree.entries.keys()].some((name) => aliases.has(name)));
  return fields.every(isStep) ? 'value_dictionaries' : 'value_lists';
}
