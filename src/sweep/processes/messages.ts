// A child and its parent talk in lines of JSON, on pipes of their own that a model cannot disturb.
import type { Readable } from 'node:stream';
import type { BatchEnd, Note } from '../executor';

/** The child's descriptors. Nothing is written to the lifeline: it closes when the parent ends. */
export const BATCHES = 3;
export const REPORTS = 4;
export const LIFELINE = 5;

/** Starts a line that is a `Report`. Any other is the outcome of the batch's next run. */
export const REPORT_MARK = '!';

/** The model to load, and what its source must be. */
export interface ModelSource {
  file: string;
  fingerprint: string;
}

/** What a child is started with. */
export interface Assignment extends ModelSource {
  /** When this machine began the sweep, by its own clock. */
  since: number;
}

export type Report =
  | { note: Note }
  /** Whether what follows is the doing of the batch's next run. */
  | { running: boolean }
  | { end: BatchEnd }
  /** Why the child can make no run. */
  | { refusal: string };

/** Calls `listener` with each whole line. */
export function onLines(stream: Readable, listener: (line: string) => void): void {
  let rest = '';
  stream.setEncoding('utf8').on('data', (text: string) => {
    const lines = text.split('\n');
    lines[0] = rest + lines[0];
    rest = lines.pop()!;
    for (const line of lines) listener(line);
  });
}
