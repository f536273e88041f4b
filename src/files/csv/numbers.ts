import { show } from '../../errors/show';
import { readingsOf, type DecimalMark } from './cells';
import type { CsvFile } from './reader';

/** A file's separator is a sign of its decimal mark, though no proof. */
const USUAL_MARK: Record<string, DecimalMark | undefined> = { ',': '.', ';': ',' };

/** A cell with one mark and three digits after it. */
interface Doubt {
  cell: string;
  line: number;
  column: number;
}

/** Reads the numbers of one file. What `1,234` or `1.234` means is told by its other numbers. */
export class CsvNumbers {
  /** The decimal marks of the numbers that have only one reading. */
  private readonly marks = new Set<DecimalMark>();
  /** A column with the likes of both `980` and `1.200` has what no format of decimals would give. */
  private readonly hasBare: boolean[] = [];
  private readonly hasPadded: boolean[] = [];
  /** The first doubtful cell with each mark. */
  private readonly doubts = new Map<DecimalMark, Doubt>();

  /**
   * Runs `read`, which goes through the file, with each doubtful mark taken for a decimal one.
   * Where the file then proves to have thousands, it is run again.
   */
  static settling<T>(csv: CsvFile, read: (numbers: CsvNumbers) => T): T {
    const numbers = new CsvNumbers(csv);
    const result = read(numbers);
    const corrections = Array.from(numbers.doubts, ([own, doubt]) => {
      const mark = numbers.settle(own, doubt);
      return mark === own ? undefined : mark;
    });
    const mark = corrections.find(Boolean);
    return mark ? read(new CsvNumbers(csv, mark)) : result;
  }

  private constructor(
    private readonly csv: CsvFile,
    private readonly settled?: DecimalMark,
  ) {}

  /** The number in a cell, which stands on this line in this column; `undefined` for text. */
  read(cell: string, line: number, column: number): number | undefined {
    const readings = readingsOf(cell);
    if (!readings) return undefined;
    const { '.': withPoint, ',': withComma } = readings;
    let mark = this.csv.decimal;
    if (withPoint === withComma) this.hasBare[column] = true;
    else if (withPoint === undefined) this.marks.add(',');
    else if (withComma === undefined) this.marks.add('.');
    else mark ??= this.settled ?? this.guess({ cell, line, column });

    const value = mark ? readings[mark] : (withPoint ?? withComma);
    if (value === undefined) {
      throw this.csv.columnFault(
        line,
        column,
        `has ${cell}, but the decimal mark is given as "${mark}".`,
      );
    }
    if (!Number.isFinite(value) && /\d/.test(cell)) {
      throw this.csv.columnFault(
        line,
        column,
        `has ${show(cell)}, which is too large for a number.`,
      );
    }
    return value;
  }

  private guess(doubt: Doubt): DecimalMark {
    const own = doubt.cell.includes(',') ? ',' : '.';
    if (!this.doubts.has(own)) this.doubts.set(own, doubt);
    if (doubt.cell.endsWith('0')) this.hasPadded[doubt.column] = true;
    return own;
  }

  /** The decimal mark of the file, as it bears on cells with the mark `own`. */
  private settle(own: DecimalMark, { cell, line, column }: Doubt): DecimalMark {
    const { csv, marks } = this;
    const usual = USUAL_MARK[csv.separator];
    if (marks.size === 0 && own === (usual ?? '.')) {
      // Points beside commas or spaces are as programs write them, whatever they look like.
      const isPlain = csv.separator === ',' || csv.separator === ' ';
      if (isPlain || !this.hasPadded.some((_, k) => this.hasBare[k])) return own;
    } else if (marks.size === 1) {
      const [mark] = marks;
      // Reading a decimal as thousands is wrong by far, so nothing may speak against it.
      if (mark === own || own !== usual) return mark;
    }
    throw csv.columnFault(
      line,
      column,
      `has ${cell}, which may have a decimal mark or a thousands separator, and the rest of the file does not tell. Write ${cell}0 or ${cell.replace(own, '')}${csv.advice('decimal', (option) => `set ${option} to "." or ","`)}.`,
    );
  }
}
