import { setImmediate } from 'node:timers/promises';
import type { Search } from '../../../fitting/search';
import type { Outcome } from '../../../numerics/least-squares/levenberg-marquardt';
import { sumOfSquares } from '../../../numerics/least-squares/problem';
import { shortNumber } from '../../../report/axis';
import { Interruption } from '../../interruption';

const PAUSE_MILLISECONDS = 100;
const CLEAR_LINE = '\r\x1b[K';

/** Runs a search, with its progress on a terminal. After Ctrl-C it gives an exit status. */
export async function watch(search: Search, starts: number): Promise<Outcome | number> {
  using interruption = new Interruption();
  const { stderr } = process;
  const show = (text: string): void => {
    if (!stderr.isTTY || process.env.TERM === 'dumb') return;
    stderr.write(CLEAR_LINE + text.slice(0, (stderr.columns || 80) - 1));
  };
  const began = performance.now();
  const steps = search.run();
  try {
    for (let paused = began; interruption.status === undefined;) {
      const step = steps.next();
      if (step.done) return step.value;
      if (performance.now() - paused < PAUSE_MILLISECONDS) continue;
      paused = performance.now();
      const start = starts > 0 ? `, start ${search.start + 1} of ${starts + 1}` : '';
      const least = shortNumber(sumOfSquares(search.best));
      show(`${Math.round((paused - began) / 1000)} s${start}: sum of squares ${least}`);
      // Node hears a signal only between tasks.
      await setImmediate();
    }
    return interruption.status;
  } finally {
    show('');
  }
}
