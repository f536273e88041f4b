import { checkOptions, wrongOption } from '../../errors/check-options';
import type * as Reading from './read-table';

export interface TableOptions<Name extends string = string, Text extends string = never> {
  /** The columns to read, whatever their letter case in the file. Default: all, as they are named. */
  columns?: readonly Name[];
  /** Columns to give as text, such as names or ids, whether or not `columns` lists them. */
  text?: readonly Text[];
  /** More cells that mean "no value", such as `[-99.99, 'BLQ']`. `[]` says that a -99 is a value. */
  missing?: readonly (string | number)[];
  /** The decimal mark, for a file in which `1,234` or `1.234` could be read in two ways. */
  decimal?: '.' | ',';
  /** The character between cells, for a file that leaves it in doubt. `' '` is any run of spaces. */
  separator?: string;
  /** The date that is day 0, such as `'2024-03-01'`. Default: the earliest that is read. */
  origin?: string | Date;
}

/** What `readTable` gives: numbers by column, and text for the columns named in `Text`. */
export type Table<Name extends string = string, Text extends string = never> = [Text] extends [
  never,
]
  ? Record<Name, Float64Array>
  : string extends Text
    ? Record<string, Float64Array | string[]>
    : Record<Exclude<Name, Text>, Float64Array> & Record<Text, string[]>;

/**
 * The columns of a CSV or text file, by name. A missing value is `NaN`, `TRUE` is 1, and a date is
 * a number of days.
 *
 * @example
 * const { t, rain, site } = readTable('weather.csv', { columns: ['t', 'rain'], text: ['site'] });
 */
export function readTable<Name extends string = string, Text extends string = never>(
  path: string,
  options?: TableOptions<Name, Text>,
): Table<Name, NoInfer<Text>>;
/** With no text, which is the form that `ReturnType<typeof readTable>` sees. */
export function readTable<Name extends string = string>(
  path: string,
  options?: TableOptions<Name>,
): Record<Name, Float64Array>;
export function readTable(path: string, options: TableOptions<string, string> = {}): object {
  checkTableOptions(options);
  // The reader loads when first used.
  return (require('./read-table') as typeof Reading).tableIn(path, options);
}

function checkTableOptions(options: TableOptions<string, string>): void {
  checkOptions('readTable', options, [
    'columns',
    'text',
    'missing',
    'decimal',
    'separator',
    'origin',
  ]);
  const check = (
    name: keyof TableOptions,
    wanted: string,
    fits: (value: unknown) => boolean,
  ): void => {
    const value = options[name];
    if (value !== undefined && !fits(value)) throw wrongOption('readTable', name, wanted, value);
  };
  check('decimal', '"." or ","', (mark) => mark === '.' || mark === ',');
  check('columns', 'a list of names', (list) => isListOf(list, 'string') && list.length > 0);
  check('text', 'a list of names', (list) => isListOf(list, 'string'));
  check('missing', 'a list of numbers and words', (list) => isListOf(list, 'string', 'number'));
}

function isListOf(value: unknown, ...types: string[]): value is unknown[] {
  return Array.isArray(value) && value.every((item) => types.includes(typeof item));
}
