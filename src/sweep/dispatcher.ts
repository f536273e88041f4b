import type { Batcher } from './batcher';
import type { Batch, Executor } from './executor';
import { isFailure, type Outcome } from './results/run-record';

/** How soon workers that join get work while no batch ends. */
const REFILL_MILLISECONDS = 250;

/** Stores some runs, each with the outcome at the same place. */
export type Store = (runs: string[], outcomes: Outcome[]) => void;

/** Keeps an executor supplied with batches, and hands each outcome to the store, once. */
export class Dispatcher {
  private readonly underWay = new Set<Promise<void>>();
  private readonly reads = new Map<string, boolean>();
  private stopped = false;
  private fault?: { error: unknown };
  private wake?: () => void;

  constructor(
    private readonly batcher: Batcher,
    private readonly settings: Omit<Batch, 'runs'>,
    private readonly store: Store,
  ) {}

  /** The keys that steps have set for solves, and that none of these has read. */
  get unreadKeys(): string[] {
    return [...this.reads].filter(([, read]) => !read).map(([key]) => key);
  }

  /** Runs until nothing is left, or `signal` or a fault stops it, and then closes the executor. */
  async run(executor: Executor, signal?: AbortSignal): Promise<void> {
    const stop = (): void => this.stop();
    if (signal?.aborted) stop();
    signal?.addEventListener('abort', stop);
    const refill = setInterval(() => this.wake?.(), REFILL_MILLISECONDS);
    try {
      while (!this.stopped && (this.batcher.remaining > 0 || this.underWay.size > 0)) {
        while (this.batcher.remaining > 0 && this.underWay.size < executor.capacity) {
          const runs = this.batcher.take(executor.capacity);
          const batch: Promise<void> = this.send(executor, runs).then(() => {
            this.underWay.delete(batch);
            this.wake?.();
          });
          this.underWay.add(batch);
        }
        await new Promise<void>((resolve) => (this.wake = resolve));
      }
    } finally {
      clearInterval(refill);
      signal?.removeEventListener('abort', stop);
      await executor.close();
      await Promise.all(this.underWay);
    }
    if (this.fault) throw this.fault.error;
  }

  /** Makes a call on behalf of a timer or a socket: what it throws, `run` throws. */
  guard(call: () => void): void {
    // After a failed write, one more line could be joined to half of the last.
    if (this.fault) return;
    try {
      call();
    } catch (error) {
      this.fail(error);
    }
  }

  /** Gives up the runs that are under way. Those that have ended are still stored. */
  private stop(): void {
    this.stopped = true;
    this.wake?.();
  }

  private fail(error: unknown): void {
    this.fault ??= { error };
    this.stop();
  }

  private async send(executor: Executor, runs: string[]): Promise<void> {
    let made = 0;
    const onOutcomes = (outcomes: Outcome[]): void => {
      const ended = runs.slice(made, (made += outcomes.length));
      this.guard(() => this.store(ended, outcomes));
      if (this.settings.failFast && outcomes.some(isFailure)) this.stop();
    };
    try {
      const end = await executor.run({ ...this.settings, runs }, onOutcomes);
      this.batcher.finish(runs, made, end?.milliseconds);
      for (const [key, read] of end?.reads ?? [])
        this.reads.set(key, read || !!this.reads.get(key));
    } catch (error) {
      this.fail(error);
    }
  }
}
