import { checkOptions } from '../errors/check-options';
import { quote, show } from '../errors/show';
import { didYouMean } from '../errors/suggest';
import { WiretrixError } from '../errors/wiretrix-error';
import type { Scope } from '../injection/scope/scope';
import { COUNT, FINITE, OptionChecks } from '../solver/solve/option-checks';
import { SOLVE_OPTIONS } from '../solver/solve/solve-options';
import { Solver } from '../solver/solver';
import { Experiment, inExperiment, type Subject } from './experiment';
import type { FitExperiment, FitExperimentsOptions, FitOptions } from './options';
import { readUnknowns, type Unknown } from './parameters';

/** The options of a fit, checked and with their defaults. */
export interface FitPlan {
  readonly unknowns: readonly Unknown[];
  readonly experiments: readonly Experiment[];
  readonly maxIterations: number;
  readonly starts: number;
  readonly seed: number;
}

// prettier-ignore
const OPTIONS = ['vary', 'data', 'experiments', 'sigma', 'solve', 'maxIterations', 'starts', 'seed'];

const check = new OptionChecks('fit');

export function planFit(scope: Scope, options: FitOptions | FitExperimentsOptions): FitPlan {
  checkOptions('fit', options ?? null, OPTIONS);
  checkOptions('solve', options.solve, SOLVE_OPTIONS);
  const maxIterations = check.number('maxIterations', options.maxIterations ?? 200, COUNT);
  const starts = check.number('starts', options.starts ?? 0, [
    (value) => Number.isInteger(value) && value >= 0,
    'a whole number, 0 or more',
  ]);
  const seed = check.number('seed', options.seed ?? 0, FINITE);
  if (typeof scope?.resolve !== 'function' || scope.params === undefined) {
    throw new WiretrixError(
      'INVALID_ARGUMENT',
      `fit takes a scope first, as from createScope(), but got ${show(scope)}.`,
    );
  }
  const solver = scope.resolve(Solver);
  const unknowns = readUnknowns(check, options.vary, scope.params);
  const subject = { solver, params: scope.params, unknowns };
  const { data, sigma, solve } = options;
  const experiments =
    'experiments' in options && options.experiments !== undefined
      ? readExperiments(subject, options)
      : [new Experiment(subject, { data: data!, sigma, solve })];
  const count = experiments.reduce((sum, { data }) => sum + data.list.length, 0);
  if (count < unknowns.length) {
    throw check.error(
      'data',
      `has ${count} measurements, too few to fit ${unknowns.length} parameters.`,
    );
  }
  return { unknowns, experiments, maxIterations, starts, seed };
}

function readExperiments(subject: Subject, options: FitExperimentsOptions): Experiment[] {
  const { experiments: list, sigma = {} } = options;
  if (options.data !== undefined) throw check.error('data', 'cannot be given with "experiments".');
  if (!Array.isArray(list) || list.length === 0) {
    throw check.wrong('experiments', 'a list of at least one { name, data, params }', list);
  }
  const weighed = check.record('sigma', sigma, '{ x: 0.1 }');
  const names = new Set<string>();
  const measured = new Set<string>();
  const experiments = list.map((given: FitExperiment, i) => {
    checkOptions('An experiment', given ?? null, ['name', 'data', 'params', 'sigma', 'solve']);
    // A lone experiment needs no name in messages and legends.
    const isNamed = given.name !== undefined || list.length > 1;
    const name = isNamed ? readName(given.name ?? i, i, names) : undefined;
    return inExperiment(name, () => {
      checkOptions('solve', given.solve, SOLVE_OPTIONS);
      const columns = check.record('data', given.data, '{ t: [0, 1], x: [5, 3] }');
      for (const column of columns) if (column !== 't') measured.add(column);
      check.record('sigma', given.sigma ?? {}, '{ x: 0.1 }');
      const common = Object.entries(sigma).filter(([column]) => columns.includes(column));
      return new Experiment(subject, {
        ...given,
        name,
        sigma: { ...Object.fromEntries(common), ...given.sigma },
        solve: laidOver(options.solve, given.solve),
      });
    });
  });
  const stray = weighed.find((column) => !measured.has(column));
  if (stray === undefined) return experiments;
  throw new WiretrixError(
    'UNKNOWN_NAME',
    `fit has a sigma for ${quote(stray)}, but no such data.${didYouMean(stray, [...measured])}`,
  );
}

function readName(given: unknown, index: number, taken: Set<string>): string {
  if (typeof given !== 'string' && typeof given !== 'number') {
    throw check.wrong(`experiments[${index}].name`, 'text or a number', given);
  }
  const name = String(given);
  if (taken.has(name)) {
    throw new WiretrixError('DUPLICATE_NAME', `Two experiments are called ${quote(name)}.`);
  }
  taken.add(name);
  return name;
}

/** An experiment that gives one initial value keeps the others that are common to all. */
function laidOver(common: FitOptions['solve'], own: FitOptions['solve']): FitOptions['solve'] {
  const both = common?.initial && own?.initial;
  return { ...common, ...own, ...(both && { initial: { ...common.initial, ...own.initial } }) };
}
