import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { attempt } from '../../files/file-errors';
import { parseRecord, type RunRecord } from './run-record';
import { RunSet } from './run-set';

const CHUNK_BYTES = 1 << 16;
const NEWLINE = 10;

/** Bytes `start` up to `end` of the log. */
interface Range {
  start: number;
  end: number;
}

interface Line extends Range {
  text: string;
}

/** Lines that follow each other in the log and hold the runs `first` to `last`, in order. */
interface Stretch extends Range {
  first: number;
  last: number;
}

/** What a pass over the log found. */
export interface LogContents {
  succeeded: RunSet;
  failed: number;
  /** Where the first line stands that is damaged or repeats a run, counting from 1. */
  damagedLine?: number;
  /** The length of the whole lines. What follows them is a line that was cut short. */
  wholeBytes: number;
}

/**
 * Reads `runs.jsonl`, whose lines stand in the order in which runs ended, in sweep order. It holds
 * only where each stretch of consecutive runs lies, and a batch is such a stretch.
 */
export class LogReader {
  private readonly descriptor: number;
  private stretches: Stretch[] = [];
  private isOpen = true;

  constructor(
    private readonly file: string,
    private readonly total: number,
  ) {
    this.descriptor = attempt('read', file, () => openSync(file, 'r'));
  }

  /** Passes over the log, showing `visit` each sound record. Comes before the other reads. */
  async scan(visit?: (record: RunRecord) => void): Promise<LogContents> {
    const contents: LogContents = { succeeded: new RunSet(this.total), failed: 0, wholeBytes: 0 };
    const seen = new RunSet(this.total);
    let lineNumber = 0;
    this.stretches = [];
    for await (const lines of this.read([{ start: 0, end: fstatSync(this.descriptor).size }])) {
      for (const line of lines) {
        lineNumber++;
        contents.wholeBytes = line.end;
        const record = parseRecord(line.text);
        if (!record || record.index < 0 || record.index >= this.total || seen.has(record.index)) {
          if (line.text.trim() !== '') contents.damagedLine ??= lineNumber;
          continue;
        }
        seen.add(record.index);
        if (record.error === undefined) contents.succeeded.add(record.index);
        else contents.failed++;
        this.place(record.index, line);
        visit?.(record);
      }
    }
    this.stretches.sort((a, b) => a.first - b.first);
    return contents;
  }

  /** The sound records in sweep order, some at a time. */
  async *records(): AsyncGenerator<RunRecord[]> {
    for await (const lines of this.read(this.stretches)) {
      yield lines.map((line) => parseRecord(line.text)!);
    }
  }

  /**
   * The text of a log to replace this one, with only the runs that succeeded. It ends by closing
   * the reader, because Windows does not replace a file that is open.
   */
  async *successes(): AsyncGenerator<string> {
    for await (const lines of this.read(this.stretches)) {
      const kept = lines.filter((line) => parseRecord(line.text)!.error === undefined);
      yield kept.map((line) => line.text).join('');
    }
    this[Symbol.dispose]();
  }

  [Symbol.dispose](): void {
    if (this.isOpen) closeSync(this.descriptor);
    this.isOpen = false;
  }

  private place(index: number, { start, end }: Range): void {
    const latest = this.stretches.at(-1);
    if (latest?.end === start && latest.last === index - 1) {
      latest.end = end;
      latest.last = index;
    } else {
      this.stretches.push({ first: index, last: index, start, end });
    }
  }

  /** Reads without waiting, as a stretch may be one line, but lets timers run between chunks. */
  private async *read(ranges: Range[]): AsyncGenerator<Line[]> {
    let lines: Line[] = [];
    let bytes = 0;
    for (const range of ranges) {
      for (const line of this.linesIn(range)) {
        lines.push(line);
        bytes += line.end - line.start;
        if (bytes < CHUNK_BYTES) continue;
        yield lines;
        lines = [];
        bytes = 0;
        await setImmediate();
      }
    }
    yield lines;
  }

  private *linesIn({ start, end }: Range): Generator<Line> {
    let length = CHUNK_BYTES;
    while (start < end) {
      const buffer = Buffer.allocUnsafe(Math.min(length, end - start));
      const filled = attempt('read', this.file, () =>
        readSync(this.descriptor, buffer, 0, buffer.length, start),
      );
      const chunk = buffer.subarray(0, filled);
      let from = 0;
      for (let to; (to = chunk.indexOf(NEWLINE, from) + 1) > 0; from = to) {
        yield { text: chunk.toString('utf8', from, to), start: start + from, end: start + to };
      }
      if (filled < length) return;
      if (from === 0) length *= 2;
      start += from;
    }
  }
}
