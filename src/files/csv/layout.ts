// Finds a table's separator, and where it starts, from its first records.
import { invalidFile, place } from '../file-errors';
import { booleanIn, isMissing, isNumber } from './cells';
import { commonest, findHeader, hasNumber, isComment, type Sample } from './header';
import { filledWidth, records, SPACES, type CsvRecord, type Position } from './records';

/** In order of preference: a file with tabs or semicolons may well have commas in its cells. */
const SEPARATORS = ['\t', ';', ','];
const SAMPLE_ROWS = 200;
const SAMPLE_CELLS = 1_000_000;

export interface Layout {
  readonly separator: string;
  readonly header: CsvRecord;
  /** The first rows below the header. */
  readonly rows: readonly CsvRecord[];
  /** The number of empty columns to the left of the table. */
  readonly margin: number;
  /** Whether the one column of numbers such as `1 100` could also be several. */
  readonly mayBeSpaced?: boolean;
}

export function findLayout(text: string, file: string, given?: string): Layout {
  const declared = /^"?sep=(.)"?[ \t;,]*(\n|$)/i.exec(text);
  const start = declared ? { offset: declared[0].length, line: 2 } : { offset: 0, line: 1 };
  const stated = given ?? declared?.[1];
  if (stated !== undefined) {
    const sample = takeSample(text, stated, start);
    return layoutOf(sample) ?? refuse(sample, file);
  }
  // With a wrong separator each quoted row is a fault, and csv-parse is slow to report one.
  const best = SEPARATORS.filter((separator) => text.includes(separator))
    .map((separator) => takeSample(text, separator, start))
    .map((each) => ({ ...each, score: score(each.rows) }))
    .sort((a, b) => b.score - a.score)
    .find((each) => each.score > 0);
  const sample = best ?? takeSample(text, SEPARATORS[0], start);
  let layout = layoutOf(sample);
  if (layout && isRegular(layout)) return layout;
  // With one column, nothing tells the separator, and a comma should make a row too long.
  if (layout?.header.cells.length === 1) layout = { ...layout, separator: ',' };

  // Spaces come last, since they also stand inside names, notes and numbers.
  const spacedSample = takeSample(text, SPACES, start);
  const spaced = layoutOf(spacedSample);
  if (layout && isOneColumn(text, layout)) {
    return { ...layout, mayBeSpaced: spaced && holdsNumbers(spaced) && isRegular(spaced) };
  }
  const isUnsplit = !best;
  if (spaced && holdsNumbers(spaced) && (isUnsplit || isRegular(spaced))) return spaced;
  const isBare = !spaced && spacedSample.rows.some(({ cells }) => cells.every(isNumber));
  if (isUnsplit && isBare) refuse(spacedSample, file);
  return layout ?? refuse(sample, file);
}

/** Whether these are columns of numbers, and not a column of labels such as `Run 1`. */
function holdsNumbers({ header, rows }: Layout): boolean {
  const isData = hasNumber(header) ? ({ cells }: CsvRecord) => isNumber(cells[0]) : hasNumber;
  return header.cells.length > 1 && rows.some(isData);
}

function takeSample(text: string, separator: string, start: Position): Sample {
  const [all, rows]: CsvRecord[][] = [[], []];
  let [cells, comments] = [0, 0];
  for (const record of records(text, separator, start)) {
    if (filledWidth(record.cells) === 0) continue;
    all.push(record);
    if (isComment(record, separator)) {
      if (++comments > 2) all.splice(-3, 1);
      continue;
    }
    comments = 0;
    cells += record.cells.length;
    if (rows.push(record) === SAMPLE_ROWS || cells > SAMPLE_CELLS) break;
  }
  return { separator, records: all, rows };
}

/** The right separator gives rows of one width, and cells that are numbers. */
function score(rows: readonly CsvRecord[]): number {
  const width = commonest(rows.map(({ cells }) => cells.length));
  return rows
    .filter(({ cells }) => cells.length === width && filledWidth(cells) > 1)
    .filter(({ hasBadQuote }) => !hasBadQuote)
    .reduce((sum, { cells }) => sum + 1 + cells.filter(isNumber).length / width, 0);
}

function layoutOf(sample: Sample): Layout | undefined {
  let { header } = findHeader(sample);
  if (!header) return undefined;
  const { line } = header;
  const rows = sample.rows.filter((row) => row.line > line);
  if (hasRowNames(header, rows)) header = { ...header, cells: ['', ...header.cells] };
  const margin = Math.min(...[header, ...rows].map(({ cells }) => cells.findIndex(Boolean)));
  return { separator: sample.separator, header, rows, margin };
}

/** R's `write.table` starts each row with a name in quotes, which has no cell in the header. */
function hasRowNames(header: CsvRecord, rows: readonly CsvRecord[]): boolean {
  const quotedCells = ({ source }: CsvRecord): number => (source.split('"').length - 1) / 2;
  return (
    quotedCells(header) === header.cells.length &&
    rows.every((row) => row.source[0] === '"') &&
    rows.every((row) => row.cells.length === header.cells.length + 1) &&
    rows.some((row) => quotedCells(row) < row.cells.length && row.cells.at(-1) !== '')
  );
}

/** Whether there are several columns, and every row has them. */
function isRegular({ header, rows }: Layout): boolean {
  const width = filledWidth(header.cells);
  const fits = ({ cells }: CsvRecord): boolean =>
    cells.length >= width && filledWidth(cells) <= width;
  return header.cells.length > 1 && rows.every(fits);
}

/** Whether each row of the whole file is one value. Only with spaces in them can it be in doubt. */
function isOneColumn(text: string, { header, rows, separator }: Layout): boolean {
  const isOneValue = ({ cells, cells: [cell] }: CsvRecord): boolean =>
    filledWidth(cells) <= 1 &&
    (isNumber(cell) || isMissing(cell.replace(/^[,\s]+$/, '')) || booleanIn(cell) !== undefined);
  if (header.cells.length > 1 || rows.length === 0 || !rows.every(isOneValue)) return false;
  if (!rows.every(({ cells }) => /\s/.test(cells[0]))) return true;
  for (const record of records(text, separator, rows[0])) {
    if (!isOneValue(record) && !isComment(record, separator)) return false;
  }
  return true;
}

function refuse(sample: Sample, file: string): never {
  const { firstData } = findHeader(sample);
  if (!firstData) throw invalidFile(file, 'the file has no header and no rows.');
  const advice =
    sample.separator === ','
      ? '; if these are decimal commas, quote them or separate the cells with semicolons'
      : '';
  throw invalidFile(
    place(file, firstData.line),
    `this row has ${filledWidth(firstData.cells)} cells with numbers among them, and no header above it has as many names. Add a header${advice}.`,
  );
}
