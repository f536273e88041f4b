import type { Algebra } from '../../numerics/algebra';
import type { Problem } from '../../numerics/problem';
import type { FlatModel, FlatVariable } from '../flat-model';

/** A model as the methods see it, starting from `initialValues`. */
export function problemOf(
  model: FlatModel,
  initialValues: Float64Array,
): Problem & { algebra?: Algebra } {
  const { rhs, events, readGuards, fire, schedules, bounds, variables } = model;
  const algebraic = elementsOf(variables.filter((variable) => variable.algebraic));
  const algebra = variables.find((variable) => variable.algebraic)?.algebra;
  const constant = elementsOf(variables.filter((variable) => variable.constant));
  return {
    rhs,
    events,
    readGuards,
    fire,
    schedules,
    bounds,
    initialValues,
    algebraic,
    algebra,
    constant,
  };
}

/** Their places in the state, or undefined if there are none. */
function elementsOf(variables: readonly FlatVariable[]): number[] | undefined {
  if (variables.length === 0) return undefined;
  return variables.flatMap(({ start, length }) => Array.from({ length }, (_, i) => start + i));
}
