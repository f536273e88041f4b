import { checkOptions } from '../../errors/check-options';
import { quote } from '../../errors/show';
import { WiretrixError } from '../../errors/wiretrix-error';
import { Breakdown } from '../../numerics/breakdown';
import { firstNotFinite, type Tolerance } from '../../numerics/problem';
import { indexOfLargest } from '../../numerics/linear/null-space';
import { findEquilibrium } from '../../numerics/roots/equilibrium';
import { attempt } from '../checks/attempt';
import { LooseAtol } from '../checks/loose-atol';
import type { FlatModel } from '../flat-model';
import { problemOf } from './flat-problem';
import { startingState } from './initial-option';
import { explainMethodFault, isMethodFault } from './method-faults';
import { type NamedValues, valuesByName } from './named-values';
import { COUNT, FINITE, OptionChecks } from './option-checks';
import { Solution } from './solution';
import type { SimulateOptions } from './solve-options';
import { Surroundings } from './surroundings';

/** How to look for a steady state. */
export interface SteadyStateOptions {
  /** The time that the model sees throughout. Default: 0, or the end of `after`. */
  t?: number;
  /** Values to start from, by name: of variables, and of discrete fields. */
  initial?: SimulateOptions['initial'];
  /** Starts where this solution ended, with all that its events had set. */
  after?: Solution;
  /** The error allowed, relative to each value. Default: 1e-9. */
  rtol?: number;
  /** The error allowed for values near zero. Default: 1e-12, times a variable's size if below 1. */
  atol?: number;
  /** The most Newton iterations from one starting point. Default: 100. */
  maxIterations?: number;
}

/** The state at which all derivatives vanish, which it also leaves in the model's fields. */
export function steadyState(
  model: FlatModel,
  options: SteadyStateOptions = {},
  surroundings = new Surroundings(),
): NamedValues {
  checkOptions('steadyState', options, ['t', 'initial', 'after', 'rtol', 'atol', 'maxIterations']);
  const check = new OptionChecks('steadyState');
  const { after, atol } = options;
  const earlier = Solution.endingOf(after);
  if (after !== undefined && !earlier)
    throw check.wrong('after', 'a Solution, as solve returns it', after);
  const t = check.number('t', options.t ?? earlier?.t ?? 0, FINITE);
  const { initialValues, discretes } = startingState(check, model, earlier, options.initial);
  const start = initialValues.slice();
  const toleranceOf = (given?: number): Tolerance =>
    check.tolerance(model, options.rtol ?? 1e-9, given, 1e-12, start);
  const [sized, asked] = [toleranceOf(), toleranceOf(atol)];
  const maxIterations = check.number('maxIterations', options.maxIterations ?? 100, COUNT);

  let root: Float64Array | undefined;
  try {
    if (earlier) surroundings.keepJournals(earlier.params);
    if (discretes) model.restoreDiscretes(discretes);
    model.begin({ t, y: start }, asked, earlier !== undefined);
    const slope = initialSlope(model, t, start);
    const { bounds, algebraic, algebra, constant } = problemOf(model, start);
    const f = (y: Float64Array, out: Float64Array): void => model.rhs(t, y, out);
    const find = (tolerance: Tolerance): Float64Array | undefined =>
      findEquilibrium({ f, bounds, algebraic, algebra, constant }, start, tolerance, maxIterations);
    // A coarse `atol` would pass any small state for a root, so it is kept for a model that needs it.
    const coarse = asked.atol.some((value, i) => value > sized.atol[i]);
    root = (coarse ? find(sized) : undefined) ?? find(asked);
    if (root) {
      const looseAtol = new LooseAtol(model, asked, start);
      looseAtol.see(root);
      looseAtol.finish();
      checkNoTicks(model);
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

function checkNoTicks(model: FlatModel): void {
  const ticking = model.schedules.find((schedule, i) => {
    let endless = false;
    if (model.setsRates?.(i))
      attempt(() => (endless = schedule.readTiming().range()[1] === Infinity));
    return endless;
  });
  if (!ticking) return;
  model.warn(
    'SCHEDULE_MISSED',
    `steadyState fires no events, but ${ticking.label} goes on changing what the rates depend on. To see where the model settles or cycles, solve to a late time.`,
  );
}

function initialSlope(model: FlatModel, t: number, y: Float64Array): Float64Array {
  const slope = new Float64Array(model.names.length);
  model.rhs(t, y, slope);
  const element = firstNotFinite(slope);
  if (element < 0) return slope;
  const fault =
    model.blame(t, y) ?? `The derivative of ${quote(model.names[element])} is not finite`;
  throw new WiretrixError(
    'NOT_FINITE',
    `${fault} at the initial values, so steadyState cannot start. Check the values and parameters that it reads.`,
  );
}
