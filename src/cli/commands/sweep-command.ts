import type { Command } from 'commander';
import { HIDE_PASSWORDS } from '../hide-passwords';
import { parseCount, parseSeconds } from '../number-options';
import type * as Sweep from './sweep';

/** Adds `wiretrix sweep`. */
export function addSweepCommand(program: Command): void {
  program
    .command('sweep')
    .configureOutput(HIDE_PASSWORDS)
    .description('run a model for each step of a sweep file, or resume doing so')
    .argument('<model>', 'the model file')
    .argument('<sweep>', 'the sweep file')
    .argument('[overrides...]', 'parameters to change, as Key.name=value')
    .option('--out <dir>', 'the folder for the results (required, except with --dry-run)')
    .option('--set <name>', 'the set to run, where the file has several')
    .option('--sequence <name>', 'the one sequence of the set to run (default: all)')
    .option('--workers <n>', 'how many processes make runs (default: one per core)', parseCount)
    .option('--redis <url>', 'have "wiretrix worker" processes make the runs, through this Redis')
    .option('--timeout <seconds>', 'fail a run that takes longer', parseSeconds)
    .option('--fail-fast', 'stop at the first run that fails')
    .option('--dry-run', 'check everything and list the loops, but run and write nothing')
    .addHelpText('after', '\nExample:\n  wiretrix sweep model.ts sweep.yml --out results')
    .action((model: string, file: string, overrides: string[], flags: Sweep.SweepFlags) =>
      (require('./sweep') as typeof Sweep).sweepModel(model, file, overrides, flags),
    );
}
