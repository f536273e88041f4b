// The ways in which a search can end at a minimum, and its values still be wrong.
import { quote } from '../errors/show';
import { sumOfSquares } from '../numerics/least-squares/problem';
import type { Solution } from '../solver/solve/solution';
import type { Estimate } from './bands';
import type { Measurement } from './data';
import type { Experiment } from './experiment';
import { attempt, joined } from './objective';

/** A message for each doubt. `starts` is how the user spells that option. */
export function doubtsOf(
  experiments: readonly Experiment[],
  estimate: Estimate,
  starts: string,
): string[] {
  return [
    ...idleConditions(experiments, estimate),
    undetermined(estimate),
    solverError(experiments, estimate),
    missesTheShape(experiments, estimate) &&
      `The fitted model follows little of the course of the data, so this may be a false minimum. Check the data's units, start nearer, or give bounds and ${starts}.`,
  ].filter((message) => typeof message === 'string');
}

function undetermined({ unknowns, uncertainty }: Estimate): string | undefined {
  const open = unknowns.filter((_, j) => !uncertainty.determined[j]).map(({ key }) => quote(key));
  if (open.length === 0) return undefined;
  return `The data do not determine ${open.join(', ')}: other values fit as well as those that were found. Vary fewer parameters, measure more, or start nearer.`;
}

/** Looks at how far a more exact run would move the values. */
function solverError(
  experiments: readonly Experiment[],
  { unknowns, outcome: { x, residuals, sensitivities }, uncertainty }: Estimate,
): string | undefined {
  const finer = attempt(() => joined(experiments.map((each) => each.finerResiduals(x))));
  if (!finer) return undefined;
  const moves = uncertainty.model.step(finer.map((value, i) => value - residuals[i]));
  const j = moves.findIndex(
    (move, j) =>
      Math.abs(move) >
      Math.max(
        uncertainty.standardErrors[j] / 2,
        Math.abs(x[j]) / 1000,
        sensitivities[j].shift / 10,
      ),
  );
  if (j < 0) return undefined;
  return `The solver's own error moves ${quote(unknowns[j].key)} by about ${Number(Math.abs(moves[j]).toPrecision(2))}, which its standard error leaves out. In "solve", lower rtol, atol or dt, or leave them to the fit.`;
}

/** Finds a parameter of the experiments that the model does not read as it runs. */
function idleConditions(experiments: readonly Experiment[], { outcome }: Estimate): string[] {
  const keys = new Set(experiments.flatMap(({ conditions }) => Object.keys(conditions)));
  const isIdle = (key: string): boolean => {
    const differing = experiments.filter((experiment) => experiment.changes(key));
    return (
      differing.length > 0 &&
      differing.every((experiment) => {
        const others = Object.entries(experiment.conditions).filter(([other]) => other !== key);
        const solve = (conditions?: Record<string, unknown>): Solution =>
          experiment.solve(outcome.x, experiment.trial, conditions);
        return attempt(() => areSame(solve(), solve(Object.fromEntries(others))));
      })
    );
  };
  return [...keys]
    .filter(isIdle)
    .map(
      (key) =>
        `The experiments set ${quote(key)}, but that changes none of their runs. Read it as the model runs, not in a constructor; for an initial value, give the variable a "from".`,
    );
}

function areSame(a: Solution, b: Solution): boolean {
  return a.names.every((name) => a.get(name).every((value, i) => Object.is(value, b.get(name)[i])));
}

/** Whether the model does little better than a flat line, on data that have a clear course. */
function missesTheShape(experiments: readonly Experiment[], { outcome }: Estimate): boolean {
  let [spread, roughness, triples] = [0, 0, 0];
  for (const series of experiments.flatMap(({ data }) => data.series)) {
    const weight = ({ sigma }: Measurement): number => sigma ** -2;
    const mean =
      series.reduce((sum, each) => sum + weight(each) * each.value, 0) /
      series.reduce((sum, each) => sum + weight(each), 0);
    series.forEach((each, i) => {
      spread += weight(each) * (each.value - mean) ** 2;
      if (i < 2) return;
      // Noise alone gives a second difference six times its own variance.
      roughness +=
        (weight(series[i - 1]) *
          (each.value - 2 * series[i - 1].value + series[i - 2].value) ** 2) /
        6;
      triples++;
    });
  }
  const left = sumOfSquares(outcome);
  const noise = (roughness / triples) * outcome.residuals.length;
  return triples >= 10 && spread > 0 && left > spread / 2 && left > 3 * noise;
}
