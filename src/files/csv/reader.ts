import { grouped, quote } from '../../errors/show';
import type { WiretrixError } from '../../errors/wiretrix-error';
import { isMissing } from './cells';
import { findLayout, type Layout } from './layout';
import { filledWidth, records, type CsvRecord } from './records';
import { invalidFile, pastLimit, place } from '../file-errors';
import { LIMITS } from '../limits';
import { readText } from '../read-text';

export interface CsvRow {
  /** At least one for each name of the header. */
  readonly cells: readonly string[];
  readonly line: number;
}

/** A CSV file as a header and rows of text. It keeps only the text, and splits it on demand. */
export class CsvFile {
  /** A column may have no name. */
  readonly header: readonly string[];
  readonly separator: string;
  /** Where the header stands. */
  readonly where: string;
  private readonly text: string;
  private readonly layout: Layout;

  constructor(readonly file: string) {
    this.text = readText(file, 'a CSV file', LIMITS.csvBytes);
    checkLineLengths(this.text, file);
    this.layout = findLayout(this.text, file);
    const { separator, header, margin } = this.layout;
    this.separator = separator;
    this.header = header.cells.slice(margin, filledWidth(header.cells));
    this.where = place(file, header.line);
    if (header.hasBadQuote) throw this.badQuote(header);
    const seen = new Set<string>();
    for (const name of this.header.filter(Boolean)) {
      if (seen.has(name)) {
        throw invalidFile(this.where, `the header has ${quote(name)} twice. Rename or remove one.`);
      }
      seen.add(name);
    }
  }

  /** The rows below the header, each checked for its shape. */
  *rows(): Generator<CsvRow> {
    const { header, margin } = this.layout;
    for (const record of records(this.text, this.separator, header)) {
      if (record.line === header.line || this.isComment(record)) continue;
      this.checkShape(record);
      yield margin === 0 ? record : { cells: record.cells.slice(margin), line: record.line };
    }
  }

  /** The error for a value in a column that has no name. */
  nameless(column: number, line: number): WiretrixError {
    return invalidFile(
      place(this.file, line),
      `column ${column + 1} has a value here, but no name in the header. Name it or remove it.`,
    );
  }

  /** Stricter than above the header, since `#a` may be a label and a row must not be lost. */
  private isComment({ cells, isHashed }: CsvRecord): boolean {
    if (!isHashed || isMissing(cells[0])) return false;
    return /^#+\s/.test(cells[0]) || filledWidth(cells) === 1;
  }

  private checkShape(record: CsvRecord): void {
    const { cells, line, hasBadQuote } = record;
    const { margin } = this.layout;
    const width = margin + this.header.length;
    if (hasBadQuote) throw this.badQuote(record);
    if (cells.length < width || filledWidth(cells) > width) {
      const isShort = cells.length < width;
      const count = (isShort ? cells.length : filledWidth(cells)) - margin;
      const advice = isShort
        ? `Separate all cells with ${quote(this.separator)}, empty ones too.`
        : `Name every column, and put quotes around a cell that has ${quote(this.separator)} in it, such as a number with a decimal comma.`;
      throw invalidFile(
        place(this.file, line),
        `this row has ${count} ${count === 1 ? 'cell' : 'cells'}, but the header on line ${this.layout.header.line} has ${this.header.length}. ${advice}`,
      );
    }
    if (margin > 0 && cells.findIndex(Boolean) < margin) {
      throw invalidFile(place(this.file, line), 'this row has a cell to the left of the header.');
    }
    if (this.header.every((name, i) => name === cells[margin + i])) {
      throw invalidFile(place(this.file, line), 'this row repeats the header. Remove it.');
    }
  }

  private badQuote({ line }: CsvRecord): WiretrixError {
    return invalidFile(
      place(this.file, line),
      'a cell starts with a quote but does not end with one. Close it, and double each quote inside it.',
    );
  }
}

/** A line of a hundred million cells would be more than an array can hold. */
function checkLineLengths(text: string, file: string): void {
  const limit = LIMITS.csvLineLength;
  for (let start = 0; start + limit < text.length;) {
    const end = text.lastIndexOf('\n', start + limit);
    if (end < start) {
      throw pastLimit(file, `a line is longer than ${grouped(limit)} characters, the limit.`);
    }
    start = end + 1;
  }
}
