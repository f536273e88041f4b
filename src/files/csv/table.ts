import { checkOptions, wrongOption } from '../../errors/check-options';
import type * as Columns from './columns';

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
  // The reader loads when first used.
  return (require('./columns') as typeof Columns).numericColumns(path, options);
}

function checkTableOptions(options: TableOptions): void {
  checkOptions('readTable', options, ['columns', 'decimal']);
  const { columns = ['any'], decimal = '.' }: { columns?: unknown; decimal?: unknown } = options;
  if (decimal !== '.' && decimal !== ',')
    throw wrongOption('readTable', 'decimal', '"." or ","', decimal);
  const isNames = Array.isArray(columns) && columns.every((name) => typeof name === 'string');
  if (!isNames || columns.length === 0)
    throw wrongOption('readTable', 'columns', 'a list of names', columns);
}
