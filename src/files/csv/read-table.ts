import { locateColumns, readColumns, refuseNameless } from './columns';
import { daysSince, earliest, parseOrigin } from './dates';
import { CsvFile } from './reader';
import { warnOfSentinel } from './sentinels';
import type { TableOptions } from './table';

/** The work of `readTable`, whose options have been checked. */
export function tableIn(
  path: string,
  options: TableOptions<string, string>,
): Record<string, Float64Array | string[]> {
  const { columns, text = [], origin } = options;
  const given =
    origin === undefined ? undefined : parseOrigin(origin, 'The option "origin" of readTable');
  const csv = new CsvFile(path, {
    ...options,
    advise: (option) => (option === 'columns' && columns ? undefined : `the option "${option}"`),
  });
  const textIndices = locateColumns(csv, text);
  const names = columns ?? csv.header.filter(Boolean);
  if (!columns) csv.checkNamedOnce([...csv.header.keys()]);
  const located = locateColumns(csv, names);
  if (!columns) refuseNameless(csv);
  const indices = located.filter((index) => !textIndices.includes(index));
  const read = readColumns(csv, indices, textIndices);
  read.numbers.forEach(({ values, kind }, k) => {
    if (kind !== 'number' || options.missing?.length === 0) return;
    warnOfSentinel(
      csv,
      indices[k],
      values,
      read.lines,
      (value) => `give { missing: [${value}] }, and if not, { missing: [] }`,
    );
  });

  const start =
    given ?? earliest(read.numbers.filter((c) => c.kind === 'date').map((c) => c.values));
  const byIndex = new Map<number, Float64Array | string[]>([
    ...read.numbers.map(
      ({ values, kind }, k) =>
        [indices[k], kind === 'date' ? daysSince(values, start) : values] as const,
    ),
    ...read.text.map((cells, k) => [textIndices[k], cells] as const),
  ]);
  const nameOf = new Map([
    ...located.map((index, k) => [index, names[k]] as const),
    ...textIndices.map((index, k) => [index, text[k]] as const),
  ]);
  return Object.fromEntries(Array.from(nameOf, ([index, name]) => [name, byIndex.get(index)!]));
}
