import { quote } from '../errors/show';
import { CsvFile } from '../files/csv-reader';
import { invalidFile, place } from '../files/file-errors';
import { matchHeaders } from '../files/header-names';
import { readColumns } from '../files/table';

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
  const csv = new CsvFile(path);
  const { header, where } = csv;
  const [time, ...others] = header;
  if (!time) throw invalidFile(where, 'the first column must be time, but it has no name.');
  const headers = columns ?? others.filter(Boolean);
  if (headers.length === 0)
    throw invalidFile(where, 'there is no column of measurements after time.');
  if (
    modelNames.some((name) => name.toLowerCase() === time.toLowerCase() && !/^t(ime)?$/i.test(name))
  ) {
    throw invalidFile(
      where,
      `the first column must be time, but ${quote(time)} is one of the model's own. Put time first, or call it "t".`,
    );
  }
  const names = matchHeaders(headers, modelNames, 'a variable or output of the model', where);
  const [t, ...values] = readColumns(path, {
    columns: columns && [time, ...columns],
    decimal,
  }).values();
  const gap = t.findIndex((value) => !Number.isFinite(value));
  if (gap >= 0) {
    const { line } = [...csv.rows()][gap];
    throw invalidFile(place(path, line), 'this row has no time. Fill it in, or remove the row.');
  }
  return { t, ...Object.fromEntries(names.map((name, i) => [name, values[i]])) };
}
