import { quote } from '../../errors/show';
import { didYouMean } from '../../errors/suggest';
import { WiretrixError } from '../../errors/wiretrix-error';
import { nameGuard } from '../../runtime/name-guard';
import type { FlatModel, FlatSlice } from '../flat-model';

/**
 * Values by the name of their variable or output: a number, or for a vector a `Float64Array`. Only
 * the model knows which, so the type allows both uses. A name that it lacks is an error when read.
 */
export type NamedValues = Record<string, number & Float64Array>;

type Entry = [name: string, value: number | Float64Array];

const GUARD = nameGuard({
  get(values, name) {
    throw new WiretrixError(
      'UNKNOWN_VARIABLE',
      `The result has no variable or output ${quote(name)}.${didYouMean(name, Object.keys(values))}`,
    );
  },
});

function named(entries: Entry[]): NamedValues {
  return Object.setPrototypeOf(Object.fromEntries(entries), GUARD) as NamedValues;
}

function entriesOf(variables: readonly FlatSlice[], y: Float64Array): Entry[] {
  return variables.map(({ name, start, length, vector }) => [
    name,
    vector ? y.slice(start, start + length) : y[start],
  ]);
}

/** The variables in the state `y`, and any `more` values. */
export function variablesByName(
  variables: readonly FlatSlice[],
  y: Float64Array,
  more: Entry[] = [],
): NamedValues {
  return named([...entriesOf(variables, y), ...more]);
}

/** The variables in the state `y`, and the outputs that the model computes from it. */
export function valuesByName(model: FlatModel, t: number, y: Float64Array): NamedValues {
  const outputs = new Float64Array(model.outputs.length);
  if (outputs.length > 0) model.readOutputs(t, y, outputs);
  return variablesByName(model.variables, y, entriesOf(model.outputSlices, outputs));
}
