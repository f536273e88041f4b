import { spawnSync } from 'node:child_process';
import type { Scratch } from '../../support/command';
import { eventually, noted } from './models';

/** The body of a run that blocks in a child and a grandchild, and notes all three pids. */
export const BLOCK = `
  note('pids', process.pid);
  require('node:child_process').execSync('echo $$ >> pids; sleep 600 & echo $! >> pids; wait', { cwd: __dirname });`;

export async function blockedPids(scratch: Scratch): Promise<string[]> {
  await eventually(() => noted(scratch, 'pids').length === 3);
  return noted(scratch, 'pids');
}

/** Waits until none of these processes runs. One that nobody has reaped yet counts as ended. */
export function expectEnded(pids: string[]): Promise<void> {
  return eventually(() => {
    const { stdout, error } = spawnSync('ps', ['-o', 'stat=', '-p', pids.join()], {
      encoding: 'utf8',
    });
    if (error) throw error;
    return !/^\s*[^Z\s]/m.test(stdout);
  });
}
