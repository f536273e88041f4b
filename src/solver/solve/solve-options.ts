import { checkOptions } from '../../errors/check-options';
import { quote } from '../../errors/show';
import { didYouMean } from '../../errors/suggest';
import { WiretrixError } from '../../errors/wiretrix-error';
import type { DriverOptions } from '../../numerics/driver';
import type { Integrator } from '../../numerics/integrator';
import { METHOD_NAMES, type MethodName } from '../../numerics/methods/create-method';
import type { Bandwidth } from '../../numerics/problem';
import type { FlatModel } from '../flat-model';
import { startingState } from './initial-option';
import { checkMethodSuits } from './method-faults';
import { COUNT, FINITE, OptionChecks, POSITIVE } from './option-checks';
import { type OutputTimes, outputTimes } from './output-times';

/** What to solve for and how. Only `to` or `times` is needed. */
export interface SolveOptions {
  /** The time of the initial values. Default: 0. */
  from?: number;
  /** Initial values by name, for this run alone. An earlier solution's `final` continues that run. */
  initial?: Readonly<Record<string, number | ArrayLike<number>>>;
  /** The end, which may lie before `from`. Default: the last of `times`. */
  to?: number;
  /** How many evenly spaced rows to give, both ends included. Default: 101. */
  points?: number;
  /** The times of the rows, in the order of the run, in place of `points`. */
  times?: ArrayLike<number>;
  /** Default: `'auto'`, which moves between an explicit and a stiff method as the model asks. */
  method?: MethodName | Integrator;
  /** The error allowed in one step, relative to each value. Default: 1e-6. */
  rtol?: number;
  /** The error allowed in one step for values near zero. Default: 1e-9. */
  atol?: number;
  /** The longest step. Default: no limit. */
  maxStep?: number;
  /** The most steps. Default: 1,000,000, besides those that `dt`, `maxStep` and `stops` force. */
  maxSteps?: number;
  /** Times that a step must end on, because the model jumps there. */
  stops?: ArrayLike<number>;
  /** The fixed step of `'rk4'`, or of an `Integrator` that estimates no error. */
  dt?: number;
  /** How far below and above its own place in the state a derivative reads, for stiff models. */
  bandwidth?: readonly [lower: number, upper: number];
  /** Keeps every step, so that `solution.at(t)` gives the state at any time. */
  dense?: boolean;
  /** Called after each further hundredth of the run. What it throws ends the run. */
  onProgress?: (progress: { t: number; fraction: number }) => void;
}

/** The options, checked and with their defaults. */
export interface SolvePlan extends DriverOptions, OutputTimes {
  readonly dense: boolean;
  readonly initialValues: Float64Array;
}

// prettier-ignore
export const SOLVE_OPTIONS: readonly (keyof SolveOptions)[] = [
  'to', 'from', 'points', 'times', 'method', 'rtol', 'atol', 'maxStep', 'maxSteps', 'stops', 'dt',
  'bandwidth', 'dense', 'onProgress', 'initial',
];

const FREE_STEPS = 1_000_000;
/** More steps than this, forced by `dt` or `maxStep`, are taken for a slip unless asked for. */
const MOST_FORCED_STEPS = 100_000_000;

export function planSolve(model: FlatModel, options: SolveOptions = {}): SolvePlan {
  checkOptions('solve', options, SOLVE_OPTIONS);
  const check = new OptionChecks('solve');
  const { dense = false, onProgress } = options;
  if (typeof dense !== 'boolean') throw check.wrong('dense', 'true or false', dense);
  if (onProgress !== undefined && typeof onProgress !== 'function') {
    throw check.wrong('onProgress', 'a function', onProgress);
  }
  const { from, to, times } = outputTimes(
    check,
    options,
    model.names.length + model.outputs.length,
  );
  const { rtol, atol } = check.tolerance(model, options.rtol ?? 1e-6, options.atol ?? 1e-9);
  const method = checkMethod(check, options.method ?? 'auto');
  const bandwidth = checkBandwidth(check, options.bandwidth);
  checkMethodSuits(model, method);
  const stops = Array.from(check.finiteList('stops', options.stops ?? []));
  const maxStep = check.number('maxStep', options.maxStep ?? Infinity, POSITIVE);
  const dt = checkFixedStep(check, options, maxStep);
  const forced = Math.ceil(Math.abs(to - from) / (dt ?? maxStep)) + stops.length;
  const maxSteps = checkMaxSteps(check, options, forced);
  // prettier-ignore
  return {
    from, to, times, method, rtol, atol, maxStep, maxSteps, stops, dt, bandwidth, dense, onProgress,
    initialValues: startingState(check, model, options.initial),
  };
}

function checkMethod(
  check: OptionChecks,
  method: MethodName | Integrator,
): MethodName | Integrator {
  if (typeof method === 'string') {
    if (METHOD_NAMES.includes(method)) return method;
    const fromSciPy = { RK45: 'dopri5', LSODA: 'auto', BDF: 'radau' }[method as string];
    throw new WiretrixError(
      'UNKNOWN_NAME',
      `solve has no method ${quote(method)}.${didYouMean(typeof fromSciPy === 'string' ? fromSciPy : method, METHOD_NAMES)}`,
    );
  }
  if (typeof method.create !== 'function') {
    throw check.wrong('method', 'a name or an Integrator, which has "order" and "create"', method);
  }
  check.number('method.order', method.order, COUNT);
  return method;
}

function checkBandwidth(check: OptionChecks, bandwidth: unknown): Bandwidth | undefined {
  if (bandwidth === undefined) return undefined;
  const isWidth = (width: unknown): boolean => Number.isInteger(width) && (width as number) >= 0;
  if (!Array.isArray(bandwidth) || bandwidth.length !== 2 || !bandwidth.every(isWidth)) {
    throw check.wrong('bandwidth', '[lower, upper], two whole numbers of 0 or more', bandwidth);
  }
  return bandwidth as [number, number];
}

/** The size of every step, where the method takes one. */
function checkFixedStep(
  check: OptionChecks,
  { method, dt }: SolveOptions,
  maxStep: number,
): number | undefined {
  if (dt === undefined) {
    if (method === 'rk4') throw check.error('dt', `is missing: 'rk4' needs the size of its steps.`);
    return undefined;
  }
  check.number('dt', check.number('dt', dt, FINITE), POSITIVE);
  if (method === undefined) {
    throw check.error(
      'dt',
      `needs { method: 'rk4' }. The default method sizes its own steps: "maxStep" limits them, and "points" spaces the rows.`,
    );
  }
  return method === 'rk4' || typeof method !== 'string' ? Math.min(dt, maxStep) : undefined;
}

function checkMaxSteps(check: OptionChecks, options: SolveOptions, forced: number): number {
  const { maxSteps, dt } = options;
  if (maxSteps === Infinity) return maxSteps;
  if (maxSteps !== undefined) return check.number('maxSteps', maxSteps, COUNT);
  if (forced <= MOST_FORCED_STEPS) return FREE_STEPS + forced;
  throw check.error(
    dt === undefined ? 'maxStep' : 'dt',
    `is so small that the run would take ${forced} steps. If that is meant, set "maxSteps" to allow them.`,
  );
}
