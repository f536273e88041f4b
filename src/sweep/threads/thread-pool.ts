import type * as PiscinaModule from 'piscina';
import { messageOf, WiretrixError } from '../../errors/wiretrix-error';
import type { Batch, BatchEnd, Executor, Notify, OutcomeListener } from '../executor';
import { failure, type Outcome } from '../results/run-record';
import type { ModelSource, Task, TaskResult } from './messages';
import { Outbox } from './outbox';

/** How often outcomes are collected from a busy thread, and its time is checked. */
const POLL_MILLISECONDS = 50;

/** Runs batches on this machine's threads, for a sweep or for a worker. */
export class ThreadPool implements Executor {
  private readonly piscina: PiscinaModule.Piscina<Task, TaskResult>;
  private readonly spareOutboxes: Outbox[] = [];
  private readonly underWay = new Set<AbortController>();
  private fault?: WiretrixError;

  constructor(
    model: ModelSource,
    readonly capacity: number,
    notify: Notify,
  ) {
    const { Piscina } = require('piscina') as typeof PiscinaModule;
    this.piscina = new Piscina({
      filename: require.resolve('./thread'),
      workerData: model,
      minThreads: capacity,
      maxThreads: capacity,
      recordTiming: false,
    });
    this.piscina.on('message', (message: { notice?: string } | null) => {
      if (message?.notice !== undefined) notify(message.notice);
    });
    // A thread died outside any batch, which is while it loaded the model.
    this.piscina.on('error', (error) => {
      this.fault ??= cannotStart(error);
      this.endBatches();
    });
  }

  /** As `Executor.run`; `signal` ends this batch alone. */
  async run(
    batch: Batch,
    onOutcomes: OutcomeListener,
    signal?: AbortSignal,
  ): Promise<BatchEnd | undefined> {
    const ending = new AbortController();
    const end = (): void => ending.abort();
    if (signal?.aborted || this.fault) end();
    signal?.addEventListener('abort', end);
    this.underWay.add(ending);
    try {
      const batchEnd = await this.supervise(batch, onOutcomes, ending);
      if (this.fault) throw this.fault;
      return batchEnd;
    } finally {
      this.underWay.delete(ending);
      signal?.removeEventListener('abort', end);
    }
  }

  async close(): Promise<void> {
    // In this order, since piscina would replace the thread of each batch that is ended first.
    const destroyed = this.piscina.destroy();
    this.endBatches();
    await destroyed;
  }

  private endBatches(): void {
    for (const ending of this.underWay) ending.abort();
  }

  private async supervise(
    batch: Batch,
    onOutcomes: OutcomeListener,
    ending: AbortController,
  ): Promise<BatchEnd | undefined> {
    const outbox = this.spareOutboxes.pop() ?? new Outbox();
    const give = (outcomes: Outcome[]): void => {
      if (outcomes.length > 0) onOutcomes(outcomes);
    };
    const isOverdue = overdueCheck(outbox, batch.timeout);
    let timedOut = false;
    const poll = setInterval(() => {
      give(outbox.take());
      if (!isOverdue()) return;
      timedOut = true;
      ending.abort();
    }, POLL_MILLISECONDS);

    let result: TaskResult;
    try {
      result = await this.piscina.run({ batch, outbox: outbox.memory }, { signal: ending.signal });
    } catch (error) {
      // The thread may go on writing for a moment, so its outbox is never used again.
      if (timedOut) {
        give([failure(`The run took longer than the timeout of ${batch.timeout} s.`)]);
        return undefined;
      }
      give(outbox.take());
      if (ending.signal.aborted) return undefined;
      if (outbox.isUntouched) throw cannotStart(error);
      if (outbox.running !== undefined) give([failure(describeDeath(error))]);
      return undefined;
    } finally {
      clearInterval(poll);
    }

    if (result.refusal) throw new WiretrixError('INVALID_MODEL', result.refusal);
    give(outbox.take().concat(result.overflow ?? []));
    outbox.clear();
    this.spareOutboxes.push(outbox);
    return result.end;
  }
}

/** Counts polls, where a clock would blame a run for the time that the process was suspended. */
function overdueCheck(outbox: Outbox, seconds = Infinity): () => boolean {
  let position: number | undefined;
  let polls = 0;
  return () => {
    const { running } = outbox;
    polls = running === position ? polls + 1 : 0;
    position = running;
    return running !== undefined && polls * POLL_MILLISECONDS >= seconds * 1000;
  };
}

function describeDeath(error: unknown): string {
  const message = messageOf(error);
  const [, code] = /^worker exited with code: (\d+)/.exec(message) ?? [];
  return code === undefined
    ? `The run ended its thread: ${message}`
    : `The run exited its thread with code ${code}.`;
}

function cannotStart(cause: unknown): WiretrixError {
  return new WiretrixError(
    'WORKER_FAILED',
    `A worker thread ended before it made any run: ${messageOf(cause)}. The model file must load in a worker thread as it does in the main one.`,
    { cause },
  );
}
