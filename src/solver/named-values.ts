import type { FlatModel, FlatVariable } from './flat-model';

/** Values by the name of their variable or output. That of a vector is a `Float64Array`. */
export type NamedValues = Record<string, number | Float64Array>;

/** The variables in the state `y`. */
export function variablesByName(variables: readonly FlatVariable[], y: Float64Array): NamedValues {
  return Object.fromEntries(
    variables.map(({ name, start, length, vector }) => [
      name,
      vector ? y.slice(start, start + length) : y[start],
    ]),
  );
}

/** The variables in the state `y`, and the outputs that the model computes from it. */
export function valuesByName(model: FlatModel, t: number, y: Float64Array): NamedValues {
  const variables = variablesByName(model.variables, y);
  if (model.outputs.length === 0) return variables;
  const outputs = new Float64Array(model.outputs.length);
  model.readOutputs(t, y, outputs);
  return {
    ...variables,
    ...Object.fromEntries(model.outputs.map((name, i) => [name, outputs[i]])),
  };
}
