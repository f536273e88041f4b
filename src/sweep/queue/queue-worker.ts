import { randomBytes } from 'node:crypto';
import { hostname } from 'node:os';
import { setTimeout } from 'node:timers/promises';
import type { Notify } from '../executor';
import type { ModelSource } from '../processes/messages';
import { type Announcement, Board, queueVersion } from './board';
import type { Connection } from './connection';
import { Consumer, type Host } from './consumer';
import { Slots } from './slots';

const POLL_MILLISECONDS = 250;

/** Serves every sweep on a Redis that was made for its model. */
export class QueueWorker {
  /** Containers can have both host name and pid in common. */
  private readonly name = `${hostname()}:${process.pid}:${randomBytes(2).toString('hex')}`;
  private readonly board: Board;
  private readonly host: Host;
  /** Each sweep that is alive, with its consumer unless it was refused. */
  private readonly sweeps = new Map<string, Consumer | undefined>();
  private readonly stopping = new AbortController();
  private fault?: { error: unknown };

  constructor(
    private readonly connection: Connection,
    model: ModelSource,
    capacity: number,
    private readonly notify: Notify,
  ) {
    this.board = new Board(connection.client);
    const onFault = (error: unknown): void => this.fail(error);
    this.host = { name: this.name, connection, model, slots: new Slots(capacity), onFault };
  }

  /** Serves until `signal` stops it, or the model or Redis refuse to work. */
  async serve(signal: AbortSignal): Promise<void> {
    if (signal.aborted) return;
    signal.addEventListener('abort', () => this.stopping.abort());
    await new Promise((resolve) => {
      // Not awaited, since a poll waits for as long as Redis is away.
      this.poll().catch((error) => this.fail(this.connection.fault(error)));
      this.stopping.signal.addEventListener('abort', resolve);
    });
    await Promise.all([...this.sweeps.values()].map(async (consumer) => consumer?.close()));
    if (this.fault) throw this.fault.error;
  }

  private fail(error: unknown): void {
    if (!this.stopping.signal.aborted) this.fault = { error };
    this.stopping.abort();
  }

  private async poll(): Promise<void> {
    const { signal } = this.stopping;
    for (;;) {
      const { live, expired } = await this.board.sweeps();
      // Just after an outage, a sweep that is missing may be about to come back.
      if (this.connection.isSettled) {
        for (const id of this.sweeps.keys())
          if (!live.some((sweep) => sweep.id === id)) await this.leave(id);
        for (const id of expired) await this.board.remove(id);
      }
      for (const sweep of live) if (!signal.aborted) await this.greet(sweep);
      await setTimeout(POLL_MILLISECONDS, undefined, { signal });
    }
  }

  private async leave(id: string): Promise<void> {
    const consumer = this.sweeps.get(id);
    await consumer?.close();
    this.sweeps.delete(id);
    if (consumer) this.notify(`Left sweep ${shortId(id)}.`);
  }

  private async greet(sweep: Announcement): Promise<void> {
    const { id, model } = sweep;
    const refusal = this.refusalOf(sweep);
    if (refusal && this.sweeps.get(id)) await this.leave(id);
    if (!this.sweeps.has(id)) {
      const which = `sweep ${shortId(id)} of ${model}`;
      this.notify(refusal ? `Refusing ${which}: ${refusal}.` : `Serving ${which}.`);
      this.sweeps.set(id, refusal ? undefined : new Consumer(this.host, id));
    }
    const consumer = this.sweeps.get(id);
    consumer?.follow(sweep);
    const { capacity } = this.host.slots;
    const batches = [...(consumer?.batches ?? [])];
    await this.board.reply(id, { worker: this.name, capacity, batches, refusal });
  }

  private refusalOf({ fingerprint, version, refusals }: Announcement): string | undefined {
    if (version !== queueVersion())
      return `the sweep has wiretrix ${version} and the worker ${queueVersion()}`;
    if (fingerprint === this.host.model.fingerprint) return refusals[this.name];
    return 'the sweep was made for different model source than the worker has loaded';
  }
}

function shortId(id: string): string {
  return id.slice(0, 8);
}
