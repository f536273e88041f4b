import type * as Sweep from '../../../src/sweep';
import type { Scratch } from '../../support/command';

/** The built entry point, since a child process runs JavaScript. */
export const { sweep, readResults } = require('../../../dist/sweep') as typeof Sweep;

/** Sweeps `model.js` by `sweep.yml` into `out`, on one process unless told otherwise. */
export function sweepIn(scratch: Scratch, options: Partial<Sweep.SweepOptions> = {}) {
  return sweep({
    model: scratch.path('model.js'),
    file: scratch.path('sweep.yml'),
    out: scratch.path('out'),
    workers: options.redis ? undefined : 1,
    ...options,
  });
}
