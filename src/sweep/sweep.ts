import { createHash } from 'node:crypto';
import { realpathSync } from 'node:fs';
import { availableParallelism, hostname } from 'node:os';
import { quote } from '../errors/show';
import type { Warning } from '../errors/warnings';
import { Batcher } from './batcher';
import { Dispatcher } from './dispatcher';
import type { Executor, Note } from './executor';
import {
  checkSweepOptions,
  type SweepOptions,
  type SweepProgress,
  type SweepSummary,
} from './options';
import { prepareSweep, type PreparedSweep } from './prepare-sweep';
import { ProcessPool } from './processes/process-pool';
import { Connection } from './queue/connection';
import { type Audience, QueueExecutor } from './queue/queue-executor';
import { RedisAddress } from './queue/redis-address';
import { Recorder } from './recorder';
import { ResultsFolder } from './results/results-folder';
import { encodeRun } from './results/run-record';

/**
 * Runs a model once for each step of a sweep file, on every core or on other machines, and stores
 * the results in the folder `out`. The same call again resumes it. A run that fails is recorded
 * and counted, and is no reason to reject.
 *
 * @example
 * const { done, failed } = await sweep({ model: 'model.ts', file: 'sweep.yml', out: 'results' });
 */
export async function sweep(options: SweepOptions): Promise<SweepSummary> {
  checkSweepOptions(options);
  const prepared = await prepareSweep(options);
  return runSweep(prepared, options);
}

/** @internal The part of `sweep` that follows the reading and checking of its files. */
export async function runSweep(
  prepared: PreparedSweep,
  options: SweepOptions,
): Promise<SweepSummary> {
  const { out, redis, timeout, failFast, signal, onProgress = printNotice } = options;
  // Before the folder is touched, so that a wrong address leaves nothing behind.
  using connection =
    redis === undefined ? undefined : await Connection.open(new RedisAddress(redis));
  signal?.throwIfAborted();
  const counts = { total: prepared.plan.count, done: 0, failed: 0, skipped: 0 };
  using folder = await ResultsFolder.open(out, prepared.claim, {
    signal,
    notify: (notice) => onProgress({ ...counts, notice }),
  });

  const recorder = new Recorder(folder, onProgress);
  const batcher = new Batcher(folder.earlier, (index) => {
    return encodeRun({ index, ...prepared.plan.at(index) });
  });
  const settings = { params: prepared.params, timeout, failFast };
  const dispatcher = new Dispatcher(batcher, settings, (runs, outcomes) => {
    recorder.record(runs, outcomes);
  });
  const toldUnread: string[] = [];
  const onWarning = (warning: Warning): void => {
    if (warning.code === 'UNREAD_PARAMETER') toldUnread.push(warning.message);
    prepared.onWarning(warning);
  };
  const onNote = (note: Note): void =>
    dispatcher.guard(() => {
      if ('notice' in note) recorder.tell(note);
      else if ('warning' in note) onWarning(note.warning);
      else if ('wrote' in note) note.wrote.forEach((name) => folder.inputs.wrote(name));
      else if ('startsPrograms' in note) folder.inputs.hasPrograms = true;
      else folder.inputs.read(note.read, onWarning);
    });
  recorder.tell();
  for (const notice of folder.notices) recorder.tell({ notice });

  if (batcher.remaining > 0) {
    const processes = Math.min(options.workers ?? availableParallelism(), batcher.remaining);
    const executor = connection
      ? onQueue(connection, prepared, out, {
          onNote,
          rejects: (read) => folder.inputs.rejects(read),
        })
      : new ProcessPool(prepared.assignment, processes, onNote);
    await dispatcher.run(executor, signal);
  }
  await folder.summarise();
  for (const key of dispatcher.unreadKeys) {
    const message = `The sweep sets ${quote(key)}, but no solve has read it.`;
    if (!options.onWarning) recorder.tell({ notice: message });
    else if (!toldUnread.some((told) => told.includes(quote(key))))
      options.onWarning({ code: 'UNREAD_PARAMETER', message });
  }
  if (batcher.remaining > 0) signal?.throwIfAborted();
  return recorder.summary;
}

function onQueue(
  connection: Connection,
  { claim }: PreparedSweep,
  out: string,
  audience: Audience,
): Executor {
  const { model } = claim.manifest;
  const origin = createHash('sha256')
    .update(`${hostname()}:${realpathSync(out)}`)
    .digest('hex');
  const sweep = { model: model.file, fingerprint: model.fingerprint, origin };
  connection.reportTo((notice) => audience.onNote({ notice }));
  return new QueueExecutor(connection, sweep, audience);
}

/** A caller that does not listen should still learn why nothing happens. */
function printNotice({ notice }: SweepProgress): void {
  if (notice !== undefined) console.warn(notice);
}
