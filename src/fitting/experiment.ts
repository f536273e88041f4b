import { quote } from '../errors/show';
import { WiretrixError } from '../errors/wiretrix-error';
import { norm } from '../numerics/least-squares/problem';
import { ParamContainer } from '../params/container/param-container';
import { FINITE, OptionChecks } from '../solver/solve/option-checks';
import { outputTimes } from '../solver/solve/output-times';
import { Solution } from '../solver/solve/solution';
import { ATOL_FACTOR, type SolveOptions, UNIT_ATOL } from '../solver/solve/solve-options';
import type { Solver } from '../solver/solver';
import { Measurements } from './data';
import type { FitExperiment } from './options';
import { byKey, type Unknown } from './parameters';

const CURVE_POINTS = 201;
// Differences between runs need more digits than one run does.
const RTOL = 1e-9;
const ATOL = 1e-12;

/** What the experiments of a fit have in common. */
export interface Subject {
  readonly solver: Solver;
  readonly params: ParamContainer;
  readonly unknowns: readonly Unknown[];
}

/** Runs the model under the conditions of one set of measurements. */
export class Experiment {
  /** Undefined where it is the only one, and was given none. */
  readonly name: string | undefined;
  readonly data: Measurements;
  /** Its own parameters, by dotkey. */
  readonly conditions: Record<string, unknown>;
  /** The options of the runs that are compared with the data. */
  readonly trial: SolveOptions & { rtol: number };
  /** The options of the run that is returned. */
  readonly curve: SolveOptions;

  constructor(
    private readonly subject: Subject,
    readonly given: FitExperiment,
  ) {
    const check = new OptionChecks('fit');
    const { to, points, times, dense, onProgress, ...how } = given.solve ?? {};
    const from = check.number(
      'solve.from',
      how.from ?? Solution.endingOf(how.after)?.t ?? 0,
      FINITE,
    );
    const direction = to !== undefined && to < from ? -1 : 1;
    const data = new Measurements(check, given.data, given.sigma ?? {}, direction < 0);
    if (data.times.length === 0) throw check.error('data', 'has no rows, which is too few.');
    if (direction * (data.times[0] - from) < 0) {
      throw check.error(
        'data',
        `begins at t = ${data.times[0]}, before the model starts at ${from}. Give { solve: { from: ${data.times[0]} } }.`,
      );
    }
    const shared = { ...how, rtol: how.rtol ?? RTOL, [UNIT_ATOL]: ATOL };
    const dataEnd = data.times[data.times.length - 1];
    const end = to !== undefined && direction * (to - dataEnd) > 0 ? to : dataEnd;
    const rows =
      times !== undefined
        ? { to, points, times }
        : points !== undefined
          ? { to: end, points }
          : { times: curveTimes(from, end, data.times) };
    this.name = given.name?.toString();
    this.data = data;
    this.conditions = readConditions(given.params, subject.unknowns);
    this.trial = { ...shared, times: data.times };
    this.curve = { ...shared, ...rows, dense, onProgress };
    // Only the last run reads these options, and a slip in them should not cost the whole search.
    outputTimes(new OptionChecks('solve'), { ...rows, from }, 0);
  }

  solve(x: Float64Array, how: SolveOptions = this.trial, conditions = this.conditions): Solution {
    const { solver, params, unknowns } = this.subject;
    const values = { ...conditions, ...byKey(unknowns, x) };
    return params.context(values, () => solver.solve(how), { source: 'fit' });
  }

  /** Whether it gives `key` another value than the scope does. */
  changes(key: string): boolean {
    const [own, common] = [this.conditions[key], this.subject.params.peek(key)];
    return own !== undefined && JSON.stringify(own) !== JSON.stringify(common);
  }

  /** The residuals, with 0 for those after the first `part` of the data's times. */
  residuals(x: Float64Array, part = 1): Float64Array {
    const times = this.data.times.slice(0, Math.ceil(part * this.data.times.length));
    return this.data.residuals(this.solve(x, { ...this.trial, times }), times.length);
  }

  /** The residuals of a run that is more exact than the trials. */
  finerResiduals(x: Float64Array): Float64Array {
    const { rtol, atol, dt } = this.trial;
    const finer = {
      ...this.trial,
      rtol: Math.min(rtol, Math.max(rtol / 100, 1e-13)),
      // A given atol may be far above a variable's size, which the default follows.
      atol: atol === 0 ? 0 : undefined,
      [UNIT_ATOL]: Math.min(atol || ATOL, ATOL),
      [ATOL_FACTOR]: 1 / 100,
      dt: dt && dt / 2,
    };
    return this.data.residuals(this.solve(x, finer));
  }

  /** Runs the model where the search will start, and refuses what cannot be fitted. */
  checkAt(x: Float64Array): Float64Array {
    const first = this.solve(x);
    this.data.checkNames(first.names);
    const residuals = this.data.residuals(first);
    const again = this.residuals(x);
    const tolerance = 10 * this.trial.rtol * (this.data.magnitude + norm(residuals));
    if (norm(residuals.map((value, i) => value - again[i])) > tolerance) {
      throw new WiretrixError(
        'FIT_FAILED',
        'The model gave two results for the same parameters, so it cannot be fitted. Mark whatever an event changes, such as a switch, with @discrete: that starts afresh each time.',
      );
    }
    // A wild trial point should fail soon, and not after a million steps.
    this.trial.maxSteps ??= Math.max(100_000, 100 * first.stats.steps);
    return residuals;
  }
}

/** Runs `action`, and puts the name of the experiment into an error of ours. */
export function inExperiment<T>(name: string | number | undefined, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (name !== undefined && error instanceof WiretrixError) {
      error.message = `In the experiment ${quote(String(name))}: ${error.message}`;
    }
    throw error;
  }
}

function readConditions(
  params: object = {},
  unknowns: readonly Unknown[],
): Record<string, unknown> {
  const conditions = new ParamContainer(params).toJSON();
  const varied = unknowns.find(({ key }) => Object.hasOwn(conditions, key));
  if (varied === undefined) return conditions;
  throw new WiretrixError(
    'INVALID_ARGUMENT',
    `${quote(varied.key)} is both given and varied. A varied parameter is common to all experiments, so keep one of the two.`,
  );
}

function curveTimes(from: number, to: number, measured: readonly number[]): number[] {
  const gaps = CURVE_POINTS - 1;
  const even = Array.from({ length: gaps }, (_, i) => from + (i * (to - from)) / gaps);
  return [...new Set([...even, ...measured, to])].sort((a, b) => (to < from ? b - a : a - b));
}
