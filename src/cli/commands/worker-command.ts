import type { Command } from 'commander';
import type * as Serve from '../../sweep/serve';
import { HIDE_PASSWORDS } from '../hide-passwords';
import { Interruption } from '../interruption';
import { parseCount } from '../number-options';
import { tell } from '../output';

interface WorkerFlags {
  redis: string;
  workers?: number;
}

/** Adds `wiretrix worker`. */
export function addWorkerCommand(program: Command): void {
  program
    .command('worker')
    .configureOutput(HIDE_PASSWORDS)
    .description("make the runs of this model's sweeps on a Redis, until stopped")
    .argument('<model>', 'the model file, with the same source as that of the sweep')
    .requiredOption('--redis <url>', 'the Redis, such as redis://host:6379')
    .option('--workers <n>', 'how many processes make runs (default: one per core)', parseCount)
    .action(async (model: string, flags: WorkerFlags) => {
      // Being told to stop is how a worker's work ends, so the exit status stays 0.
      using interruption = new Interruption();
      const { serve } = require('../../sweep/serve') as typeof Serve;
      await serve({ model, ...flags, signal: interruption.signal, notify: tell });
    });
}
