import { checkOptions } from '../errors/check-options';
import { quote, show } from '../errors/show';
import { didYouMean } from '../errors/suggest';
import { WiretrixError } from '../errors/wiretrix-error';
import { booleanIn, isMissing, type DecimalMark } from './csv-cells';
import { CsvNumbers } from './csv-numbers';
import { CsvFile } from './csv-reader';
import { invalidFile } from './file-errors';
import { NameMatcher } from './header-names';

export interface TableOptions<Name extends string = string> {
  /** The columns to read, whatever their letter case in the file. Default: all, as they are named. */
  columns?: readonly Name[];
  /** The decimal mark, for a file in which `1,234` or `1.234` could be read in two ways. */
  decimal?: '.' | ',';
}

/**
 * The columns of numbers in a CSV file, by name. A missing value is `NaN`; `TRUE` is 1.
 *
 * @example
 * const { t, rain } = readTable('weather.csv', { columns: ['t', 'rain'] });
 */
export function readTable<Name extends string = string>(
  path: string,
  options?: TableOptions<Name>,
): Record<Name, Float64Array> {
  return Object.fromEntries(readColumns(path, options)) as Record<Name, Float64Array>;
}

/** @internal `readTable` in the file's order, which an object does not keep for a name like `2`. */
export function readColumns(path: string, options: TableOptions = {}): Map<string, Float64Array> {
  checkTableOptions(options);
  const csv = new CsvFile(path);
  const names = options.columns ?? csv.header.filter(Boolean);
  const indices = locate(names, csv);
  const unnamed = options.columns ? [] : [...csv.header.keys()].filter((i) => !csv.header[i]);
  const numbers = new CsvNumbers(csv, indices, options.decimal);
  let columns = names.map(() => new Float64Array(1));
  let length = 0;
  for (const { cells, line } of csv.rows()) {
    if (length === columns[0].length) columns = columns.map(doubled);
    for (let k = 0; k < indices.length; k++) {
      const cell = cells[indices[k]];
      columns[k][length] = isMissing(cell)
        ? NaN
        : Number(booleanIn(cell) ?? numbers.read(cell, line, indices[k]));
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

function checkTableOptions(options: TableOptions): void {
  checkOptions('readTable', options, ['columns', 'decimal']);
  const { columns = ['any'], decimal = '.' }: { columns?: unknown; decimal?: DecimalMark } =
    options;
  const refuse = (name: string, expected: string, value: unknown): never => {
    throw new WiretrixError(
      'INVALID_ARGUMENT',
      `The option "${name}" of readTable must be ${expected}, but is ${show(value)}.`,
    );
  };
  if (decimal !== '.' && decimal !== ',') refuse('decimal', '"." or ","', decimal);
  const isNames = Array.isArray(columns) && columns.every((name) => typeof name === 'string');
  if (!isNames || columns.length === 0) refuse('columns', 'a list of names', columns);
}
