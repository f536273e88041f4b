// The commands and their options. What a command does is loaded only when it runs, so that `--help`
// and `--version` answer at once.
import { Command, InvalidArgumentError, Option } from 'commander';
import { ownVersion } from '../sweep/version';
import type * as Fit from './commands/fit';
import { HIDE_PASSWORDS } from './hide-passwords';
import type * as Inspect from './commands/inspect';
import { parseCount } from './number-options';
import type { ModelOptions } from './open-model';
import type * as Run from './commands/run';
import { addSweepCommand } from './commands/sweep-command';
import { addWorkerCommand } from './commands/worker-command';

const MODEL = 'a .ts, .js, .mjs or .cjs file that exports defineModel(…)';
const OVERRIDES = 'parameters to change, as Key.name=value';

/** The `wiretrix` command. It throws a `CommanderError` where commander would exit. */
export function createProgram(): Command {
  const program = new Command('wiretrix')
    .description('Solves, sweeps, fits and inspects models made of classes.')
    .version(ownVersion())
    .exitOverride()
    .configureOutput(HIDE_PASSWORDS)
    .showHelpAfterError('Add --help to see the usage.')
    .addHelpText('after', '\nExit status: 0 for success, 1 where a run failed, 2 for wrong input.');
  addRunCommand(program);
  addSweepCommand(program);
  addWorkerCommand(program);
  addFitCommand(program);
  addInspectCommand(program);
  return program;
}

function addRunCommand(program: Command): void {
  const command = program
    .command('run')
    .description('solve a model once, and print its final values')
    .argument('<model>', MODEL)
    .argument('[overrides...]', OVERRIDES)
    .addOption(paramsOption())
    .addOption(outputOption('--out <file>', 'write the solution as CSV', ['.csv', '.txt']))
    .option('--json', 'print { final, events, stats } as JSON')
    .action((model: string, overrides: string[], options: Run.RunOptions) =>
      (require('./commands/run') as typeof Run).runModel(model, overrides, options),
    );
  addPlotOptions(command, 'wiretrix run model.ts Ball.mass=2 --out ball.csv --plot ball.html');
}

function addFitCommand(program: Command): void {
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
      (require('./commands/fit') as typeof Fit).fitModel(model, data, overrides, options),
    );
  addPlotOptions(
    command,
    'wiretrix fit model.ts pelts.csv --vary Prey.birth,Prey.start=0: --plot fit.svg',
  );
}

function addInspectCommand(program: Command): void {
  program
    .command('inspect')
    .description("show a model's classes, wiring, variables and parameters")
    .argument('<model>', MODEL)
    .argument('[overrides...]', OVERRIDES)
    .addOption(paramsOption())
    .addOption(new Option('--mermaid', 'print a Mermaid diagram').conflicts('json'))
    .option('--json', 'print all of it as JSON')
    .action((model: string, overrides: string[], options: ModelOptions) =>
      (require('./commands/inspect') as typeof Inspect).inspectModel(model, overrides, options),
    );
}

function addPlotOptions(command: Command, example: string): void {
  command
    .optionsGroup('Plot options:')
    .addOption(
      outputOption('--plot <file>', 'write a picture, or a page with zoom', ['.svg', '.html']),
    )
    .option('--names <names>', 'what to plot, such as x,y or "*.x"', addItems)
    .option('--title <text>', "the plot's title (default: the model's file)")
    .option('--log-x', 'a logarithmic time axis')
    .option('--log-y', 'a logarithmic value axis')
    .addHelpText('after', `\nExample:\n  ${example}`)
    .hook('preAction', () => {
      const { plot, names, title, logX, logY } = command.opts<Record<string, unknown>>();
      if (plot === undefined && (names ?? title ?? logX ?? logY) !== undefined) {
        command.error('error: --names, --title, --log-x and --log-y need --plot <file>');
      }
    });
}

function paramsOption(): Option {
  return new Option(
    '--params <file>',
    "a YAML or JSON file to lay over the model's parameters; may be repeated",
  ).argParser((file, earlier: string[] = []) => [...earlier, file]);
}

/** The ending picks the format, and keeps a slip from overwriting the model or its data. */
function outputOption(flags: string, purpose: string, endings: string[]): Option {
  return new Option(flags, `${purpose} (${endings.join(', ')})`).argParser((file) => {
    if (endings.some((ending) => file.toLowerCase().endsWith(ending))) return file;
    throw new InvalidArgumentError(`The file's name must end in ${endings.join(' or ')}.`);
  });
}

/** A list may come with commas, in several options, or both. */
function addItems(text: string, earlier: string[] = []): string[] {
  const items = text.split(',').map((item) => item.trim());
  if (items.includes(''))
    throw new InvalidArgumentError('Write a,b with no space after the comma.');
  return [...earlier, ...items];
}

function decimalMark(text: string): string {
  if (text === '.' || text === ',') return text;
  throw new InvalidArgumentError('It must be "." or ",".');
}
