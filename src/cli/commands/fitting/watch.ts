import { writeSync } from 'node:fs';
import { runInNewContext } from 'node:vm';
import type { FitPlan } from '../../../fitting/plan';
import { type Progress, search } from '../../../fitting/search';
import type { Outcome } from '../../../numerics/least-squares/levenberg-marquardt';
import { type Point, sumOfSquares } from '../../../numerics/least-squares/problem';
import { shortNumber } from '../../../report/axis';

const REDRAW_MILLISECONDS = 100;
const CLEAR_LINE = '\r\x1b[K';

/** Runs a search, with its progress on a terminal. After Ctrl-C there is at most a best point. */
export function watchSearch(plan: FitPlan): { outcome?: Outcome; best?: Point } {
  const began = performance.now();
  let drawn = began;
  let best: Point | undefined;
  const onProgress = (progress: Progress): void => {
    ({ best } = progress);
    if (performance.now() - drawn < REDRAW_MILLISECONDS) return;
    drawn = performance.now();
    const start = plan.starts > 0 ? `, start ${progress.start + 1} of ${plan.starts + 1}` : '';
    const seconds = Math.round((drawn - began) / 1000);
    draw(`${seconds} s${start}: sum of squares ${shortNumber(sumOfSquares(best))}`);
  };
  try {
    return { outcome: untilCtrlC(() => search(plan, onProgress)), best };
  } finally {
    if (drawn > began) draw('');
  }
}

function draw(line: string): void {
  const { stderr } = process;
  if (!stderr.isTTY || process.env.TERM === 'dumb') return;
  writeSync(stderr.fd, CLEAR_LINE + line.slice(0, (stderr.columns || 80) - 1));
}

/**
 * A listener would hear the signal only between tasks; this ends even a model that hangs. A stream
 * that is cut off in mid-write stays silent for good, so write to descriptors during and after it.
 */
function untilCtrlC<T>(work: () => T): T | undefined {
  try {
    return runInNewContext('work()', { work }, { breakOnSigint: true, displayErrors: false }) as T;
  } catch (error) {
    if ((error as { code?: string } | null)?.code !== 'ERR_SCRIPT_EXECUTION_INTERRUPTED')
      throw error;
    return undefined;
  }
}
