// Each sweep that wants a folder puts an empty file of its own there, and then looks for others'.
// With one shared lock file, two sweeps that both found it abandoned could each remove the other's
// fresh one. Here a name is never used twice, so removing an abandoned one is always safe.
import { randomBytes } from 'node:crypto';
import {
  closeSync,
  existsSync,
  fstatSync,
  openSync,
  readdirSync,
  rmSync,
  statSync,
  utimes,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { WiretrixError } from '../../errors/wiretrix-error';
import { attempt } from '../../files/file-errors';
import { isRunning, type ProcessIdentity, thisProcess } from './process-identity';

const LOCK_NAME = /^\.lock-(\w+)-([1-9]\d*)-(\d+)-\w+$/;
const TOUCH_SECONDS = 2;
const ABANDONED_SECONDS = 15;
const LOOK_MILLISECONDS = 100;
const MOST_TRIES = 10;

interface Holder extends ProcessIdentity {
  file: string;
}

/** For a lock that has to be watched, as its process cannot be seen from here. */
export interface Waiting {
  notify?: (notice: string) => void;
  signal?: AbortSignal;
  /** After how long without a touch it is abandoned. */
  seconds?: number;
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
  static async acquire(folder: string, waiting: Waiting = {}): Promise<FolderLock> {
    const { machine, pid, started } = thisProcess();
    const abandoned = await outwait(folder, waiting);
    const isLive = (holder: Holder): boolean =>
      !abandoned.has(holder.file) && isRunning(holder) !== false;
    for (let tries = 1; ; tries++) {
      const name = `.lock-${machine}-${pid}-${started}-${randomBytes(4).toString('hex')}`;
      const file = join(folder, name);
      attempt('write', folder, () => writeFileSync(file, '', { flag: 'wx' }));
      const others = holdersOf(folder).filter((holder) => holder.file !== file);
      const rival = others.find(isLive);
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

/**
 * The files of the locks that are there and abandoned. Throws where one is not. Another machine's
 * clock may be wrong, so the time of a touch says nothing: only a change of it does.
 */
async function outwait(
  folder: string,
  { notify, signal, seconds = ABANDONED_SECONDS }: Waiting,
): Promise<Set<string>> {
  const holders = holdersOf(folder);
  const running = holders.find((holder) => isRunning(holder));
  if (running) throw inUse(folder, running);
  const unseen = holders.filter((holder) => isRunning(holder) === undefined);
  const first = unseen.map(touchedAt);
  for (let waited = 0; waited < seconds * 1000; waited += LOOK_MILLISECONDS) {
    const touches = unseen.map(touchedAt);
    if (touches.every((time) => time === undefined)) break;
    const live = unseen.find((_, i) => touches[i] !== undefined && touches[i] !== first[i]);
    if (live) throw inUse(folder, live);
    if (waited === 2 * TOUCH_SECONDS * 1000) {
      notify?.(
        `${folder} has the lock of a sweep that may have been killed. Watching it for ${seconds} seconds.`,
      );
    }
    await setTimeout(LOOK_MILLISECONDS);
    signal?.throwIfAborted();
  }
  return new Set(holders.map(({ file }) => file));
}

/** Opens the file, since a network file system may otherwise answer from its cache. */
function touchedAt({ file }: Holder): number | undefined {
  try {
    const descriptor = openSync(file, 'r');
    const { mtimeMs } = fstatSync(descriptor);
    closeSync(descriptor);
    return mtimeMs;
  } catch {
    // It has gone, or is another user's and cannot be opened.
    return statSync(file, { throwIfNoEntry: false })?.mtimeMs;
  }
}

function remove(file: string): void {
  attempt('write', file, () => rmSync(file, { force: true }));
}

function inUse(folder: string, holder: Holder): WiretrixError {
  const where = holder.machine === thisProcess().machine ? '' : ' on another machine';
  return new WiretrixError(
    'RESULTS_IN_USE',
    `${folder} is in use by another sweep (process ${holder.pid}${where}). Wait for it to end, or choose another folder.`,
  );
}
