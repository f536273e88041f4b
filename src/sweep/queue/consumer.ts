import { randomUUID } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import type { Worker } from 'bullmq';
import type { Note } from '../executor';
import type { ModelSource } from '../processes/messages';
import { ProcessPool } from '../processes/process-pool';
import type { Outcome } from '../results/run-record';
import { type Announcement, Board, type Delivery, PREFIX, type QueuedBatch } from './board';
import type { Connection } from './connection';
import { queuePackages } from './packages';
import type { Slots } from './slots';

/** The sweep decides when a batch is lost, since a lock would also run out while Redis is away. */
const LOCK_MILLISECONDS = 24 * 3600 * 1000;
const RETRY_MILLISECONDS = 250;

/** What the consumers of one worker share. */
export interface Host {
  name: string;
  connection: Connection;
  model: ModelSource;
  slots: Slots;
  onFault(error: unknown): void;
}

/**
 * Takes the batches of one sweep from its queue, runs them, and sends back their outcomes. Its
 * processes serve no other sweep, for which their modules and data could be out of date.
 */
export class Consumer {
  /** The ids of the batches that it has taken and not yet answered in full. */
  readonly batches = new Set<string>();
  private readonly id = randomUUID();
  private readonly board: Board;
  private readonly pool: ProcessPool;
  private readonly worker: Worker<QueuedBatch>;
  private readonly underWay = new Set<Promise<void>>();
  /** Those that the sweep may not have. Each delivery repeats them, so none overtakes them. */
  private readonly notes: Note[] = [];
  private notesHeard = 0;

  constructor(
    private readonly host: Host,
    private readonly sweep: string,
  ) {
    const { Worker } = queuePackages().bullmq;
    const { connection, model, slots } = host;
    this.board = new Board(connection.client);
    const assignment = { ...model, since: Date.now() };
    this.pool = new ProcessPool(assignment, slots.capacity, (note) => this.notes.push(note));
    this.worker = new Worker<QueuedBatch>(sweep, ({ id, data }) => this.take(id!, data), {
      connection: connection.client,
      prefix: PREFIX,
      concurrency: slots.capacity,
      lockDuration: LOCK_MILLISECONDS,
      runRetryDelay: 1000,
      skipLockRenewal: true,
      skipStalledCheck: true,
    });
    // Whatever goes wrong with a job, the sweep misses its runs and sends them again.
    this.worker.on('error', () => {});
  }

  /** Drops the notes that the sweep has heard. */
  follow({ heard }: Announcement): void {
    this.notesHeard += this.notes.splice(0, (heard[this.id] ?? 0) - this.notesHeard).length;
  }

  /** Gives up the batches under way, and tells the sweep, so that it need not wait for them. */
  async close(): Promise<void> {
    const closed = this.worker.close(true);
    await this.pool.close();
    await this.host.connection.part(() => Promise.all([closed, ...this.underWay]));
  }

  private async take(id: string, batch: QueuedBatch): Promise<void> {
    const work = this.run(id, batch);
    this.batches.add(id);
    this.underWay.add(work);
    await work;
    this.underWay.delete(work);
    this.batches.delete(id);
  }

  private async run(id: string, batch: QueuedBatch): Promise<void> {
    const { name: worker, slots } = this.host;
    let from = 0;
    let sent = Promise.resolve();
    const deliver = (outcomes: Outcome[], end?: Delivery['end']): Promise<void> => {
      const notes = { consumer: this.id, from: this.notesHeard, list: [...this.notes] };
      const delivery = { worker, batch: id, from, outcomes, notes, end };
      from += outcomes.length;
      return (sent = sent.then(() => this.send(delivery)));
    };
    const end = await slots
      .use(batch.alone ? slots.capacity : 1, async () => {
        await deliver([]);
        return this.pool.run(batch, (outcomes) => void deliver(outcomes));
      })
      .catch((error) => void this.host.onFault(error));
    await deliver([], end ?? null);
  }

  /** After an outage, the sweep may take a moment to be announced again. */
  private async send(delivery: Delivery): Promise<void> {
    try {
      while (!(await this.board.reply(this.sweep, delivery)) && !this.worker.closing) {
        await setTimeout(RETRY_MILLISECONDS);
      }
    } catch (error) {
      this.host.onFault(this.host.connection.fault(error));
    }
  }
}
