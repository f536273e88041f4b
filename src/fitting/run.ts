import { checkOptions } from '../errors/check-options';
import { quote, show } from '../errors/show';
import { WiretrixError } from '../errors/wiretrix-error';
import type { Scope } from '../injection/scope/scope';
import { LevenbergMarquardt } from '../numerics/least-squares/levenberg-marquardt';
import type { FitOptions, FitResult } from './fit';
import { Measurements } from './data';
import { readUnknowns } from './parameters';
import { COUNT, FINITE, OptionChecks } from '../solver/solve/option-checks';
import { outputTimes } from '../solver/solve/output-times';
import type { Solution } from '../solver/solve/solution';
import { SOLVE_OPTIONS, type SolveOptions } from '../solver/solve/solve-options';
import { Solver } from '../solver/solver';

const CURVE_POINTS = 201;

export function runFit(scope: Scope, options: FitOptions): FitResult {
  checkOptions('fit', options ?? null, ['vary', 'data', 'sigma', 'solve', 'maxIterations']);
  checkOptions('solve', options.solve, SOLVE_OPTIONS);
  const check = new OptionChecks('fit');
  const maxIterations = check.number('maxIterations', options.maxIterations ?? 200, COUNT);
  if (typeof scope?.resolve !== 'function' || scope.params === undefined) {
    throw new WiretrixError(
      'INVALID_ARGUMENT',
      `fit takes a scope first, as from createScope(), but got ${show(scope)}.`,
    );
  }
  const solver = scope.resolve(Solver);
  const unknowns = readUnknowns(check, options.vary, scope.params);
  const { data, trials, last } = planRuns(check, options);
  if (data.count < unknowns.length) {
    throw check.error(
      'data',
      `has ${data.count} measurements, too few to fit ${unknowns.length} parameters.`,
    );
  }

  // Only the last run reads these options, and a slip in them should not cost the whole search.
  outputTimes(new OptionChecks('solve'), last, 0);

  const byKey = (x: Float64Array): Record<string, number> =>
    Object.fromEntries(unknowns.map(({ key }, j) => [key, x[j]]));
  const solveAt = (x: Float64Array, how: SolveOptions): Solution =>
    scope.params.context(byKey(x), () => solver.solve(how), { source: 'fit' });

  const start = Float64Array.from(unknowns, (unknown) => unknown.start);
  const first = solveAt(start, trials);
  data.checkNames(first.names);
  const residuals = data.residuals(first);
  checkRepeatable(residuals, data.residuals(solveAt(start, trials)));

  // A wild trial point should fail soon, and not after a million steps.
  trials.maxSteps ??= Math.max(100_000, 100 * first.stats.steps);
  const problem = {
    residuals: (x: Float64Array) => orUndefined(() => data.residuals(solveAt(x, trials))),
    lower: Float64Array.from(unknowns, ({ min }) => min),
    upper: Float64Array.from(unknowns, ({ max }) => max),
    magnitude: data.magnitude,
    accuracy: trials.rtol,
  };
  const best = new LevenbergMarquardt(problem, { x: start, residuals }).minimise(maxIterations);
  if (!best.responsive) {
    throw new WiretrixError(
      'FIT_FAILED',
      `Changing ${unknowns.map(({ key }) => quote(key)).join(', ')} does not change the model at the data's times. Vary what it reads as it runs, or what a variable starts "from", and start nearer to the answer.`,
    );
  }
  return {
    values: byKey(best.x),
    standardErrors: byKey(best.standardErrors),
    sumOfSquares: best.sumOfSquares,
    converged: best.converged,
    solution: solveAt(best.x, last),
  };
}

/** The data, the options for the runs that are compared with it, and those for the last run. */
function planRuns(
  check: OptionChecks,
  options: FitOptions,
): { data: Measurements; trials: SolveOptions & { rtol: number }; last: SolveOptions } {
  const { to, points, times, dense, onProgress, ...how } = options.solve ?? {};
  const from = check.number('solve.from', how.from ?? 0, FINITE);
  const direction = to !== undefined && to < from ? -1 : 1;
  const data = new Measurements(check, options.data, options.sigma ?? {}, direction < 0);
  if (direction * (data.times[0] - from) < 0) {
    throw check.error(
      'data',
      `begins at t = ${data.times[0]}, before the model starts at ${from}. Give { solve: { from: ${data.times[0]} } }.`,
    );
  }
  // Differences between runs need more digits than one run does.
  const shared = { ...how, rtol: how.rtol ?? 1e-9, atol: how.atol ?? 1e-12 };
  const dataEnd = data.times[data.times.length - 1];
  const end = to !== undefined && direction * (to - dataEnd) > 0 ? to : dataEnd;
  const rows =
    times !== undefined
      ? { to, points, times }
      : points !== undefined
        ? { to: end, points }
        : { times: curveTimes(from, end, data.times) };
  return {
    data,
    trials: { ...shared, times: data.times },
    last: { ...shared, ...rows, dense, onProgress },
  };
}

function curveTimes(from: number, to: number, measured: readonly number[]): number[] {
  const gaps = CURVE_POINTS - 1;
  const even = Array.from({ length: gaps }, (_, i) => from + (i * (to - from)) / gaps);
  return [...new Set([...even, ...measured, to])].sort((a, b) => (to < from ? b - a : a - b));
}

function checkRepeatable(first: Float64Array, second: Float64Array): void {
  if (first.every((residual, i) => Math.abs(residual - second[i]) <= 1e-9 * Math.abs(residual)))
    return;
  throw new WiretrixError(
    'FIT_FAILED',
    'The model gave two results for the same parameters, so it cannot be fitted. Keep whatever changes during a run, such as a switch that an event sets, in a variable or a parameter: those start afresh each time.',
  );
}

/** The model ran at the start, so a failure elsewhere marks a point to stay out of. */
function orUndefined<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    // A misspelt name is wrong at every point, even if only some reach it.
    if (error instanceof WiretrixError && error.code.startsWith('UNKNOWN_')) throw error;
    return undefined;
  }
}
