import type { BatchEnd, OutcomeListener } from '../executor';
import type { Outcome } from '../results/run-record';
import type { Delivery } from './board';
import type { Roster } from './roster';

/**
 * After how many checks without a sign of it a batch is lost, before and after its start. Checks
 * wait for Redis, so an outage of any length costs no run that is going.
 */
const PATIENCE = { queued: 4, started: 10 };
/** Workers that were cut off together come back within this many checks of each other. */
const RETURN_CHECKS = 3;

/** A batch in the queue, or with a worker. */
interface Sent {
  runs: string[];
  received: number;
  onOutcomes: OutcomeListener;
  /** The worker that has started it. */
  worker?: string;
  /** In how many checks in a row it was neither waiting nor held by a worker. */
  missed: number;
  resolve(end?: BatchEnd): void;
  reject(error: unknown): void;
}

/** The batches that a sweep has sent, and how much of each has come back. */
export class Ledger {
  private readonly sent = new Map<string, Sent>();
  /** The runs of each batch that was given up, whose worker may only be cut off. */
  private readonly lost = new Map<string, string[]>();
  /** What such a worker has delivered since, by run. */
  private readonly late = new Map<string, Outcome>();

  /** Settles when the batch has ended or is lost. */
  open(id: string, runs: string[], onOutcomes: OutcomeListener): Promise<BatchEnd | undefined> {
    return new Promise((resolve, reject) => {
      this.sent.set(id, { runs, received: 0, onOutcomes, missed: 0, resolve, reject });
    });
  }

  /** The outcome of a run that was given up, if it has come after all. */
  lateOutcome(run: string): Outcome | undefined {
    return this.late.get(run);
  }

  /** Takes a worker's word that it has these batches. */
  held(ids: string[]): void {
    for (const id of ids) {
      const sent = this.sent.get(id);
      if (sent) sent.missed = 0;
    }
  }

  /** A broken connection may lose a delivery or repeat it, so only the next outcomes are taken. */
  receive({ worker, batch, from, outcomes, end }: Delivery): void {
    const sent = this.sent.get(batch);
    if (!sent) return this.salvage(this.lost.get(batch)?.slice(from) ?? [], outcomes);
    sent.worker = worker;
    if (from <= sent.received) handOn(sent, outcomes.slice(sent.received - from));
    if (end !== undefined) this.end(batch, end ?? undefined);
  }

  /**
   * Gives up the batches whose worker has gone, and those that Redis has forgotten. Returns the runs
   * that a worker has taken with it.
   */
  check(waiting: Set<string>, roster: Roster): string[] {
    return [...this.sent].flatMap(([id, sent]) => {
      const { worker, runs, received } = sent;
      sent.missed = waiting.has(id) ? 0 : sent.missed + 1;
      // While no other worker could take a run over, giving it up can only waste it.
      if (worker && roster.capacity === 0)
        sent.missed = Math.min(sent.missed, PATIENCE.started - RETURN_CHECKS);
      if (sent.missed < (worker ? PATIENCE.started : PATIENCE.queued)) return [];
      this.lost.set(id, runs);
      this.end(id);
      return worker && !roster.has(worker) ? runs.slice(received) : [];
    });
  }

  end(id: string, end?: BatchEnd): void {
    this.sent.get(id)?.resolve(end);
    this.sent.delete(id);
  }

  endAll(): void {
    for (const id of this.sent.keys()) this.end(id);
  }

  failAll(error: unknown): void {
    for (const sent of this.sent.values()) sent.reject(error);
  }

  /** Of two workers that have the same run, the first to finish counts. */
  private salvage(runs: string[], outcomes: Outcome[]): void {
    if (runs.length === 0) return;
    outcomes.forEach((outcome, i) => this.late.set(runs[i], outcome));
    for (const [id, sent] of this.sent) {
      for (let outcome; (outcome = this.late.get(sent.runs[sent.received]));) {
        handOn(sent, [outcome]);
        if (sent.received === sent.runs.length) this.end(id);
      }
    }
  }
}

function handOn(sent: Sent, outcomes: Outcome[]): void {
  sent.received += outcomes.length;
  if (outcomes.length > 0) sent.onOutcomes(outcomes);
}
