import { quote } from '../../errors/show';
import { WiretrixError } from '../../errors/wiretrix-error';
import { writeAtomically } from '../../files/atomic-write';
import { csvLines } from '../../files/csv/writer';
import type { Solution } from '../../solver/solve/solution';
import { Solver } from '../../solver/solver';
import { columns, json, numberText } from '../format';
import { type ModelOptions, withModel } from '../open-model';
import { print, tell, warn } from '../output';
import { type PlotFileOptions, writePlot } from '../plot-file';
import { warnOfParams } from '../param-warnings';

export interface RunOptions extends ModelOptions, PlotFileOptions {
  out?: string;
}

/** `wiretrix run`. */
export function runModel(path: string, overrides: string[], options: RunOptions): Promise<void> {
  return withModel(path, overrides, options, (scope, { solve }) => {
    if (!solve) {
      throw new WiretrixError(
        'INVALID_MODEL',
        `${path} does not say how far to solve. Give defineModel the option solve: { to: … }.`,
      );
    }
    const solution = scope.resolve(Solver).solve(solve);
    warnOfParams(scope.params);
    const { final, events, stats, status } = solution;
    for (const name of solution.names)
      if (Number.isNaN(solution.last(name))) warn(`the output ${quote(name)} ends as NaN.`);
    print(options.json ? json({ final, events, stats }) : finalValues(solution));
    if (status === 'stopped')
      tell(`An event stopped the run at t = ${numberText(solution.t.at(-1)!)}.`);
    if (options.out !== undefined) {
      writeAtomically(options.out, csvLines(['t', ...solution.names], rowsOf(solution)));
      tell(`Wrote ${options.out}`);
    }
    writePlot(solution, path, options);
  });
}

function finalValues(solution: Solution): string {
  const units = new Map(Object.entries(solution.units));
  return columns(
    solution.names.map((name) => [name, numberText(solution.last(name)), units.get(name) ?? '']),
  );
}

/** Row by row, since a large solution's `toCsv()` is longer than a string can be. */
function* rowsOf(solution: Solution): Generator<number[]> {
  const table = [solution.t, ...solution.names.map((name) => solution.get(name))];
  for (let row = 0; row < solution.t.length; row++) yield table.map((column) => column[row]);
}
