import { availableParallelism } from 'node:os';
import { loadModel } from '../model-file/load-model';
import type { Notify } from './executor';
import { Connection } from './queue/connection';
import { QueueWorker } from './queue/queue-worker';
import { RedisAddress } from './queue/redis-address';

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
  workers = availableParallelism(),
  signal,
  notify,
}: ServeOptions): Promise<void> {
  using connection = await Connection.open(new RedisAddress(redis));
  connection.reportTo(notify);
  const { file, fingerprint } = await loadModel(model);
  const processes = `${workers} ${workers === 1 ? 'process' : 'processes'}`;
  notify(`Ready for sweeps of ${model} on ${connection.address.shown}, with ${processes}.`);
  await new QueueWorker(connection, { file, fingerprint }, workers, notify).serve(signal);
}
