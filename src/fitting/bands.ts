import type { Outcome } from '../numerics/least-squares/levenberg-marquardt';
import { difference } from '../numerics/least-squares/difference';
import { studentFactor } from '../numerics/least-squares/student';
import type { Uncertainty } from '../numerics/least-squares/uncertainty';
import type { Solution } from '../solver/solve/solution';
import type { Experiment } from './experiment';
import { attempt } from './objective';
import type { Unknown } from './parameters';
import type { FittedExperiment } from './result';

/** Where a fit's search ended. */
export interface Estimate {
  readonly unknowns: readonly Unknown[];
  readonly outcome: Outcome;
  readonly uncertainty: Uncertainty;
}

/**
 * An experiment's solution, with the bands of all its columns by the delta method. Their runs are
 * made at once, since the scope may have changed or ended by the time that one is asked for.
 */
export function fitted(experiment: Experiment, estimate: Estimate): FittedExperiment {
  const solution = experiment.solve(estimate.outcome.x, experiment.curve);
  const errors = standardErrors(experiment, solution, estimate);
  const band = bandOf(solution, errors, estimate.uncertainty.freedom);
  return { name: experiment.name, data: experiment.given.data, solution, band };
}

/** Apart from `fitted`, so that a kept result does not keep the scope alive. */
function bandOf(
  solution: Solution,
  errors: Float64Array,
  freedom: number,
): FittedExperiment['band'] {
  return (name, level = 0.95) => {
    const values = solution.get(name);
    const offset = solution.names.indexOf(name) * values.length;
    const factor = studentFactor(level, Math.max(freedom, 1));
    const edge = (side: number): Float64Array =>
      values.map((value, row) => value + side * factor * errors[offset + row]);
    return { t: solution.t.slice(), lower: edge(-1), upper: edge(1) };
  };
}

/** The standard error of each value of `solution`, column after column. */
function standardErrors(
  experiment: Experiment,
  solution: Solution,
  { unknowns, outcome: { x, sensitivities }, uncertainty }: Estimate,
): Float64Array {
  const how = { ...experiment.curve, dense: undefined, onProgress: undefined };
  const table = {
    residuals: (x: Float64Array) => attempt(() => tableOf(experiment.solve(x, how), solution)),
    ranges: unknowns,
  };
  const values = tableOf(solution, solution);
  const slopes = sensitivities.map(({ shift }, j) =>
    difference(table, { x, residuals: values }, j, shift),
  );
  const noise = solution.names.map((name) => {
    const peak = solution
      .get(name)
      .reduce((most, value) => Math.max(most, Math.abs(value) || 0), 0);
    return sensitivities.map(({ shift }) => (10 * experiment.trial.rtol * peak) / shift);
  });
  return values.map((_, i) => {
    const gradient = slopes.map((slope) => slope?.[i] ?? NaN);
    return uncertainty.errorOf(gradient, noise[Math.floor(i / solution.t.length)]);
  });
}

/** The columns of `run` end to end, at the rows of `like`. `NaN` where an event stopped it before. */
function tableOf(run: Solution, like: Solution): Float64Array {
  const rows = like.t.length;
  const table = new Float64Array(rows * like.names.length);
  like.names.forEach((name, k) => {
    const column = run.get(name);
    like.t.forEach((t, row) => (table[k * rows + row] = run.t[row] === t ? column[row] : NaN));
  });
  return table;
}
