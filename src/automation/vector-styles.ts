import { quote, show } from '../errors/show';
import { WiretrixError } from '../errors/wiretrix-error';
import type { VectorSetup } from './styles/custom';

export type { LazySteps, VectorSetup, VectorStep } from './styles/custom';

/** Without `constant`, a name that a program may give to a style of its own. */
const RESERVED = ['value_lists', 'value_dictionaries', 'csv', 'range', 'random'];
const ownStyles = new Map<string, VectorSetup>();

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
  if (ownStyles.has(name) || RESERVED.includes(name)) {
    throw new WiretrixError(
      'DUPLICATE_NAME',
      `There is already a vector style ${quote(name)}. Choose another name.`,
    );
  }
  ownStyles.set(name, setup);
  return () => {
    if (ownStyles.get(name) === setup) ownStyles.delete(name);
  };
}

/** @internal */
export function registeredStyles(): ReadonlyMap<string, VectorSetup> {
  return ownStyles;
}
