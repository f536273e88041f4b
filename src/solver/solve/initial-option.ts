import { quote } from '../../errors/show';
import { didYouMean } from '../../errors/suggest';
import { WiretrixError } from '../../errors/wiretrix-error';
import type { FlatModel } from '../flat-model';
import { FINITE, type OptionChecks } from './option-checks';

/** The model's initial values, with those of the option `initial` laid over them. */
export function startingState(
  check: OptionChecks,
  model: FlatModel,
  initial: unknown,
): Float64Array {
  if (initial === undefined) return model.initialValues;
  const y = model.initialValues.slice();
  const variables = new Map(model.variables.map((variable) => [variable.name, variable]));
  for (const name of check.record('initial', initial, '{ x: 1 }')) {
    const [variable, option] = [variables.get(name), `initial.${name}`];
    const value = (initial as Record<string, unknown>)[name];
    if (!variable) {
      // So that an earlier solution's `final` can be given as it is.
      if (model.outputs.includes(name)) continue;
      throw new WiretrixError(
        'UNKNOWN_VARIABLE',
        `The option "initial" of solve has ${quote(name)}, which is not a variable of the model.${didYouMean(name, variables.keys())}`,
      );
    }
    const values = variable.vector
      ? check.finiteList(option, value)
      : [check.number(option, value, FINITE)];
    if (values.length !== variable.length)
      throw check.wrong(option, `a list of ${variable.length}`, value);
    y.set(values, variable.start);
  }
  return y;
}
