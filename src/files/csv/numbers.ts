import { quote, show } from '../../errors/show';
import { readingsOf, type DecimalMark } from './cells';
import type { CsvFile } from './reader';
import { invalidFile, place } from '../file-errors';

/** A file's separator is a sign of its decimal mark, though no proof. */
const USUAL_MARK: Record<string, DecimalMark | undefined> = { ',': '.', ';': ',' };

/** What the numbers of a file tell about one such as `1,234`. */
interface Evidence {
  /** The decimal marks of the numbers that have only one reading. */
  marks: Set<DecimalMark>;
  /** Whether a column has the likes of `980` and `1.200`, as no format of decimals would give. */
  suggestsThousands: boolean;
}

/** Reads the numbers of one file. What `1,234` or `1.234` means is told by its other numbers. */
export class CsvNumbers {
  private evidence?: Evidence;

  /** `columns` are those that hold numbers; `decimal` is the mark that the user has stated. */
  constructor(
    private readonly csv: CsvFile,
    private readonly columns: readonly number[],
    private readonly decimal?: DecimalMark,
  ) {}

  /** The number in a cell, which stands on this line in this column. `remedy` is for text. */
  read(cell: string, line: number, column: number, remedy = ''): number {
    const readings = readingsOf(cell);
    if (!readings) {
      const isUnsplit = this.csv.header.length === 1;
      const advice = isUnsplit ? ' Separate cells with commas, semicolons or tabs.' : remedy;
      throw this.error(line, column, `has ${show(cell)}, which is not a number.${advice}`);
    }
    const { '.': withPoint, ',': withComma } = readings;
    const isClear = withPoint === undefined || withComma === undefined || withPoint === withComma;
    const mark = this.decimal ?? (isClear ? undefined : this.settle(cell, line, column));
    const value = mark ? readings[mark] : (withPoint ?? withComma);
    if (value === undefined) {
      throw this.error(line, column, `has ${cell}, but the decimal mark is given as "${mark}".`);
    }
    if (!Number.isFinite(value) && /\d/.test(cell)) {
      throw this.error(line, column, `has ${show(cell)}, which is too large for a number.`);
    }
    return value;
  }

  /** The decimal mark for a cell with one mark and three digits after it. */
  private settle(cell: string, line: number, column: number): DecimalMark {
    const own = cell.includes(',') ? ',' : '.';
    const { separator } = this.csv;
    const usual = USUAL_MARK[separator];
    const { marks, suggestsThousands } = (this.evidence ??= this.gatherEvidence());
    if (marks.size === 0 && own === (usual ?? '.')) {
      // Points beside commas are plain CSV, whatever they look like.
      if (separator === ',' || !suggestsThousands) return own;
    } else if (marks.size === 1) {
      const [mark] = marks;
      // Reading a decimal as thousands is wrong by far, so nothing may speak against it.
      if (mark === own || own !== usual) return mark;
    }
    throw this.error(
      line,
      column,
      `has ${cell}, which may have a decimal mark or a thousands separator, and the rest of the file does not tell. Write ${cell}0 or ${cell.replace(own, '')}, or set the option "decimal" to "." or ",".`,
    );
  }

  private gatherEvidence(): Evidence {
    const marks = new Set<DecimalMark>();
    const [bare, padded] = [new Set<number>(), new Set<number>()];
    for (const { cells } of this.csv.rows()) {
      for (const column of this.columns) {
        const readings = readingsOf(cells[column]);
        if (!readings) continue;
        if (readings[','] === undefined) marks.add('.');
        else if (readings['.'] === undefined) marks.add(',');
        else if (readings['.'] === readings[',']) bare.add(column);
        else if (cells[column].endsWith('0')) padded.add(column);
      }
    }
    return { marks, suggestsThousands: [...bare].some((column) => padded.has(column)) };
  }

  private error(line: number, column: number, problem: string): Error {
    const name = quote(this.csv.header[column]);
    return invalidFile(place(this.csv.file, line), `the column ${name} ${problem}`);
  }
}
