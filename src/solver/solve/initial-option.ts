import { quote } from '../../errors/show';
import { didYouMean } from '../../errors/suggest';
import { WiretrixError } from '../../errors/wiretrix-error';
import type { DiscreteValues, FlatModel } from '../flat-model';
import type { Ending } from './ending';
import { variablesByName } from './named-values';
import { FINITE, type OptionChecks } from './option-checks';

/** Where a run starts. */
export interface Start {
  readonly initialValues: Float64Array;
  /** Those that do not start from their own initial values. */
  readonly discretes: DiscreteValues | undefined;
}

/** The model's initial values, with those of an `earlier` run and then `initial` laid over them. */
export function startingState(
  check: OptionChecks,
  model: FlatModel,
  earlier: Ending | undefined,
  initial: unknown,
): Start {
  if (!earlier && initial === undefined) {
    return { initialValues: model.initialValues, discretes: undefined };
  }
  const y = model.initialValues.slice();
  const discretes: [string, unknown][] = [];
  const variables = new Map(model.variables.map((variable) => [variable.name, variable]));
  const discreteNames = new Set(model.discretes.map(({ name }) => name));

  const take = (option: string, name: string, value: unknown): void => {
    const variable = variables.get(name);
    if (discreteNames.has(name)) {
      discretes.push([name, value]);
    } else if (variable) {
      const label = `${option}.${name}`;
      const { vector, start, length } = variable;
      const values = vector ? check.finiteList(label, value) : [check.number(label, value, FINITE)];
      if (values.length !== length) throw check.wrong(label, `a list of ${length}`, value);
      y.set(values, start);
      checkBounds(check, model, label, y, variable);
      // Outputs pass, so that an earlier solution's `final` can be given as it is.
    } else if (!model.outputSlices.some((output) => output.name === name)) {
      throw new WiretrixError(
        'UNKNOWN_VARIABLE',
        `The option ${quote(option)} of ${check.caller} has ${quote(name)}, which is not a variable of the model.${didYouMean(name, [...variables.keys(), ...discreteNames])}`,
      );
    }
  };

  const left = earlier ? [variablesByName(earlier.variables, earlier.y), earlier.discretes] : [];
  for (const values of left)
    for (const name of Object.keys(values)) take('after', name, values[name]);
  if (initial !== undefined) {
    for (const name of check.record('initial', initial, '{ x: 1 }')) {
      take('initial', name, (initial as Record<string, unknown>)[name]);
    }
  }
  return { initialValues: y, discretes: Object.fromEntries(discretes) };
}

function checkBounds(
  check: OptionChecks,
  { bounds }: FlatModel,
  label: string,
  y: Float64Array,
  { start, length }: { start: number; length: number },
): void {
  for (let i = start; bounds && i < start + length; i++) {
    if (y[i] < bounds.min[i])
      throw check.wrong(label, `at least its min of ${bounds.min[i]}`, y[i]);
    if (y[i] > bounds.max[i]) throw check.wrong(label, `at most its max of ${bounds.max[i]}`, y[i]);
  }
}
