import { availableParallelism } from 'node:os';
import type { Notify } from './executor';
import { loadModel } from '../model-file/load-model';
import { Connection } from './queue/connection';
import { QueueWorker } from './queue/queue-worker';
import { RedisAddress } from './queue/redis-address';
import { ThreadPool } from './threads/thread-pool';
import { ownVersion } from './version';

export interface ServeOptions {
  model: string;
  redis: string;
  workers?: number;
  signal: AbortSignal;
  notify: Notify;
}

/** Makes the runs of every sweep of this model on a Redis, until `signal` stops it. */
export async function serve({
  model,
  redis,
  workers,
  signal,
  notify,
}: ServeOptions): Promise<void> {
  using connection = await Connection.open(new RedisAddress(redis));
  connection.reportTo(notify);
  const { file, fingerprint } = await loadModel(model);
  const pool = new ThreadPool({ file, fingerprint }, workers ?? availableParallelism(), notify);
  try {
    // A model that fails to load in a thread must do so now, and not on a sweep's batch.
    await pool.run({ params: '[]', runs: [] }, () => {});
    const threads = `${pool.capacity} ${pool.capacity === 1 ? 'thread' : 'threads'}`;
    notify(`Ready for sweeps of ${model} on ${connection.address.shown}, with ${threads}.`);
    await new QueueWorker(connection, { fingerprint, version: ownVersion() }, pool, notify).serve(
      signal,
    );
  } finally {
    await pool.close();
  }
}
