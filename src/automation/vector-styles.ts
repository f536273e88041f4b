import { quote, show } from '../errors/show';
import { didYouMean } from '../errors/suggest';
import { WiretrixError } from '../errors/wiretrix-error';
import type { Tree } from '../files/tree';
import { csv } from './styles/csv';
import { customStyle, type VectorSetup } from './styles/custom';
import { random } from './styles/random';
import { range } from './styles/range';
import { valueDictionaries } from './styles/value-dictionaries';
import { valueLists } from './styles/value-lists';
import { asMapping, asName, checkRunCount, Fields, invalidSweep } from './sweep-syntax';
import type { Style, StyleContext, Vector } from './vector';

export type { LazySteps, VectorSetup, VectorStep } from './styles/custom';

const styles = new Map<string, Style>([
  ['value_lists', valueLists],
  ['value_dictionaries', valueDictionaries],
  ['csv', csv],
  ['range', range],
  ['random', random],
]);

/**
 * Adds a `style` of vector to every sweep in this process. Returns a function that takes it away.
 *
 * @example
 * registerVectorStyle('doubling', ({ alias }) =>
 *   [1, 2, 4].map((value) => ({ label: `x${value}`, values: { [String(alias)]: value } })),
 * );
 */
export function registerVectorStyle(name: string, setup: VectorSetup): () => void {
  if (typeof name !== 'string' || name === '' || typeof setup !== 'function') {
    throw new WiretrixError(
      'INVALID_ARGUMENT',
      `registerVectorStyle takes a name and a function, but got ${show(name)} and ${show(setup)}.`,
    );
  }
  if (styles.has(name)) {
    throw new WiretrixError(
      'DUPLICATE_NAME',
      `There is already a vector style ${quote(name)}. Choose another name.`,
    );
  }
  const style = customStyle(setup);
  styles.set(name, style);
  return () => {
    if (styles.get(name) === style) styles.delete(name);
  };
}

/** @internal Checks a vector's definition by its style. */
export function readVector(tree: Tree, context: Omit<StyleContext, 'title'>): Vector {
  const title = `the vector ${quote(context.name)}`;
  const mapping = asMapping(tree, title, '{ mass: [1, 2, 3] }');
  const fields = new Fields(mapping, title);
  const styleField = fields.optional('style');
  const style = styleField ? asName(styleField, `"style" of ${title}`) : 'value_lists';
  const read = styles.get(style);
  if (!read) {
    throw invalidSweep(
      styleField!.where,
      `there is no vector style ${quote(style)}.${didYouMean(style, styles.keys())}`,
    );
  }
  const definition = { ...mapping, entries: new Map(fields.except('style')) };
  const steps = read(definition, { ...context, title });
  if (steps.length === 0) throw invalidSweep(tree.where, `${title} has no steps.`);
  checkRunCount(steps.length, title, tree.where);
  return { ...steps, name: context.name, style };
}
