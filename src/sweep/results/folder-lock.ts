// Each sweep that wants a folder puts an empty file of its own there, and then looks for others'.
// With one shared lock file, two sweeps that both found it abandoned could each remove the other's
// fresh one. Here a name is never used twice, so removing an abandoned one is always safe.
import { randomBytes } from 'node:crypto';
import { existsSync, readdirSync, rmSync, statSync, utimes, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { WiretrixError } from '../../errors/wiretrix-error';
import { attempt } from '../../files/file-errors';
import { isRunning, type ProcessIdentity, thisProcess } from './process-identity';

const LOCK_NAME = /^\.lock-(\w+)-([1-9]\d*)-(\d+)-\w+$/;
const TOUCH_SECONDS = 2;
const ABANDONED_SECONDS = 30;
const MOST_TRIES = 10;

interface Holder extends ProcessIdentity {
  file: string;
}

/** Keeps other sweeps out of a results folder. */
export class FolderLock {
  private readonly heartbeat: NodeJS.Timeout;

  private constructor(
    private readonly folder: string,
    private readonly file: string,
  ) {
    // A touch that fails needs no answer: if the lock is lost by it, `check` tells.
    const touch = (): void => utimes(file, new Date(), new Date(), () => {});
    this.heartbeat = setInterval(touch, TOUCH_SECONDS * 1000).unref();
  }

  /** Takes the folder. One that is in use is refused before anything is written to it. */
  static async acquire(folder: string): Promise<FolderLock> {
    const { machine, pid, started } = thisProcess();
    for (let tries = 1; ; tries++) {
      let rival = holdersOf(folder).find(isLive);
      if (rival && tries === 1) throw inUse(folder, rival);

      const name = `.lock-${machine}-${pid}-${started}-${randomBytes(4).toString('hex')}`;
      const file = join(folder, name);
      attempt('write', folder, () => writeFileSync(file, '', { flag: 'wx' }));
      const others = holdersOf(folder).filter((holder) => holder.file !== file);
      rival = others.find(isLive);
      if (!rival) {
        for (const holder of others) remove(holder.file);
        return new FolderLock(folder, file);
      }

      // Two that came at the same moment both step back, for different times.
      remove(file);
      if (tries === MOST_TRIES) throw inUse(folder, rival);
      await setTimeout(Math.random() * 50);
    }
  }

  /** Throws if the lock was taken away, as from a sweep whose machine slept for long. */
  check(): void {
    if (existsSync(this.file)) return;
    throw new WiretrixError(
      'RESULTS_IN_USE',
      `This sweep has lost its lock on ${this.folder}: the folder was moved or emptied, or another sweep took it over.`,
    );
  }

  release(): void {
    clearInterval(this.heartbeat);
    remove(this.file);
  }
}

function holdersOf(folder: string): Holder[] {
  return attempt('read', folder, () => readdirSync(folder)).flatMap((name) => {
    const [, machine, pid, started] = LOCK_NAME.exec(name) ?? [];
    if (machine === undefined) return [];
    return { file: join(folder, name), machine, pid: Number(pid), started: Number(started) };
  });
}

function isLive(holder: Holder): boolean {
  const touched = statSync(holder.file, { throwIfNoEntry: false })?.mtimeMs;
  if (touched === undefined) return false;
  return isRunning(holder) ?? Date.now() - touched < ABANDONED_SECONDS * 1000;
}

function remove(file: string): void {
  attempt('write', file, () => rmSync(file, { force: true }));
}

function inUse(folder: string, holder: Holder): WiretrixError {
  const where = holder.machine === thisProcess().machine ? '' : ' on another machine';
  const ifKilled = isRunning(holder)
    ? ''
    : ` If it was killed, the folder is free ${ABANDONED_SECONDS} seconds later.`;
  return new WiretrixError(
    'RESULTS_IN_USE',
    `${folder} is in use by another sweep (process ${holder.pid}${where}). Wait for it to end, or choose another folder.${ifKilled}`,
  );
}
