import { checkOptions } from '../errors/check-options';
import { quote, show } from '../errors/show';
import { WiretrixError } from '../errors/wiretrix-error';
import type { ScopeOptions } from '../injection/scope/create-scope';
import { pairsIn } from '../injection/scope/overrides';
import type { Scope } from '../injection/scope/scope';
import type { AnyToken } from '../injection/tsyringe/container';
import type { Solution } from '../solver/solve/solution';
import type * as Solve from '../solver/solve/solve-options';
import type { SolveOptions } from '../solver/solve/solve-options';

/** One run of a sweep, as a model's method is told of it. */
export interface ModelRun {
  /** Its place in the sweep, from 0. */
  readonly index: number;
  readonly sequence: string;
  readonly method: string;
  /** The label of its step, by vector. */
  readonly labels: Readonly<Record<string, string | number>>;
  /** What its steps set, by dotkey. The scope's parameters already hold these. */
  readonly values: Readonly<Record<string, unknown>>;
}

/** What a model file exports, for the `wiretrix` command and for `sweep`. */
export interface Model {
  /** The classes that each run resolves, in order. */
  readonly partials?: ScopeOptions['partials'];
  /** As for `startScope`: awaited in each fresh scope, before `partials` are built. */
  readonly factories?: readonly (readonly [AnyToken<unknown>, (scope: Scope) => unknown])[];
  /** A YAML or JSON file relative to the model file, a list of them (later over earlier), or values. */
  readonly params?: string | readonly string[] | object;
  /** The options of `Solver.solve`. */
  readonly solve?: SolveOptions;
  /**
   * Runs on each fresh scope, after `partials` and before its start: to add named instances, or
   * resolve listeners. It may be async.
   */
  readonly setup?: (scope: Scope) => unknown;
  /** What a sweep records of a solution, by name. It may be async. Default: `solution.final`. */
  readonly measure?: (solution: Solution, scope: Scope) => object;
  /** What a sweep can run besides `solve`, by name. Each returns what to record, and may be async. */
  readonly methods?: Readonly<Record<string, (scope: Scope, run: ModelRun) => unknown>>;
}

const OPTIONS = ['partials', 'factories', 'params', 'solve', 'setup', 'measure', 'methods'];

/**
 * Describes a model, as the default export of its file.
 *
 * @example
 * export default defineModel({
 *   partials: [Prey, Predator],
 *   params: 'params.yml',
 *   solve: { to: 20, points: 201 },
 * });
 */
export function defineModel(model: Model): Model {
  checkModel(model);
  return model;
}

/** Refuses whatever is not a model, with the option that is wrong. */
export function checkModel(model: unknown): asserts model is Model {
  checkOptions('defineModel', model ?? null, OPTIONS);
  const { partials, factories, params, solve, setup, measure, methods } = model as Record<
    string,
    unknown
  >;
  expect('partials', partials, Array.isArray(partials), 'a list of classes');
  expect('factories', factories, isFactories(factories), 'a list of [token, function] pairs');
  expect(
    'params',
    params,
    isPath(params) || isGroup(params) || isPaths(params),
    'a path, a list of paths, or values',
  );
  expect('solve', solve, isGroup(solve), 'the options of solve, such as { to: 10 }');
  expect('setup', setup, typeof setup === 'function', 'a function');
  expect('measure', measure, typeof measure === 'function', 'a function');
  expect('methods', methods, isGroup(methods), 'an object of functions');
  // The solver's code stays out of `require('wiretrix')` until a model needs it.
  const { SOLVE_OPTIONS } = require('../solver/solve/solve-options') as typeof Solve;
  checkOptions('solve', solve, SOLVE_OPTIONS);

  ((partials ?? []) as unknown[]).forEach((partial, i) => {
    if (typeof partial === 'function') return;
    const hint = partial === undefined ? ' Check its import, also for a cycle of imports.' : '';
    throw invalid(`partials[${i}] of defineModel must be a class, but is ${show(partial)}.${hint}`);
  });
  for (const [name, method] of Object.entries(methods ?? {})) {
    if (name === 'solve') {
      throw invalid('The method name "solve" is taken: it solves the model. Rename your method.');
    }
    if (typeof method !== 'function') {
      throw invalid(
        `The method ${quote(name)} of defineModel must be a function, but is ${show(method)}.`,
      );
    }
  }
  if (!partials && !setup && !methods) {
    throw invalid(
      'The model has nothing to run. Give defineModel "partials", "setup" or "methods".',
    );
  }
}

function expect(option: string, value: unknown, fits: boolean, wanted: string): void {
  if (value === undefined || fits) return;
  throw invalid(
    `The option ${quote(option)} of defineModel must be ${wanted}, but is ${show(value)}.`,
  );
}

function isPath(value: unknown): boolean {
  return typeof value === 'string' && value !== '';
}

function isPaths(value: unknown): boolean {
  return Array.isArray(value) && value.every(isPath);
}

function isFactories(value: unknown): boolean {
  return Array.isArray(value) && !!pairsIn(value)?.every(([, make]) => typeof make === 'function');
}

function isGroup(value: unknown): boolean {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function invalid(message: string): WiretrixError {
  return new WiretrixError('INVALID_MODEL', message);
}
