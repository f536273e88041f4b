import { quote } from '../../errors/show';
import { didYouMean } from '../../errors/suggest';
import { WiretrixError } from '../../errors/wiretrix-error';
import { invalidFile } from '../file-errors';
import { ColumnBuilder, type Column } from './column-builder';
import { NameMatcher } from './header-names';
import { CsvNumbers } from './numbers';
import type { CsvFile } from './reader';

export interface Columns {
  numbers: Column[];
  /** As typed, but empty for a cell that the option `missing` names. */
  text: string[][];
  /** The line of each row. */
  lines: number[];
}

/** Reads columns by their indices: some as numbers or dates, and some as text. */
export function readColumns(
  csv: CsvFile,
  numberIndices: readonly number[],
  textIndices: readonly number[] = [],
): Columns {
  const indices = [...numberIndices, ...textIndices];
  csv.checkNamedOnce(indices);
  return CsvNumbers.settling(csv, (numbers) => {
    const lines: number[] = [];
    const builders = numberIndices.map((index) => new ColumnBuilder(csv, index, numbers, lines));
    const text = textIndices.map((): string[] => []);
    for (const { cells, line } of csv.rows(indices)) {
      lines.push(line);
      for (const builder of builders) builder.add(cells[builder.index]);
      for (let k = 0; k < text.length; k++) {
        const cell = cells[textIndices[k]];
        text[k].push(csv.missing.isListed(cell) ? '' : cell);
      }
    }
    if (lines.length === 0) throw invalidFile(csv.where, 'there are no rows below this header.');
    return { numbers: builders.map((builder) => builder.finish()), text, lines };
  });
}

/** Refuses a value under no name, but for the first column, where pandas and R number the rows. */
export function refuseNameless(csv: CsvFile): void {
  const unnamed = [...csv.header.keys()].filter((index) => index > 0 && !csv.header[index]);
  if (unnamed.length === 0) return;
  for (const { cells, line } of csv.rows(unnamed)) {
    const index = unnamed.find((column) => cells[column] !== '');
    if (index !== undefined)
      throw csv.fault(
        line,
        `column ${index + 1} has a value here, but no name in the header. Name it or remove it.`,
      );
  }
}

/** The indices of columns, whatever the letter case of their names. */
export function locateColumns(csv: CsvFile, names: readonly string[]): number[] {
  const matcher = new NameMatcher(csv.header);
  const indexOf = new Map(csv.header.map((header, index) => [header, index]));
  const nameOf = new Map<number, string>();
  for (const name of names) {
    const header = matcher.find(name, csv.where);
    if (header === undefined) {
      throw new WiretrixError(
        'UNKNOWN_NAME',
        `${csv.where}: there is no column ${quote(name)}.${didYouMean(name, csv.header)}`,
      );
    }
    const other = nameOf.get(indexOf.get(header)!);
    if (other !== undefined) {
      throw invalidFile(
        csv.where,
        `${quote(other)} and ${quote(name)} both fit the one column ${quote(header)}.`,
      );
    }
    nameOf.set(indexOf.get(header)!, name);
  }
  csv.checkNamedOnce([...nameOf.keys()]);
  return [...nameOf.keys()];
}
