import type { Job, Worker } from 'bullmq';
import type { Batch } from '../executor';
import type { Outcome } from '../results/run-record';
import type { ThreadPool } from '../threads/thread-pool';
import { Board, type Delivery, PREFIX } from './board';
import type { Connection } from './connection';
import { queuePackages } from './packages';

/** How long after a worker's death its batches are run again. Runs never block the renewal. */
const LOCK_MILLISECONDS = 10_000;

/** Takes the batches of one sweep from its queue, runs them, and sends back their outcomes. */
export class Consumer {
  private readonly board: Board;
  private readonly worker: Worker<Batch>;
  private readonly underWay = new Set<Promise<void>>();

  constructor(
    private readonly connection: Connection,
    private readonly sweep: string,
    private readonly pool: ThreadPool,
    private readonly onFault: (error: unknown) => void,
  ) {
    const { Worker } = queuePackages().bullmq;
    this.board = new Board(connection.client);
    this.worker = new Worker<Batch>(sweep, (job, _token, signal) => this.take(job, signal), {
      connection: connection.client,
      prefix: PREFIX,
      concurrency: pool.capacity,
      lockDuration: LOCK_MILLISECONDS,
      lockRenewTime: LOCK_MILLISECONDS / 4,
      runRetryDelay: 1000,
      skipStalledCheck: true,
    });
    // Whatever goes wrong with a job, the sweep misses its runs and sends them again.
    this.worker.on('error', () => {});
    this.worker.on('lockRenewalFailed', (ids) => ids.forEach((id) => this.worker.cancelJob(id)));
  }

  /** Gives up the batches under way, and tells the sweep, so that it need not wait for them. */
  async close(): Promise<void> {
    this.worker.cancelAllJobs();
    await this.worker.close(true);
    await this.connection.part(() => Promise.all(this.underWay));
  }

  private async take(job: Job<Batch>, signal?: AbortSignal): Promise<void> {
    const work = this.run(job.id!, job.data, this.worker.closing ? AbortSignal.abort() : signal);
    this.underWay.add(work);
    await work;
    this.underWay.delete(work);
  }

  private async run(id: string, batch: Batch, signal?: AbortSignal): Promise<void> {
    let from = 0;
    const deliver = (outcomes: Outcome[], end?: Delivery['end']): Promise<void> => {
      const delivery = { batch: id, from, outcomes, end };
      from += outcomes.length;
      return this.board
        .reply(this.sweep, delivery)
        .catch((error) => this.onFault(this.connection.fault(error)));
    };
    const end = await this.pool
      .run(batch, (outcomes) => void deliver(outcomes), signal)
      .catch((error) => void this.onFault(error));
    await deliver([], end ?? null);
  }
}
