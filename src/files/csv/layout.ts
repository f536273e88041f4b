// Finds a CSV file's separator and header from its first records.
import { isMissing, isNumber } from './cells';
import { filledWidth, records, type CsvRecord } from './records';
import { invalidFile, place } from '../file-errors';

/** In order of preference: a file with tabs or semicolons may well have commas in its cells. */
const SEPARATORS = ['\t', ';', ','];
const SAMPLE_ROWS = 200;
const SAMPLE_CELLS = 1_000_000;

export interface Layout {
  separator: string;
  header: CsvRecord;
  /** The number of empty columns to the left of the table. */
  margin: number;
}

export function findLayout(text: string, file: string): Layout {
  const declared = /^"?sep=(.)"?[ \t;,]*(\n|$)/i.exec(text);
  const start = declared ? { offset: declared[0].length, line: 2 } : { offset: 0, line: 1 };
  const [{ separator, sample }] = (declared ? [declared[1]] : SEPARATORS)
    .map((separator) => {
      const sample = takeSample(records(text, separator, start));
      return { separator, sample, score: score(sample.filter((record) => !isComment(record))) };
    })
    .sort((a, b) => b.score - a.score);
  const header = findHeader(sample, file);
  const table = sample.filter((record) => record.line > header.line && !isComment(record));
  const margin = Math.min(...[header, ...table].map(({ cells }) => cells.findIndex(Boolean)));
  // With one column, nothing tells the separator, and a comma should make a row too long.
  return { separator: declared || header.cells.length > 1 ? separator : ',', header, margin };
}

function takeSample(all: Iterable<CsvRecord>): CsvRecord[] {
  const sample: CsvRecord[] = [];
  let rows = 0;
  let cells = 0;
  for (const record of all) {
    // Of a run of comments only the last can matter, as a header.
    if (isComment(record) && sample.length > 0 && isComment(sample.at(-1)!)) sample.pop();
    sample.push(record);
    if (isComment(record)) continue;
    cells += record.cells.length;
    if (++rows === SAMPLE_ROWS || cells > SAMPLE_CELLS) break;
  }
  return sample;
}

/** `#` alone may head a column, `#1` is a label, and `#N/A` a missing value. */
function isComment({ cells, isHashed }: CsvRecord): boolean {
  if (!isHashed || isMissing(cells[0])) return false;
  return filledWidth(cells) === 1 || !/^#\d*$/.test(cells[0]);
}

/** The right separator gives rows of one width, and cells that are numbers. */
function score(rows: CsvRecord[]): number {
  const width = commonest(rows.map(({ cells }) => cells.length));
  return rows
    .filter(({ cells }) => cells.length === width && filledWidth(cells) > 1)
    .filter(({ hasBadQuote }) => !hasBadQuote)
    .reduce((sum, { cells }) => sum + 1 + cells.filter(isNumber).length / width, 0);
}

/** Of counts that are equally common, the largest. */
function commonest(counts: number[]): number {
  const tally = new Map<number, number>();
  for (const count of counts) tally.set(count, (tally.get(count) ?? 0) + 1);
  return [...tally].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]?.[0] ?? 0;
}

/**
 * The header is a row of names above the first full row with a number in it. What stands above the
 * header is a title. A row of data is never taken for either.
 */
function findHeader(sample: CsvRecord[], file: string): CsvRecord {
  const rows = sample.filter((record) => !isComment(record));
  if (rows.length === 0) throw invalidFile(file, 'the file has no header and no rows.');
  const widths = rows.map(({ cells }) => filledWidth(cells));
  const width = commonest(widths.some((count) => count > 1) ? widths.filter((n) => n > 1) : widths);
  const isFull = ({ cells }: CsvRecord): boolean => filledWidth(cells) >= width;
  const before = (row: CsvRecord): CsvRecord | undefined => sample[sample.indexOf(row) - 1];

  const firstData = rows.find((row) => isFull(row) && hasNumber(row));
  if (!firstData) return rows.find(isFull)!;
  const above = rows.slice(0, rows.indexOf(firstData));
  const candidates = above.filter(isFull);
  // A title may have as many cells as the header, if an empty line sets it apart.
  const setApart = candidates.findLast((row) => (before(row)?.line ?? -1) < row.line - 1);
  if (candidates.length > 0) return setApart ?? candidates[0];

  // Notes such as `Rate,100` may stand above a table whose rows start with a number.
  const afterNotes = rows[rows.findIndex(({ cells }) => isNumber(cells[0])) - 1] as
    CsvRecord | undefined;
  if (afterNotes && isFull(afterNotes) && afterNotes.cells.slice(0, width).every(isName)) {
    return afterNotes;
  }
  // NumPy and gnuplot write the header as a comment.
  const comment = before(firstData);
  if (comment && isComment(comment) && isFull(comment) && !hasNumber(comment)) {
    return { ...comment, cells: comment.cells.with(0, comment.cells[0].replace(/^#+\s*/, '')) };
  }
  // The header is narrower than the rows, which reading them will report.
  const narrow = above.findLast((row) => filledWidth(row.cells) > 1 && !hasNumber(row));
  if (narrow) return narrow;
  // Names may be numbers, as in `t,400,500`.
  if (isName(firstData.cells[0])) return firstData;
  throw invalidFile(
    place(file, firstData.line),
    `this row has ${width} cells with numbers among them, and no header above it has as many names. Add a header; if these are decimal commas, quote them or separate the cells with semicolons.`,
  );
}

function hasNumber({ cells }: CsvRecord): boolean {
  return cells.some(isNumber);
}

function isName(cell: string): boolean {
  return /^\p{L}/u.test(cell) && !isNumber(cell) && !isMissing(cell);
}
