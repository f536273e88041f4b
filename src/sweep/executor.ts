import type { Warning } from '../errors/warnings';
import type { Reading } from './inputs/input-names';
import type { Outcome } from './results/run-record';

/** Some runs, with all that is needed to make them but the model. It is plain JSON. */
export interface Batch {
  /** The base parameters, from `encodeParams`. */
  params: string;
  /** Each from `encodeRun`. */
  runs: string[];
  /** In seconds, for each run. */
  timeout?: number;
  /** Whether to stop at the first run that fails. */
  failFast?: boolean;
}

/** What a process has to say of a batch that it lived through. */
export interface BatchEnd {
  /** How long its runs took. */
  milliseconds: number;
  /** Each key that a step set for a solve, and whether any solve read it. */
  reads: [key: string, read: boolean][];
}

/** Takes the outcomes of a batch's next runs, in order. It must not throw. */
export type OutcomeListener = (outcomes: Outcome[]) => void;

/** Takes a sentence for the user about something that does not stop the sweep. */
export type Notify = (notice: string) => void;

/** What a process has to say beside outcomes. It comes before the outcome of the run concerned. */
export type Note =
  | { notice: string }
  | { warning: Warning }
  | { read: Reading }
  /** The names that a file would have as an input. */
  | { wrote: string[] }
  /** A run starts another program, whose writes cannot be seen. */
  | { startsPrograms: true };

/** It must not throw. */
export type NoteListener = (note: Note) => void;

/** Where batches are run: on this machine's processes, or by workers behind a queue. */
export interface Executor {
  /** How many batches should be under way at once. */
  readonly capacity: number;

  /**
   * Makes the runs of a batch in order, and may stop after any of them. Those whose outcomes it has
   * not given are the caller's to send again: that one rule covers a slow batch, a dead process, a
   * dead worker and a restarted Redis.
   */
  run(batch: Batch, onOutcomes: OutcomeListener): Promise<BatchEnd | undefined>;

  /** Ends the batches that are under way. */
  close(): Promise<void>;
}
