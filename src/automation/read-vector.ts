import { quote } from '../errors/show';
import { didYouMean } from '../errors/suggest';
import type { Tree } from '../files/yaml/tree';
import { csv } from './styles/csv';
import { customStyle } from './styles/custom';
import { random } from './styles/random';
import { range } from './styles/range';
import { valueDictionaries } from './styles/value-dictionaries';
import { valueLists } from './styles/value-lists';
import { asMapping, asName, checkRunCount, Fields, invalidSweep } from './sweep-syntax';
import type { Style, StyleContext, Vector } from './vector';
import { ownStyle, styleNames, type BuiltInStyle } from './vector-styles';

const BUILT_IN: Record<BuiltInStyle, Style> = {
  value_lists: valueLists,
  value_dictionaries: valueDictionaries,
  csv,
  range,
  random,
};

/** Checks a vector's definition by its style. */
export function readVector(tree: Tree, context: Omit<StyleContext, 'title'>): Vector {
  const title = `the vector ${quote(context.name)}`;
  const mapping = asMapping(tree, title, '{ mass: [1, 2, 3] }');
  const fields = new Fields(mapping, title);
  const styleField = fields.optional('style');
  const style = styleField ? asName(styleField, `"style" of ${title}`) : 'value_lists';
  if (!styleNames().includes(style)) {
    throw invalidSweep(
      styleField!.where,
      `there is no vector style ${quote(style)}.${didYouMean(style, styleNames())}`,
    );
  }
  const setup = ownStyle(style);
  const read = setup ? customStyle(setup) : BUILT_IN[style as BuiltInStyle];
  const definition = { ...mapping, entries: new Map(fields.except('style')) };
  const steps = read(definition, { ...context, title });
  if (steps.length === 0) throw invalidSweep(tree.where, `${title} has no steps.`);
  checkRunCount(steps.length, title, tree.where);
  return { ...steps, name: context.name, style };
}
