import type { Batch, BatchEnd } from '../executor';
import type { Outcome } from '../results/run-record';

/** What a thread is started with: the model to load, and what its source must be. */
export interface ModelSource {
  file: string;
  fingerprint: string;
}

export interface Task {
  batch: Batch;
  outbox: SharedArrayBuffer;
}

export interface TaskResult {
  end?: BatchEnd;
  /** The last outcome, where the outbox had no room for it. */
  overflow?: Outcome;
  /** Why the thread can make no run. */
  refusal?: string;
}
