import { randomUUID } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import type { Queue } from 'bullmq';
import { WiretrixError } from '../../errors/wiretrix-error';
import type { Batch, BatchEnd, Executor, NoteListener, OutcomeListener } from '../executor';
import { type Reading, shownInput } from '../inputs/input-names';
import { failure, type Outcome } from '../results/run-record';
import {
  type Announcement,
  Board,
  type Delivery,
  PREFIX,
  type QueuedBatch,
  queueVersion,
} from './board';
import type { Connection } from './connection';
import { Ledger } from './ledger';
import { queuePackages } from './packages';
import { Roster } from './roster';
import { MOST_DEATHS, Suspects } from './suspects';

const UPKEEP_MILLISECONDS = 1000;

/** Who gets what the workers' processes have to say. */
export interface Audience {
  onNote: NoteListener;
  /** Whether a worker that has read this must not serve the sweep. */
  rejects(reading: Reading): boolean;
}

/** Runs batches through BullMQ, on whichever workers serve this model. */
export class QueueExecutor implements Executor {
  private readonly sweep: Announcement;
  private readonly board: Board;
  private readonly queue: Queue<QueuedBatch>;
  private readonly roster: Roster;
  private readonly suspects = new Suspects();
  private readonly ledger = new Ledger();
  private readonly closing = new AbortController();
  private readonly announced: Promise<void>;
  private batches = 0;
  private fault?: Error;

  constructor(
    private readonly connection: Connection,
    sweep: Omit<Announcement, 'id' | 'version' | 'refusals' | 'heard'>,
    private readonly audience: Audience,
  ) {
    const { Queue } = queuePackages().bullmq;
    this.board = new Board(connection.client);
    this.roster = new Roster(
      (notice) => audience.onNote({ notice }),
      `Waiting for a worker. Start one with: wiretrix worker ${sweep.model} --redis ${connection.address.shown}`,
    );
    const { refusals } = this.roster;
    this.sweep = { ...sweep, id: randomUUID(), version: queueVersion(), refusals, heard: {} };
    this.queue = new Queue<QueuedBatch>(this.sweep.id, {
      connection: connection.client,
      prefix: PREFIX,
      defaultJobOptions: { removeOnComplete: true, removeOnFail: true },
    });
    // This repeats the connection's errors, which it deals with.
    this.queue.on('error', () => {});

    this.announced = this.announce();
    this.background(this.announced.then(() => Promise.all([this.listen(), this.keepUp()])));
  }

  /** For each process one batch to run and one that waits, so that none idles for the network. */
  get capacity(): number {
    return 2 * Math.max(1, this.roster.capacity);
  }

  async run(batch: Batch, onOutcomes: OutcomeListener): Promise<BatchEnd | undefined> {
    if (this.fault) throw this.fault;
    const known = this.outcomeOf(batch.runs[0]);
    if (known !== undefined) return void onOutcomes([known]);
    const id = `batch-${this.batches++}`;
    const runs = this.suspects.sendable(batch.runs);
    this.background(this.enqueue(id, { ...batch, runs, alone: this.suspects.isOnTrial(runs[0]) }));
    return this.ledger.open(id, runs, onOutcomes);
  }

  async close(): Promise<void> {
    this.closing.abort();
    this.ledger.endAll();
    await this.connection.part(async () => {
      await this.announced;
      await this.queue.close();
      await this.board.remove(this.sweep.id);
    });
  }

  private get isOpen(): boolean {
    return !this.closing.signal.aborted;
  }

  /** That of a run which need not be sent again. */
  private outcomeOf(run: string): Outcome | undefined {
    const late = this.ledger.lateOutcome(run);
    if (late !== undefined || !this.suspects.isGuilty(run)) return late;
    return failure(`${MOST_DEATHS} worker processes died while they had this run.`);
  }

  private async announce(): Promise<void> {
    await this.board.announce(this.sweep);
    const { live, expired } = await this.board.sweeps();
    // This sweep holds the folder's lock, so any other on that folder is dead, lease or not.
    const dead = live.filter(
      ({ id, origin }) => origin === this.sweep.origin && id !== this.sweep.id,
    );
    for (const id of [...expired, ...dead.map((sweep) => sweep.id)]) await this.board.remove(id);
  }

  private async enqueue(id: string, batch: QueuedBatch): Promise<void> {
    await this.announced;
    if (this.isOpen) await this.queue.add('batch', batch, { jobId: id });
  }

  private async listen(): Promise<void> {
    const replies = new Board(this.connection.duplicate());
    while (this.isOpen) {
      const reply = await replies.nextReply(this.sweep.id);
      if (!reply || !this.isOpen) continue;
      if (!('outcomes' in reply)) {
        this.roster.hear(reply);
        this.ledger.held(reply.batches ?? []);
      } else if (this.takeNotes(reply)) this.ledger.receive(reply);
      else this.ledger.end(reply.batch);
    }
  }

  /** Returns whether the worker's outcomes may be used. */
  private takeNotes({ worker, notes: { consumer, from, list } }: Delivery): boolean {
    const { heard, refusals } = this.sweep;
    if (worker in refusals) return false;
    heard[consumer] ??= 0;
    for (const note of list.slice(heard[consumer] - from)) {
      if ('read' in note && this.audience.rejects(note.read)) {
        this.roster.refuse(
          worker,
          `the worker has another copy of ${shownInput(note.read.name)} than the sweep`,
        );
        return false;
      }
      heard[consumer]++;
      this.audience.onNote(note);
    }
    return true;
  }

  private async keepUp(): Promise<void> {
    for (;;) {
      await setTimeout(UPKEEP_MILLISECONDS, undefined, { signal: this.closing.signal });
      await this.board.announce(this.sweep);
      this.roster.review();
      const waiting = new Set(await this.queue.getRanges(['waiting'], 0, -1));
      this.suspects.add(this.ledger.check(waiting, this.roster));
    }
  }

  /** Commands wait for a lost Redis, so one that fails was refused, as for want of memory. */
  private background(work: Promise<unknown>): void {
    work.catch((error) => {
      if (!this.isOpen) return;
      this.fault ??= error instanceof WiretrixError ? error : this.connection.fault(error);
      this.ledger.failAll(this.fault);
    });
  }
}
