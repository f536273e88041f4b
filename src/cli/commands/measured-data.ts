import { quote } from '../../errors/show';
import { WiretrixError } from '../../errors/wiretrix-error';
import { CsvFile } from '../../files/csv/reader';
import { invalidFile, place } from '../../files/file-errors';
import { matchHeaders } from '../../files/csv/header-names';
import { locateColumns, readColumns, refuseNameless } from '../../files/csv/columns';
import { warn } from '../output';

/** How to read a file of measurements. */
export interface DataOptions {
  columns?: string[];
  decimal?: '.' | ',';
}

/** The first column of a CSV file as `t`, and the others under the model's names for them. */
export function readMeasurements(
  path: string,
  modelNames: readonly string[],
  { columns, decimal }: DataOptions,
): Record<string, Float64Array> {
  const csv = new CsvFile(path, { decimal });
  const time = timeHeader(csv, modelNames);
  const headers = columns ?? csv.header.slice(1).filter(Boolean);
  const names = namesFor(headers, modelNames, csv.where);
  if (!columns) refuseNameless(csv);
  const { numbers, lines } = readColumns(csv, locateColumns(csv, [time, ...headers]));
  const [t, ...values] = numbers.map((column) => column.values);

  const refuse = (row: number, problem: string): void => {
    if (row >= 0) throw invalidFile(place(path, lines[row]), problem);
  };
  const timeless = t.findIndex((value) => !Number.isFinite(value));
  refuse(timeless, 'this row has no time. Fill it in, or remove the row.');
  values.forEach((column, i) => {
    const infinite = column.findIndex((value) => Math.abs(value) === Infinity);
    refuse(infinite, `the column ${quote(headers[i])} is infinite. Leave the cell empty.`);
    if (column.every(Number.isNaN)) warn(`${csv.where}: the column ${quote(headers[i])} is empty.`);
  });
  return { t, ...Object.fromEntries(names.map((name, i) => [name, values[i]])) };
}

function timeHeader({ header: [first], where }: CsvFile, modelNames: readonly string[]): string {
  if (!first) throw invalidFile(where, 'the first column must be time, but it has no name.');
  const isVariable = modelNames.some((name) => name.toLowerCase() === first.toLowerCase());
  if (!isVariable || /^t(ime)?$/i.test(first)) return first;
  throw invalidFile(
    where,
    `the first column must be time, but ${quote(first)} is a name in the model. Put time first, or call it "t".`,
  );
}

function namesFor(headers: string[], modelNames: readonly string[], where: string): string[] {
  if (headers.length === 0) throw invalidFile(where, 'there is no column after that of time.');
  try {
    return matchHeaders(headers, modelNames, 'a variable or output of the model', where);
  } catch (error) {
    if (!(error instanceof WiretrixError) || error.code !== 'UNKNOWN_NAME') throw error;
    const remedy = 'To ignore a column, name the others with --columns.';
    throw new WiretrixError(error.code, `${error.message} ${remedy}`);
  }
}
