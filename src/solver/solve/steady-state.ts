import { checkOptions } from '../../errors/check-options';
import { quote } from '../../errors/show';
import { WiretrixError } from '../../errors/wiretrix-error';
import { Breakdown } from '../../numerics/breakdown';
import { firstNotFinite } from '../../numerics/problem';
import { indexOfLargest } from '../../numerics/linear/null-space';
import { findEquilibrium } from '../../numerics/roots/equilibrium';
import { LooseAtol } from '../checks/loose-atol';
import type { FlatModel } from '../flat-model';
import { problemOf } from './flat-problem';
import { explainMethodFault, isMethodFault } from './method-faults';
import { type NamedValues, valuesByName } from './named-values';
import { COUNT, FINITE, OptionChecks } from './option-checks';

/** How to look for a steady state. */
export interface SteadyStateOptions {
  /** The time that the model sees throughout. Default: 0. */
  t?: number;
  /** The error allowed, relative to each value. Default: 1e-9. */
  rtol?: number;
  /** The error allowed for values near zero. Default: 1e-12, times a variable's size if below 1. */
  atol?: number;
  /** The most Newton iterations from one starting point. Default: 100. */
  maxIterations?: number;
}

/** The state at which all derivatives vanish, which it also leaves in the model's fields. */
export function steadyState(model: FlatModel, options?: SteadyStateOptions): NamedValues {
  checkOptions('steadyState', options, ['t', 'rtol', 'atol', 'maxIterations']);
  const check = new OptionChecks('steadyState');
  const t = check.number('t', options?.t ?? 0, FINITE);
  const tolerance = check.tolerance(model, options?.rtol ?? 1e-9, options?.atol, 1e-12);
  const maxIterations = check.number('maxIterations', options?.maxIterations ?? 100, COUNT);

  const start = model.initialValues.slice();
  let root: Float64Array | undefined;
  try {
    model.begin({ t, y: start }, tolerance, false);
    const slope = initialSlope(model, t);
    const { bounds, algebraic, constant } = problemOf(model, start);
    const f = (y: Float64Array, out: Float64Array): void => model.rhs(t, y, out);
    root = findEquilibrium({ f, bounds, algebraic, constant }, start, tolerance, maxIterations);
    if (root) {
      const looseAtol = new LooseAtol(model, tolerance, model.initialValues);
      looseAtol.see(root);
      looseAtol.finish();
      return valuesByName(model, t, root);
    }
    for (const i of algebraic ?? []) slope[i] = 0;
    const fastest = indexOfLargest(slope);
    throw new WiretrixError(
      'NO_STEADY_STATE',
      `No steady state was found from the initial values, at which ${quote(model.names[fastest])} changes fastest (by ${slope[fastest]} per unit of time). The model may have none; if it has, start nearer to it.`,
    );
  } catch (error) {
    if (!(error instanceof Breakdown && isMethodFault(error.reason))) throw error;
    throw new WiretrixError(...explainMethodFault(error.reason, model, t));
  } finally {
    model.load(root ?? start);
  }
}

function initialSlope(model: FlatModel, t: number): Float64Array {
  const slope = new Float64Array(model.names.length);
  model.rhs(t, model.initialValues, slope);
  const element = firstNotFinite(slope);
  if (element < 0) return slope;
  const fault =
    model.blame(t, model.initialValues) ??
    `The derivative of ${quote(model.names[element])} is not finite`;
  throw new WiretrixError(
    'NOT_FINITE',
    `${fault} at the initial values, so steadyState cannot start. Check the values and parameters that it reads.`,
  );
}
