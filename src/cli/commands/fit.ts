import { writeParams } from '../../automation/param-files';
import { quote } from '../../errors/show';
import { WiretrixError } from '../../errors/wiretrix-error';
import { parseValue } from '../../files/yaml/reader';
import { shortNumber } from '../../report/axis';
import { fit, type FitResult } from '../../fitting/fit';
import type { FitBounds } from '../../fitting/parameters';
import type { SolveOptions } from '../../solver/solve/solve-options';
import { Solver } from '../../solver/solver';
import { EXIT } from '../exit-status';
import { columns, json, numberText } from '../format';
import { type DataOptions, readMeasurements } from './measured-data';
import { type ModelOptions, withModel } from '../open-model';
import { print, tell, warn } from '../output';
import { type PlotFileOptions, writePlot } from '../plot-file';
import { warnOfParams } from '../param-warnings';

export interface FitCommandOptions extends ModelOptions, DataOptions, PlotFileOptions {
  vary: string[];
  maxIterations?: number;
  out?: string;
}

/** `wiretrix fit`. */
export function fitModel(
  path: string,
  dataPath: string,
  overrides: string[],
  options: FitCommandOptions,
): Promise<void> {
  const vary = parseVary(options.vary);
  return withModel(path, overrides, options, (scope, { solve = {} }) => {
    const { names, outputs } = scope.resolve(Solver);
    const data = readMeasurements(dataPath, [...names, ...outputs], options);
    warnOfOtherClock(data.t, solve, dataPath);
    // Left to itself, the fit spaces the rows for a smooth plot.
    const smooth = { ...solve, points: undefined, times: undefined };
    const { solution, ...result } = fit(scope, {
      vary,
      data,
      solve: smooth,
      maxIterations: options.maxIterations,
    });

    warnOfParams(scope.params);
    print(options.json ? json(result) : resultText(result));
    if (result.converged && options.out !== undefined) {
      const fitted = scope.params.copy();
      fitted.dset(result.values);
      writeParams(options.out, fitted);
      tell(`Wrote ${options.out}`);
    }
    writePlot(solution, path, options, data);
    if (!result.converged) {
      tell(
        'error: The fit did not converge; these are the best values that it saw. Start nearer, vary fewer parameters, or raise --max-iterations.',
      );
      process.exitCode = EXIT.runFailed;
    }
  });
}

/** Reads `Key.a`, `Key.b=0:10`, `Key.c=0:` and `Key.d=:10`. */
function parseVary(items: readonly string[]): Record<string, FitBounds> {
  const vary = new Map<string, FitBounds>();
  for (const item of items) {
    const [key, range = ':'] = item.split(/=(.*)/s);
    const bounds = range.split(':').map((text) => parseValue(text, `--vary ${item}`) ?? undefined);
    if (
      bounds.length !== 2 ||
      !bounds.every((bound) => bound === undefined || typeof bound === 'number')
    ) {
      throw new WiretrixError(
        'INVALID_ARGUMENT',
        `--vary ${item}: write bounds as ${key}=0:10, or ${key}=0: for one end. To set where the fit starts, add an override after the data file.`,
      );
    }
    if (vary.has(key)) {
      throw new WiretrixError('INVALID_ARGUMENT', `--vary names ${quote(key)} twice. Keep one.`);
    }
    vary.set(key, { min: bounds[0], max: bounds[1] });
  }
  return Object.fromEntries(vary);
}

/** Years such as 1900 against a model that starts at 0 would fit, slowly, to nonsense. */
function warnOfOtherClock(
  times: Float64Array,
  { from = 0, to }: SolveOptions,
  dataPath: string,
): void {
  if (to === undefined || to <= from || times.some((t) => t <= to)) return;
  warn(
    `${dataPath}: every time lies after the model's own run, from ${from} to ${to}. The fit starts the model at ${from} all the same; set solve.from if the data count time from elsewhere.`,
  );
}

function resultText({ values, standardErrors, sumOfSquares }: Omit<FitResult, 'solution'>): string {
  const error = (key: string): string =>
    Number.isFinite(standardErrors[key])
      ? `± ${shortNumber(standardErrors[key], 3)}`
      : '(the data cannot tell its error)';
  const rows = Object.entries(values).map(([key, value]) => [key, shortNumber(value), error(key)]);
  return `${columns(rows)}\nSum of squares: ${numberText(sumOfSquares)}`;
}
