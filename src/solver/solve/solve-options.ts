import { checkOptions } from '../../errors/check-options';
import { quote } from '../../errors/show';
import { didYouMean } from '../../errors/suggest';
import { WiretrixError } from '../../errors/wiretrix-error';
import type { Timing } from '../../numerics/events/timings';
import type { Integrator } from '../../numerics/integrator';
import { METHOD_NAMES, type MethodName } from '../../numerics/methods/create-method';
import type { Bandwidth, Tolerance } from '../../numerics/problem';
import type { FlatModel } from '../flat-model';
import type { Ending } from './ending';
import { type Start, startingState } from './initial-option';
import { checkMethodSuits } from './method-faults';
import { COUNT, FINITE, OptionChecks, POSITIVE } from './option-checks';
import { outputTimes } from './output-times';
import { tightened } from './sized-tolerance';
import { Solution } from './solution';

/** Where a run starts, and how it steps. */
export interface SimulateOptions {
  /** The time of the initial values. Default: 0. */
  from?: number;
  /** Initial values by name, for this run alone: of variables, and of discrete fields. */
  initial?: Readonly<Record<string, number | boolean | ArrayLike<number>>>;
  /** Goes on where this solution ended: from its time, with all that its events had set. */
  after?: Solution;
  /** Default: `'auto'`, which moves between explicit and stiff methods as the model asks. */
  method?: MethodName | Integrator;
  /** The error allowed in one step, relative to each value. Default: 1e-6. */
  rtol?: number;
  /** The error allowed in one step near zero. Default: 1e-9, times a variable's size if below 1. */
  atol?: number;
  /** The longest step. Default: a fiftieth of the run under `'auto'`, and otherwise no limit. */
  maxStep?: number;
  /** The most steps. Default: 1,000,000, besides those that times and limits force. */
  maxSteps?: number;
  /** Times that a step must end on, because the model jumps there. */
  stops?: ArrayLike<number>;
  /** The fixed step of `'rk4'`, or of an `Integrator` that estimates no error. */
  dt?: number;
  /** How far below and above its own place in the state a derivative reads, for stiff models. */
  bandwidth?: readonly [lower: number, upper: number];
}

/** What to solve for and how. Only `to` or `times` is needed. */
export interface SolveOptions extends SimulateOptions {
  /** The end, which may lie before `from`. Default: the last of `times`. */
  to?: number;
  /** How many evenly spaced rows to give, both ends included. Default: 101. */
  points?: number;
  /** The times of the rows, in the order of the run, in place of `points`. */
  times?: ArrayLike<number>;
  /** Keeps every step, so that `solution.at(t)` gives the state at any time. */
  dense?: boolean;
  /** Called after each further hundredth of the run. What it throws ends the run. */
  onProgress?: (progress: { t: number; fraction: number }) => void;
}

/** @internal The default `atol` of a variable whose size is 1. */
export const UNIT_ATOL = Symbol('unit atol');
/** @internal Multiplies whatever `atol` is in force, a variable's own too. */
export const ATOL_FACTOR = Symbol('atol factor');

/** @internal The options of `solve`, with those that a fit needs. */
export type InnerSolveOptions = SolveOptions & { [UNIT_ATOL]?: number; [ATOL_FACTOR]?: number };

/** @internal The options, checked and with their defaults. */
export interface RunPlan extends Start, Pick<SolveOptions, 'dt' | 'bandwidth' | 'onProgress'> {
  readonly from: number;
  readonly to: number;
  readonly earlier: Ending | undefined;
  readonly method: MethodName | Integrator;
  readonly tolerance: Tolerance;
  readonly stops: ArrayLike<number>;
  readonly maxStep: number;
  readonly longestPart: number | undefined;
  /** How many steps the run may take between two times. */
  readonly mostSteps: (from: number, to: number, timings: readonly Timing[]) => number;
}

// prettier-ignore
const SIMULATE_OPTIONS: readonly (keyof SimulateOptions)[] = [
  'from', 'method', 'rtol', 'atol', 'maxStep', 'maxSteps', 'stops', 'dt', 'bandwidth', 'initial', 'after',
];

// prettier-ignore
export const SOLVE_OPTIONS: readonly (keyof SolveOptions)[] = [
  'to', 'points', 'times', 'dense', 'onProgress', ...SIMULATE_OPTIONS,
];

const FREE_STEPS = 1_000_000;
/** What starting afresh after a timed event may cost. */
const STEPS_PER_ENTRY = 20;
/** More steps than this, forced by `dt`, `maxStep` or `@every`, are taken for a slip unless asked for. */
const MOST_FORCED_STEPS = 100_000_000;
/** The default longest step under `'auto'`, so that a flat stretch cannot hide a pulse. */
const LONGEST_PART = 1 / 50;

/** @internal */
export function planSolve(
  model: FlatModel,
  options: SolveOptions = {},
): { plan: RunPlan; times: Float64Array; dense: boolean } {
  checkOptions('solve', options, SOLVE_OPTIONS);
  const check = new OptionChecks('solve');
  const { dense = false, onProgress, points } = options;
  if (typeof dense !== 'boolean') throw check.wrong('dense', 'true or false', dense);
  if (onProgress !== undefined && typeof onProgress !== 'function') {
    throw check.wrong('onProgress', 'a function', onProgress);
  }
  const span = { from: startTime(check, options), to: options.to, points, times: options.times };
  const { from, to, times } = outputTimes(check, span, model.names.length);
  return { plan: planRun(check, model, options, from, to), times, dense };
}

/** @internal */
export function planSimulation(model: FlatModel, options: SimulateOptions = {}): RunPlan {
  checkOptions('simulate', options, SIMULATE_OPTIONS);
  const check = new OptionChecks('simulate');
  const from = startTime(check, options);
  return planRun(check, model, options, from, from);
}

function startTime(check: OptionChecks, { from, after }: SimulateOptions): number {
  if (after === undefined) return check.number('from', from ?? 0, FINITE);
  const end = Solution.endingOf(after)?.t;
  if (end === undefined) throw check.wrong('after', 'a Solution, as solve returns it', after);
  if (from === undefined || from === end) return end;
  throw check.error('from', `cannot be given with "after", which goes on from t = ${end}.`);
}

function planRun(
  check: OptionChecks,
  model: FlatModel,
  options: InnerSolveOptions,
  from: number,
  to: number,
): RunPlan {
  const earlier = Solution.endingOf(options.after);
  const { initialValues, discretes } = startingState(check, model, earlier, options.initial);
  const { rtol, atol, onProgress, [UNIT_ATOL]: unit, [ATOL_FACTOR]: factor } = options;
  const given = check.tolerance(model, rtol ?? 1e-6, atol, unit, initialValues);
  const tolerance = factor === undefined ? given : tightened(given, factor);
  const method = checkMethod(check, options.method ?? 'auto');
  const bandwidth = checkBandwidth(check, options.bandwidth);
  checkMethodSuits(model, method);
  const stops = check.finiteList('stops', options.stops ?? []);
  const maxStep = check.number('maxStep', options.maxStep ?? Infinity, POSITIVE);
  const longestPart = method === 'auto' && !options.maxStep ? LONGEST_PART : undefined;
  const dt = checkFixedStep(check, options, maxStep);
  const { maxSteps } = options;
  if (maxSteps !== undefined && maxSteps !== Infinity) check.number('maxSteps', maxSteps, COUNT);

  const mostSteps: RunPlan['mostSteps'] = (start, end, timings) => {
    if (maxSteps !== undefined) return maxSteps;
    let forced = Math.ceil(Math.abs(end - start) / (dt ?? maxStep)) + stops.length;
    if (forced > MOST_FORCED_STEPS) {
      throw check.error(dt === undefined ? 'maxStep' : 'dt', tooSmall(forced));
    }
    for (let i = 0; i < timings.length; i++) {
      const entries = timings[i].mostEntries(Math.min(start, end), Math.max(start, end));
      if (entries > MOST_FORCED_STEPS) {
        const message = `The period of ${model.schedules[i].label} ${tooSmall(entries)}`;
        throw new WiretrixError('INVALID_ARGUMENT', message);
      }
      forced += STEPS_PER_ENTRY * entries;
    }
    return FREE_STEPS + forced;
  };
  // prettier-ignore
  return {
    from, to, earlier, initialValues, discretes, method, tolerance, stops, maxStep, longestPart, dt,
    bandwidth, onProgress, mostSteps,
  };
}

function tooSmall(steps: number): string {
  return `is so small that the run would take ${steps} steps. If that is meant, set "maxSteps" to allow them.`;
}

function checkMethod(
  check: OptionChecks,
  method: MethodName | Integrator,
): MethodName | Integrator {
  if (typeof method === 'string') {
    if (METHOD_NAMES.includes(method)) return method;
    const fromSciPy = { RK45: 'dopri5', LSODA: 'auto', BDF: 'bdf' }[method as string];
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
