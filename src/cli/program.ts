// The commands and their options. What a command does is loaded only when it runs, so that `--help`
// and `--version` answer at once.
import { Command, Option } from 'commander';
import { ownVersion } from '../sweep/version';
import { addFitCommand } from './commands/fit-command';
import { HIDE_PASSWORDS } from './hide-passwords';
import type * as Inspect from './commands/inspect';
import type { ModelOptions } from './open-model';
import type * as Run from './commands/run';
import { addSweepCommand } from './commands/sweep-command';
import { addWorkerCommand } from './commands/worker-command';
import { addPlotOptions, MODEL, outputOption, OVERRIDES, paramsOption } from './shared-options';
import { takeWarnings } from './output';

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
  for (const command of program.commands) {
    // A worker passes its warnings on to the sweep.
    if (command.name() === 'worker') continue;
    command.addOption(
      new Option('--strict', 'end with status 2 at a warning').helpGroup('Options:'),
    );
  }
  return program.hook('preAction', (_, command) => takeWarnings(command.opts()));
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
