import { randomBytes } from 'node:crypto';
import { hostname } from 'node:os';
import { setTimeout } from 'node:timers/promises';
import type { Notify } from '../executor';
import type { ThreadPool } from '../threads/thread-pool';
import { type Announcement, Board, type Build } from './board';
import type { Connection } from './connection';
import { Consumer } from './consumer';

const POLL_MILLISECONDS = 250;

/** Serves every sweep on a Redis that was made for the model in its threads. */
export class QueueWorker {
  /** Containers can have both host name and pid in common. */
  private readonly name = `${hostname()}:${process.pid}:${randomBytes(2).toString('hex')}`;
  private readonly board: Board;
  /** Each sweep that is alive, with its consumer unless it was refused. */
  private readonly sweeps = new Map<string, Consumer | undefined>();
  private readonly stopping = new AbortController();
  private fault?: { error: unknown };

  constructor(
    private readonly connection: Connection,
    private readonly build: Build,
    private readonly pool: ThreadPool,
    private readonly notify: Notify,
  ) {
    this.board = new Board(connection.client);
  }

  /** Serves until `signal` stops it, or the threads or Redis refuse to work. */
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
      const live = await this.board.liveSweeps();
      for (const [id, consumer] of this.sweeps) {
        if (live.some((sweep) => sweep.id === id)) continue;
        this.sweeps.delete(id);
        await consumer?.close();
        if (consumer) this.notify(`Left sweep ${shortId(id)}.`);
      }
      for (const sweep of live) if (!signal.aborted) await this.greet(sweep);
      await setTimeout(POLL_MILLISECONDS, undefined, { signal });
    }
  }

  private greet(sweep: Announcement): Promise<void> {
    const refusal = this.refusalOf(sweep);
    if (!this.sweeps.has(sweep.id)) {
      const which = `sweep ${shortId(sweep.id)} of ${sweep.model}`;
      this.notify(refusal ? `Refusing ${which}: ${refusal}.` : `Serving ${which}.`);
      const consumer = refusal
        ? undefined
        : new Consumer(this.connection, sweep.id, this.pool, (error) => this.fail(error));
      this.sweeps.set(sweep.id, consumer);
    }
    return this.board.reply(sweep.id, { worker: this.name, threads: this.pool.capacity, refusal });
  }

  private refusalOf({ fingerprint, version }: Build): string | undefined {
    if (version !== this.build.version) {
      return `the sweep has wiretrix ${version} and the worker ${this.build.version}`;
    }
    if (fingerprint === this.build.fingerprint) return undefined;
    return 'the sweep was made for different model source than the worker has loaded';
  }
}

function shortId(id: string): string {
  return id.slice(0, 8);
}
