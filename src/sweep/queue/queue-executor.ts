import { randomUUID } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import type { Queue, Worker } from 'bullmq';
import type { Batch, BatchEnd, Executor, Notify, OutcomeListener } from '../executor';
import { failure } from '../results/run-record';
import { type Announcement, Board, type Delivery, PREFIX } from './board';
import type { Connection } from './connection';
import { queuePackages } from './packages';
import { Roster } from './roster';
import { MOST_DEATHS, Suspects } from './suspects';

const UPKEEP_MILLISECONDS = 1000;

/** A batch in the queue, or with a worker. */
interface Sent {
  runs: string[];
  received: number;
  onOutcomes: OutcomeListener;
  /** In how many checks in a row its job was not to be found. */
  missed: number;
  resolve(end?: BatchEnd): void;
  reject(error: unknown): void;
}

/** Runs batches through BullMQ, on whichever workers serve this model. */
export class QueueExecutor implements Executor {
  private readonly sweep: Announcement;
  private readonly board: Board;
  private readonly queue: Queue<Batch>;
  private readonly stallWatch: Worker;
  private readonly roster: Roster;
  private readonly suspects = new Suspects();
  private readonly sent = new Map<string, Sent>();
  private readonly closing = new AbortController();
  private readonly announced: Promise<void>;
  private batches = 0;
  private fault?: Error;

  constructor(
    private readonly connection: Connection,
    sweep: Omit<Announcement, 'id'>,
    notify: Notify,
  ) {
    const { Queue, Worker } = queuePackages().bullmq;
    this.sweep = { ...sweep, id: randomUUID() };
    this.board = new Board(connection.client);
    this.roster = new Roster(
      notify,
      `Waiting for a worker. Start one with: wiretrix worker ${sweep.model} --redis ${connection.address.shown}`,
    );
    const options = { connection: connection.client, prefix: PREFIX };
    this.queue = new Queue<Batch>(this.sweep.id, {
      ...options,
      defaultJobOptions: { removeOnComplete: true, removeOnFail: true },
    });
    // The sweep looks for stalled jobs itself, since a worker that did would write keys after the
    // sweep's end. BullMQ must not run one again whole: only its missing runs are sent again.
    this.stallWatch = new Worker(this.sweep.id, null, {
      ...options,
      stalledInterval: UPKEEP_MILLISECONDS,
      maxStalledCount: 0,
    });
    this.stallWatch.on('stalled', (id) => this.onStalled(id));
    // These repeat the connection's errors, which it deals with.
    this.queue.on('error', () => {});
    this.stallWatch.on('error', () => {});

    this.announced = this.announce();
    this.background(this.announced.then(() => Promise.all([this.listen(), this.keepUp()])));
  }

  /** For each thread one batch to run and one that waits, so that none idles for the network. */
  get capacity(): number {
    return 2 * Math.max(1, this.roster.threads);
  }

  async run(batch: Batch, onOutcomes: OutcomeListener): Promise<BatchEnd | undefined> {
    if (this.fault) throw this.fault;
    if (this.suspects.isGuilty(batch.runs[0])) {
      onOutcomes([failure(`${MOST_DEATHS} worker processes died while they had this run.`)]);
      return undefined;
    }
    const id = `batch-${this.batches++}`;
    const runs = this.suspects.sendable(batch.runs);
    return new Promise((resolve, reject) => {
      this.sent.set(id, { runs, received: 0, onOutcomes, missed: 0, resolve, reject });
      this.background(this.enqueue(id, { ...batch, runs }));
    });
  }

  async close(): Promise<void> {
    this.closing.abort();
    for (const id of this.sent.keys()) this.end(id);
    await this.stallWatch.close(true);
    await this.connection.part(async () => {
      await this.announced;
      await this.queue.close();
      await this.board.remove(this.sweep.id);
    });
  }

  private get isOpen(): boolean {
    return !this.closing.signal.aborted;
  }

  private async announce(): Promise<void> {
    await this.board.announce(this.sweep);
    // This sweep holds the folder's lock, so any other on that folder is dead, lease or not.
    for (const { id, origin } of await this.board.liveSweeps()) {
      if (origin === this.sweep.origin && id !== this.sweep.id) await this.board.remove(id);
    }
    await this.stallWatch.startStalledCheckTimer();
  }

  private async enqueue(id: string, batch: Batch): Promise<void> {
    await this.announced;
    if (this.isOpen) await this.queue.add('batch', batch, { jobId: id });
  }

  private async listen(): Promise<void> {
    const replies = new Board(this.connection.duplicate());
    while (this.isOpen) {
      const reply = await replies.nextReply(this.sweep.id);
      if (!reply || !this.isOpen) continue;
      if ('worker' in reply) this.roster.hear(reply);
      else this.receive(reply);
    }
  }

  /** A broken connection may lose a delivery or repeat it, so only the next outcomes are taken. */
  private receive({ batch, from, outcomes, end }: Delivery): void {
    const sent = this.sent.get(batch);
    if (!sent) return;
    const fresh = from > sent.received ? [] : outcomes.slice(sent.received - from);
    sent.received += fresh.length;
    if (fresh.length > 0) sent.onOutcomes(fresh);
    if (end !== undefined) this.end(batch, end ?? undefined);
  }

  private async keepUp(): Promise<void> {
    for (;;) {
      await setTimeout(UPKEEP_MILLISECONDS, undefined, { signal: this.closing.signal });
      if (this.connection.isUp) this.roster.review();
      await this.board.announce(this.sweep);
      await this.endLostBatches();
    }
  }

  /** Finds the batches that Redis has forgotten. One miss may be a job that just came or went. */
  private async endLostBatches(): Promise<void> {
    const known = new Set(await this.queue.getRanges(['waiting', 'active'], 0, -1));
    for (const [id, sent] of this.sent) {
      sent.missed = known.has(id) ? 0 : sent.missed + 1;
      if (sent.missed > 1) this.end(id);
    }
  }

  private onStalled(id: string): void {
    const sent = this.sent.get(id);
    if (sent) this.suspects.add(sent.runs.slice(sent.received));
    this.end(id);
  }

  private end(id: string, end?: BatchEnd): void {
    this.sent.get(id)?.resolve(end);
    this.sent.delete(id);
  }

  /** Commands wait for a lost Redis, so one that fails was refused, as for want of memory. */
  private background(work: Promise<unknown>): void {
    work.catch((error) => {
      if (!this.isOpen) return;
      this.fault ??= this.connection.fault(error);
      for (const sent of this.sent.values()) sent.reject(this.fault);
    });
  }
}
