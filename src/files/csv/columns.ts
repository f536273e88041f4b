import { quote } from '../../errors/show';
import { didYouMean } from '../../errors/suggest';
import { WiretrixError } from '../../errors/wiretrix-error';
import { booleanIn, isMissing } from './cells';
import { CsvNumbers } from './numbers';
import { CsvFile } from './reader';
import { invalidFile } from '../file-errors';
import { NameMatcher } from './header-names';
import type { TableOptions } from './table';

/** The columns of numbers in a CSV file, in the order of `options.columns` or else of the file. */
export function numericColumns(path: string, options: TableOptions): Map<string, Float64Array> {
  const csv = new CsvFile(path);
  const names = options.columns ?? csv.header.filter(Boolean);
  const indices = locate(names, csv);
  const unnamed = options.columns ? [] : [...csv.header.keys()].filter((i) => !csv.header[i]);
  const numbers = new CsvNumbers(csv, indices, options.decimal);
  const remedy = options.columns
    ? ''
    : ' Correct it, or name the columns to read with the option "columns".';
  let columns = names.map(() => new Float64Array(1));
  let length = 0;
  for (const { cells, line } of csv.rows()) {
    if (length === columns[0].length) columns = columns.map(doubled);
    for (let k = 0; k < indices.length; k++) {
      const cell = cells[indices[k]];
      columns[k][length] = isMissing(cell)
        ? NaN
        : Number(booleanIn(cell) ?? numbers.read(cell, line, indices[k], remedy));
    }
    for (const index of unnamed) if (cells[index] !== '') throw csv.nameless(index, line);
    length++;
  }
  if (length === 0) throw invalidFile(csv.where, 'there are no rows below this header.');
  return new Map(names.map((name, k) => [name, columns[k].slice(0, length)]));
}

function doubled(column: Float64Array): Float64Array<ArrayBuffer> {
  const larger = new Float64Array(2 * column.length);
  larger.set(column);
  return larger;
}

function locate(names: readonly string[], csv: CsvFile): number[] {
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
  return [...nameOf.keys()];
}
