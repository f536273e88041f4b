import { writeSync } from 'node:fs';
import { writeParams } from '../../automation/param-files';
import { byKey } from '../../fitting/parameters';
import { planFit } from '../../fitting/plan';
import { conclude } from '../../fitting/run';
import { sumOfSquares } from '../../numerics/least-squares/problem';
import { Solver } from '../../solver/solver';
import { EXIT } from '../exit-status';
import { json } from '../format';
import { type ModelOptions, withModel } from '../open-model';
import { print, tell } from '../output';
import { warnOfParams } from '../param-warnings';
import { type PlotFileOptions, writePlot } from '../plot-file';
import { isDataFile, parseSigma, parseVary } from './fitting/arguments';
import { type DataOptions, MeasuredData } from './fitting/measured-data';
import { type Findings, resultText } from './fitting/result-text';
import { watchSearch } from './fitting/watch';

export interface FitCommandOptions extends ModelOptions, DataOptions, PlotFileOptions {
  vary: string[];
  sigma?: string[];
  maxIterations?: number;
  starts?: number;
  seed?: number;
  out?: string;
}

const FLAGS = { maxIterations: '--max-iterations', starts: '--starts' };
/** The status that a shell expects after Ctrl-C. */
const INTERRUPTED = 130;

/** `wiretrix fit`. `more` holds further data files, and overrides. */
export function fitModel(
  path: string,
  dataPath: string,
  more: string[],
  options: FitCommandOptions,
): Promise<void> {
  const { maxIterations, starts, seed } = options;
  const vary = parseVary(options.vary);
  const sigma = parseSigma(options.sigma);
  const paths = [dataPath, ...more.filter(isDataFile)];
  const overrides = more.filter((argument) => !isDataFile(argument));
  return withModel(path, overrides, options, (scope, { solve = {} }) => {
    const { names, outputs } = scope.resolve(Solver);
    const model = { columns: [...names, ...outputs], params: scope.params };
    const data = new MeasuredData(paths, model, options, solve);
    const clock = { time: data.timeHeaders, origin: data.clock.origin };
    const report = (findings: Findings): string =>
      options.json ? json({ ...findings, ...clock }) : resultText(findings, data);
    // Left to itself, the fit spaces the rows for a smooth plot.
    const smooth = { ...solve, points: undefined, times: undefined };
    const { experiments } = data;
    const plan = planFit(scope, {
      vary,
      sigma,
      experiments,
      solve: smooth,
      maxIterations,
      starts,
      seed,
    });

    const { outcome, best } = watchSearch(plan);
    if (outcome === undefined) {
      if (best) {
        const reason = 'The fit was interrupted; these are the best values so far.';
        const values = byKey(plan.unknowns, best.x);
        const text = report({ values, sumOfSquares: sumOfSquares(best), converged: false, reason });
        writeSync(process.stdout.fd, `${text.trimEnd()}\n`);
        writeSync(process.stderr.fd, `${reason}\n`);
      }
      process.exitCode = INTERRUPTED;
      return;
    }

    const result = conclude(scope, plan, outcome, FLAGS);
    const { solution, ...findings } = result;
    data.warnOfUnits(solution.units);
    warnOfParams(scope.params);
    print(report(findings));
    if (result.converged && options.out !== undefined) {
      const fitted = scope.params.copy();
      fitted.dset(result.values);
      writeParams(options.out, fitted);
      tell(`Wrote ${options.out}`);
    }
    writePlot(result, path, options);
    if (!result.converged) {
      tell(
        `error: The fit did not converge; these are the best values that it saw. ${result.reason}`,
      );
      process.exitCode = EXIT.runFailed;
    }
  });
}
