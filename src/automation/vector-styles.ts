import { quote, show } from '../errors/show';
import { WiretrixError } from '../errors/wiretrix-error';
import type { VectorSetup } from './styles/custom';

export type { LazySteps, VectorSetup, VectorStep } from './styles/custom';

const BUILT_IN = ['value_lists', 'value_dictionaries', 'csv', 'range', 'random'] as const;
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
  if (styleNames().includes(name)) {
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
export type BuiltInStyle = (typeof BUILT_IN)[number];

/** @internal */
export function styleNames(): string[] {
  return [...BUILT_IN, ...ownStyles.keys()];
}

/** @internal */
export function ownStyle(name: string): VectorSetup | undefined {
  return ownStyles.get(name);
}
