import { grouped, quote, show } from '../../errors/show';
import type { WarningCode } from '../../errors/codes';
import { warn, type WarningHandler } from '../../errors/warnings';
import { WiretrixError } from '../../errors/wiretrix-error';
import { invalidFile, pastLimit, place } from '../file-errors';
import { LIMITS } from '../limits';
import { readText } from '../read-text';
import { isNumber, type DecimalMark } from './cells';
import { splitUnit } from './header-names';
import { findLayout, type Layout } from './layout';
import { MissingCells } from './missing';
import { filledWidth, isHashed, records, SPACES, type CsvRecord } from './records';
import { countUnitRows, isPlainlyUnits } from './units';

/** What a shell makes hard to type. */
const SEPARATOR_NAMES = new Map([
  ['tab', '\t'],
  ['\\t', '\t'],
  ['space', SPACES],
]);

/** An option that a message may recommend. */
export type Remedy = 'columns' | 'missing' | 'separator' | 'decimal' | 'text';

export interface CsvOptions {
  separator?: string;
  decimal?: DecimalMark;
  missing?: readonly (string | number)[];
  onWarning?: WarningHandler;
  /** An option as it stands in a message, such as `--missing`; nothing if the user has no such. */
  advise?: (option: Remedy) => string | undefined;
}

export interface CsvRow {
  /** At least one for each name of the header. */
  readonly cells: readonly string[];
  readonly line: number;
}

/** A table as a header and rows of text. It keeps only the text, and splits it on demand. */
export class CsvFile {
  /** A column may have no name, or the name of another. */
  readonly header: readonly string[];
  /** By column: from the row of units, or else from brackets in the header. */
  readonly units: readonly (string | undefined)[];
  /** The cells of the first rows below the header, as yet unchecked. */
  readonly firstRows: readonly (readonly string[])[];
  readonly separator: string;
  readonly decimal?: DecimalMark;
  readonly missing: MissingCells;
  /** Where the header stands. */
  readonly where: string;
  private readonly text: string;
  private readonly layout: Layout;
  private readonly unitRows: number;
  private readonly warned = new Set<WarningCode>();

  constructor(
    readonly file: string,
    private readonly options: CsvOptions = {},
  ) {
    const given = checkedSeparator(options);
    this.text = readText(file, 'a CSV file', LIMITS.csvBytes);
    checkLineLengths(this.text, file);
    this.layout = findLayout(this.text, file, given);
    const { separator, header, rows, margin, mayBeSpaced } = this.layout;
    if (header.hasBadQuote) throw this.badQuote(header);
    this.separator = separator;
    this.decimal = options.decimal;
    this.missing = new MissingCells(options.missing);
    this.header = header.cells.slice(margin, filledWidth(header.cells));
    this.where = place(file, header.line);
    this.firstRows = rows.map(({ cells }) => cells.slice(margin, margin + this.header.length));
    this.unitRows = countUnitRows(this.firstRows, (cell) => this.missing.has(cell));
    this.units = this.header.map((name, i) => {
      const cell = this.unitRows > 0 ? this.firstRows[0][i] : undefined;
      return cell?.replace(/^[[(](.*)[\])]$/, '$1').replace(/^-+$/, '') || splitUnit(name).unit;
    });
    if (mayBeSpaced) {
      const advice = this.advice(
        'separator',
        (option) => `set ${option} to " " for several columns and to "," for one`,
      );
      this.warn(
        'DOUBTFUL_SEPARATOR',
        rows[0].line,
        `${quote(rows[0].cells[0])} is read as one number with spaces between its thousands, but every row could also be several. Save the file with commas${advice}.`,
      );
    }
  }

  /**
   * The rows below the header, each checked for its shape. Those of units are left out if they
   * have text in one of the columns that are `wanted`: for the others they may be missing values.
   */
  *rows(wanted: readonly number[]): Generator<CsvRow> {
    const { header, rows, margin } = this.layout;
    const units = this.firstRows.slice(0, this.unitRows);
    const hasUnits = units.some((cells) => wanted.some((index) => cells[index]));
    if (hasUnits && !isPlainlyUnits(units[0])) {
      this.warn(
        'DOUBTFUL_VALUE',
        rows[0].line,
        `this row is taken for the units of line ${header.line}. If that line is a title, put an empty line below it. If these are units, put one of them in brackets.`,
      );
    }
    const lastOfHeader = hasUnits ? rows[units.length - 1].line : header.line;
    const isOneColumn = header.cells.length === 1;
    // Where even the first rows are apart, empty lines are only spacing.
    const mayHaveGaps =
      isOneColumn && rows.some(({ line }, i) => line === (rows[i - 1] ?? header).line + 1);
    for (const record of records(this.text, this.separator, header)) {
      if (record.line === header.line || this.isComment(record)) continue;
      // An empty cell alone on its line is written as `""`, to tell it from an empty line.
      if (filledWidth(record.cells) === 0 && !(isOneColumn && record.source.trim() === '""'))
        continue;
      this.checkShape(record);
      if (record.line <= lastOfHeader) continue;
      if (mayHaveGaps && record.line > rows[0].line) this.checkGap(record);
      yield margin === 0 ? record : { cells: record.cells.slice(margin), line: record.line };
    }
  }

  /** Refuses to read a column whose name another has too. */
  checkNamedOnce(indices: readonly number[]): void {
    const counts = new Map<string, number>();
    for (const name of this.header) counts.set(name, (counts.get(name) ?? 0) + 1);
    const name = indices.map((i) => this.header[i]).find((each) => each && counts.get(each)! > 1);
    if (name)
      throw invalidFile(this.where, `the header has ${quote(name)} twice. Rename or remove one.`);
  }

  /** A further remedy for a message, as `, or …`, if the user has that option. */
  advice(option: Remedy, remedy: (option: string) => string): string {
    const { advise = (name) => `the option "${name}"` } = this.options;
    const spelt = advise(option);
    return spelt === undefined ? '' : `, or ${remedy(spelt)}`;
  }

  fault(line: number, problem: string): WiretrixError {
    return invalidFile(place(this.file, line), problem);
  }

  columnFault(line: number, column: number, problem: string): WiretrixError {
    return this.fault(line, `the column ${quote(this.header[column])} ${problem}`);
  }

  /** Gives only the first warning of each kind, however often the rows are read. */
  warn(code: WarningCode, line: number, problem: string): void {
    if (this.warned.has(code)) return;
    this.warned.add(code);
    warn(code, `${place(this.file, line)}: ${problem}`, this.options.onWarning);
  }

  /** Stricter than above the header, since `#a` may be a label and a row must not be lost. */
  private isComment(record: CsvRecord): boolean {
    const { cells } = record;
    if (this.separator === SPACES && record.source.startsWith('%')) return true;
    if (!isHashed(record) || this.missing.has(cells[0])) return false;
    if (this.separator === SPACES && (/^#+$/.test(cells[0]) || !cells.some(isNumber))) return true;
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
      const advice =
        this.separator === SPACES
          ? 'Between spaces, write NA for a missing value, and put quotes around a name or a cell with a space in it.'
          : isShort
            ? `Separate all cells with ${quote(this.separator)}, empty ones too.`
            : `Name every column, and put quotes around a cell that has ${quote(this.separator)} in it, such as a number with a decimal comma.`;
      throw this.fault(
        line,
        `this row has ${count} ${count === 1 ? 'cell' : 'cells'}, but the header on line ${this.layout.header.line} has ${this.header.length}. ${advice}`,
      );
    }
    if (margin > 0 && cells.findIndex(Boolean) < margin) {
      throw this.fault(line, 'this row has a cell to the left of the header.');
    }
    if (this.header.every((name, i) => name === cells[margin + i])) {
      throw this.fault(line, 'this row repeats the header. Remove it.');
    }
  }

  /** A spreadsheet saves an empty cell of a single column as an empty line. */
  private checkGap({ offset, line }: CsvRecord): void {
    if (this.text[offset - 2] !== '\n') return;
    this.warn(
      'DOUBTFUL_VALUE',
      line - 1,
      'this empty line is left out, so the values below it move up. Write NA there if it is a missing value, or else remove it.',
    );
  }

  private badQuote({ line }: CsvRecord): WiretrixError {
    return this.fault(
      line,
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

function checkedSeparator({ separator, advise }: CsvOptions): string | undefined {
  if (separator === undefined) return undefined;
  const character: unknown = SEPARATOR_NAMES.get(separator) ?? separator;
  if (typeof character === 'string' && /^[^\p{L}\d"\r\n]$/u.test(character)) return character;
  throw new WiretrixError(
    'INVALID_ARGUMENT',
    `Give ${advise?.('separator') ?? 'the separator'} as one sign, such as ";" or "|", or as "tab" or "space", and not as ${show(separator)}.`,
  );
}
