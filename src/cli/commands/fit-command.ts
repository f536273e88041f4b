import { type Command, InvalidArgumentError } from 'commander';
import { parseCount } from '../number-options';
import {
  addItems,
  addPlotOptions,
  MODEL,
  outputOption,
  OVERRIDES,
  paramsOption,
} from '../shared-options';
import type * as Fit from './fit';

/** Adds `wiretrix fit`. */
export function addFitCommand(program: Command): void {
  const command = program
    .command('fit')
    .description('find the parameters that best match measured data')
    .argument('<model>', MODEL)
    .argument('<data>', 'a CSV file: time first, then columns named like variables or outputs')
    .argument('[overrides...]', OVERRIDES)
    .requiredOption(
      '--vary <keys>',
      'the parameters to fit, with bounds if you like: Key.a,Key.b=0:10,Key.c=0:',
      addItems,
    )
    .option('--max-iterations <n>', 'when to give up (default: 200)', parseCount)
    .option('--columns <names>', 'the columns of the data to match (default: all)', addItems)
    .option(
      '--decimal <mark>',
      'the data\'s decimal mark, "." or ",", where it is in doubt',
      decimalMark,
    )
    .addOption(paramsOption())
    .addOption(
      outputOption('--out <file>', 'write all parameters, with the fitted values', [
        '.yml',
        '.yaml',
        '.json',
      ]),
    )
    .option('--json', 'print { values, standardErrors, sumOfSquares, converged } as JSON')
    .action((model: string, data: string, overrides: string[], options: Fit.FitCommandOptions) =>
      (require('./fit') as typeof Fit).fitModel(model, data, overrides, options),
    );
  addPlotOptions(
    command,
    'wiretrix fit model.ts pelts.csv --vary Prey.birth,Prey.start=0: --plot fit.svg',
  );
}

function decimalMark(text: string): string {
  if (text === '.' || text === ',') return text;
  throw new InvalidArgumentError('It must be "." or ",".');
}
