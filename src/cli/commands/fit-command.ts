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
import { type TimeUnit, timeUnitOf } from './fitting/time-units';

const TIME_UNITS = 's, min, h, d, week or year';

/** Adds `wiretrix fit`. */
export function addFitCommand(program: Command): void {
  const command = program
    .command('fit')
    .description('find the parameters that best match measured data')
    .argument('<model>', MODEL)
    .argument('<data>', 'a table: time, and columns named like variables or outputs')
    .argument('[more...]', `further tables, each an experiment; and ${OVERRIDES}`)
    .requiredOption(
      '--vary <keys>',
      'the parameters to fit, with bounds and a log scale if you like: Key.a,Key.b=0:10,Key.c=0:,Key.d=1e-6:1:log',
      addItems,
    )
    .option('--starts <n>', 'also search from this many points inside the bounds', parseWhole)
    .option('--seed <n>', 'pick other points for --starts', parseWhole)
    .option('--max-iterations <n>', 'when to give up (default: 200)', parseCount)
    .addOption(paramsOption())
    .addOption(
      outputOption('--out <file>', 'write all parameters, with the fitted values', [
        '.yml',
        '.yaml',
        '.json',
      ]),
    )
    .option('--json', 'print the result as JSON, with the covariance')
    .optionsGroup('Data options:')
    .option('--time <header>', 'the column of time (default: the first, unless that is an id)')
    .option(
      '--columns <names>',
      'the columns to use (default: all), each as a name of the model, name=Header or Key.name=Header',
      addColumns,
    )
    .option('--by <header>', 'make each value of this column an experiment')
    .option('--missing <cells>', 'more cells that mean "no value", such as -99.99,BLQ', addItems)
    .option(
      '--sigma <values>',
      'the uncertainty of each column, such as X=0.05,S=2 (default: 1)',
      addItems,
    )
    .option(
      '--origin <date>',
      'the date that is time 0, or "each" for the earliest of each experiment (default: the earliest of all)',
    )
    .option(
      '--time-unit <unit>',
      `what the model counts in, for dates: ${TIME_UNITS} (default: d)`,
      timeUnit,
    )
    .option(
      '--separator <character>',
      'what parts the cells, where it is in doubt; or tab or space',
    )
    .option(
      '--decimal <mark>',
      'the data\'s decimal mark, "." or ",", where it is in doubt',
      decimalMark,
    )
    .action((model: string, data: string, more: string[], options: Fit.FitCommandOptions) =>
      (require('./fit') as typeof Fit).fitModel(model, data, more, options),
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

function timeUnit(text: string): TimeUnit {
  const unit = timeUnitOf(text);
  if (unit) return unit;
  throw new InvalidArgumentError(`It must be ${TIME_UNITS}.`);
}

function parseWhole(text: string): number {
  if (/^\d+$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a whole number from 0.');
}

/** A comma in brackets or double quotes is part of a header. */
function addColumns(text: string, earlier: string[] = []): string[] {
  const items = text.match(/(?:\([^)]*\)|\[[^\]]*\]|"[^"]*"|[^,])+/g) ?? [];
  if (items.join(',') !== text || items.length === 0) return addItems(text, earlier);
  return [...earlier, ...items.map((item) => item.trim().replace(/(^|=)"(.*)"$/, '$1$2'))];
}
