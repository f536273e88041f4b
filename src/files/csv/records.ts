// csv-parse splits the records. It is given a batch of lines at a time, so that a large file is
// never held as cells, and so that reading can go on below a title with a stray quote in it.
import type * as CsvParse from 'csv-parse/sync';

/** As a separator, this stands for any run of spaces and tabs. */
export const SPACES = ' ';

/** Batches start small, since the search for a header wants only the first records. */
const SMALLEST_BATCH = 1 << 10;
const LARGEST_BATCH = 1 << 16;
/** A quote in a comment opens no cell. */
const COMMENT_WITH_QUOTE = /(?<=^|\n)# [^\n"]*"/;

export interface Position {
  readonly line: number;
  readonly offset: number;
}

export interface CsvRecord extends Position {
  /** Trimmed, and without their quotes. */
  readonly cells: string[];
  /** Its first line, as typed. */
  readonly source: string;
  /** Whether a cell opens a quote that does not close where the cell ends. */
  readonly hasBadQuote: boolean;
}

/** The records from `start` on, without empty lines. Lines end in `\n`. */
export function* records(text: string, separator: string, start: Position): Generator<CsvRecord> {
  let { offset, line } = start;
  let source = '';
  const advance = (lines: number): void => {
    for (; offset < text.length; lines--, line++) {
      source = text.slice(offset, lineEnd(text, offset));
      if (lines <= 0 && !isBlank(source, separator)) return;
      offset += source.length + 1;
    }
  };
  advance(0);
  for (let size = SMALLEST_BATCH; offset < text.length; size = Math.min(2 * size, LARGEST_BATCH)) {
    let batch = leadingRecords(text.slice(offset, lineEnd(text, offset + size)), separator);
    const isOdd = batch.length === 0;
    const isComment = isOdd && source.startsWith('# ');
    if (isOdd && !isComment) batch = longRecord(text, offset, separator);
    const hasBadQuote = batch.length === 0 && !isComment;
    if (batch.length === 0) batch = split(source, separator, { quote: false });
    for (const cells of batch) {
      let lines = 1;
      if (source.includes('"')) {
        for (let i = 0; i < cells.length; i++) {
          if (cells[i].includes('\n')) lines += cells[i].split('\n').length - 1;
          cells[i] = cells[i].trim();
        }
      }
      yield { cells, line, offset, source, hasBadQuote };
      advance(lines);
    }
  }
}

/** The number of cells up to the last that is not empty. */
export function filledWidth(cells: readonly string[]): number {
  let width = cells.length;
  while (width > 0 && cells[width - 1] === '') width--;
  return width;
}

/** Whether it starts with `#` outside quotes, as a comment does. */
export function isHashed({ cells, source }: CsvRecord): boolean {
  return cells[0].startsWith('#') && source.trimStart().startsWith('#');
}

function lineEnd(text: string, offset: number): number {
  const end = text.indexOf('\n', offset);
  return end < 0 ? text.length : end;
}

/** Whether csv-parse skips this line. */
function isBlank(source: string, separator: string): boolean {
  return source.trim() === '' && (separator === SPACES || !source.includes(separator));
}

/** The records before the first that has a bad quote, or that the end of the batch cuts short. */
function leadingRecords(batch: string, separator: string): string[][] {
  const lines = batch.includes('# ')
    ? batch.slice(0, COMMENT_WITH_QUOTE.exec(batch)?.index)
    : batch;
  try {
    return split(lines, separator);
  } catch (error) {
    const count = faultOf(error).records as number;
    return count === 0 ? [] : split(lines, separator, { to: count });
  }
}

/** The record at `offset`, however many lines it takes; none if it has a bad quote. */
function longRecord(text: string, offset: number, separator: string): string[][] {
  for (let end = lineEnd(text, offset); ;) {
    try {
      return split(text.slice(offset, end), separator, { to: 1 });
    } catch (error) {
      const nextQuote =
        faultOf(error).code === 'CSV_QUOTE_NOT_CLOSED' ? text.indexOf('"', end) : -1;
      if (nextQuote < 0) return [];
      end = lineEnd(text, Math.max(nextQuote, 2 * end - offset));
    }
  }
}

function split(lines: string, separator: string, options?: CsvParse.Options): string[][] {
  const text = separator === SPACES ? singleSpaced(lines, options) : lines;
  // To trim takes a third longer, so it is left out where it would change nothing.
  const padding = separator === SPACES ? undefined : separator === '\t' ? /[^\S\n\t]/ : /[^\S\n]/;
  if (!padding?.test(text)) {
    try {
      return parse(text, separator, options);
    } catch (error) {
      faultOf(error);
    }
  }
  // Together these take the quote in `5" pipe` as it is, and refuse that in `"5" pipe`.
  return parse(text, separator, { trim: true, relax_quotes: true, ...options });
}

function parse(text: string, separator: string, options?: CsvParse.Options): string[][] {
  return loadParser().parse(text, {
    delimiter: separator,
    record_delimiter: '\n',
    skip_empty_lines: true,
    relax_column_count: true,
    ...options,
  });
}

function singleSpaced(lines: string, options?: CsvParse.Options): string {
  const spaced =
    options?.quote !== false && lines.includes('"')
      ? lines.replace(/(?<!\S)((?:"[^"\n]*")+)|[^\S\n]+/g, (_, quoted?: string) => quoted ?? ' ')
      : lines.replace(/[^\S\n]{2,}|[^\S\n ]/g, ' ');
  return spaced.replace(/^ | $/gm, '');
}

function faultOf(error: unknown): CsvParse.CsvError {
  if (error instanceof loadParser().CsvError) return error;
  throw error;
}

/** It needs Node's `Buffer` as it loads, so a browser must never get as far as this. */
function loadParser(): typeof CsvParse {
  return require('csv-parse/sync') as typeof CsvParse;
}
