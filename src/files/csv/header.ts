// Finds the header among the first records of a table.
import { booleanIn, isMissing, isNumber } from './cells';
import { isDate } from './dates';
import { filledWidth, isHashed, SPACES, type CsvRecord } from './records';
import { countUnitRows } from './units';

const COMMENT_MARK = /^\s*(#+|%+)\s*/;

/** The first records of a file, as one separator splits them. */
export interface Sample {
  readonly separator: string;
  /** With the last comments of each run of them, one of which may be the header. */
  readonly records: readonly CsvRecord[];
  /** Without comments. */
  readonly rows: readonly CsvRecord[];
}

/** `#` alone may head a column, `#1` is a label, and `#N/A` a missing value. */
export function isComment(record: CsvRecord, separator: string): boolean {
  const { cells } = record;
  // MATLAB and COMSOL write `%`. Beside other separators it may start a name, as in `% yield`.
  if (separator === SPACES && record.source.startsWith('%')) return true;
  if (!isHashed(record) || isMissing(cells[0])) return false;
  return filledWidth(cells) === 1 || !(separator === SPACES ? /^#\d+$/ : /^#\d*$/).test(cells[0]);
}

/** Of counts that are equally common, the largest. */
export function commonest(counts: number[]): number {
  const tally = new Map<number, number>();
  for (const count of counts) tally.set(count, (tally.get(count) ?? 0) + 1);
  return [...tally].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]?.[0] ?? 0;
}

export function hasNumber({ cells }: CsvRecord): boolean {
  return cells.some(isNumber);
}

/**
 * The header is a row of names above the first full row with a number in it. What stands above the
 * header is a title. A row of data is never taken for either: without a header, it is `firstData`.
 */
export function findHeader(sample: Sample): { header?: CsvRecord; firstData?: CsvRecord } {
  const { rows } = sample;
  const widths = rows.map(({ cells }) => filledWidth(cells));
  const width = commonest(widths.some((count) => count > 1) ? widths.filter((n) => n > 1) : widths);
  const isFull = ({ cells }: CsvRecord): boolean => filledWidth(cells) >= width;
  const firstData = rows.find((row) => isFull(row) && hasNumber(row));
  if (!firstData) {
    const first = rows.find(isFull);
    return { header: first && (belowTitle(first, sample) ?? first) };
  }

  const above = rows.slice(0, rows.indexOf(firstData));
  const header =
    belowNotes(sample) ??
    (above.every(({ source }) => source.startsWith('% ')) ? above.findLast(isFull) : undefined) ??
    amongTitles(above.filter(isFull), firstData, sample) ??
    aboveValues(rows, width, ({ cells }) => isNumber(cells[0])) ??
    inComment(firstData, width, sample) ??
    // The header is narrower than the rows, which reading them will report.
    above.findLast((row) => filledWidth(row.cells) > 1 && !hasNumber(row)) ??
    aboveValues(rows, width, (row) => isDate(row.cells[0]) && hasNumber(row)) ??
    // Names may be numbers, as in `t,400,500`.
    (isName(firstData.cells[0]) ? firstData : undefined);
  if (!header) return { firstData };
  return { header: belowTitle(header, sample) ?? withWholeNames(header, width, sample), firstData };
}

/** Units stand right below their names. After an empty line, such a row is itself the header. */
function belowTitle(title: CsvRecord, sample: Sample): CsvRecord | undefined {
  const rows = sample.rows.filter(({ line }) => line > title.line);
  if (rows.length < 2 || !isSetApart(rows[0], sample) || isSetApart(rows[1], sample)) return;
  const [names, ...below] = rows.map(({ cells }) => cells);
  const namesAll = below.every((cells) => cells.every((cell, i) => !cell || names[i]));
  return namesAll && countUnitRows([names, ...below], isMissing) > 0 ? rows[0] : undefined;
}

/** Between spaces, `Time (s)` is one name, and so is `Air speed` if wider gaps set it apart. */
function withWholeNames(header: CsvRecord, width: number, { separator }: Sample): CsvRecord {
  if (separator !== SPACES || header.cells.length <= width || header.source.includes('"')) {
    return header;
  }
  const cells = [/\s{2,}|\t/, /\s+(?![\s[(])/]
    .map((gap) => header.source.trim().split(gap))
    .find((names) => names.length === width);
  return cells && width > 1 ? { ...header, cells } : header;
}

/** Instruments write lines of `name,value`, an empty line, and then the table. */
function belowNotes(sample: Sample): CsvRecord | undefined {
  const { rows } = sample;
  const firstValue = rows.findIndex(({ cells }) => isValue(cells[0]));
  const top = firstValue < 0 ? rows : rows.slice(0, firstValue);
  const index = top.findLastIndex((row) => isSetApart(row, sample) && !hasNumber(row));
  const notes = rows.slice(0, Math.max(index, 0));
  const data = rows.slice(index).find(hasNumber);
  if (!data || !notes.some(hasNumber)) return undefined;
  // What sets it apart may be only a cell of several lines.
  if (rows[index - 1].cells.some((cell) => cell.includes('\n'))) return undefined;
  const names = rows[index].cells.slice(0, filledWidth(rows[index].cells));
  if (names.length < Math.max(2, filledWidth(data.cells))) return undefined;
  // Labelled rows of data look like notes too, so the table must differ from them.
  const isWider = notes.every(({ cells }) => filledWidth(cells) < names.length);
  const isNamed = names.every((name, i) =>
    name === '' ? i === 0 : !isMissing(name) && booleanIn(name) === undefined,
  );
  return isWider || (isNamed && isValue(data.cells[0])) ? rows[index] : undefined;
}

/** A title may have as many cells as the header, if an empty line sets it apart, or more. */
function amongTitles(
  candidates: CsvRecord[],
  firstData: CsvRecord,
  sample: Sample,
): CsvRecord | undefined {
  // A dated row whose values are all missing has no number in it either.
  const isDated = ({ cells }: CsvRecord): boolean =>
    isDate(cells[0]) && isDate(firstData.cells[0]) && !cells.some(isName);
  const named = candidates.filter((row, i) => i === 0 || !isDated(row));
  const fits = ({ cells }: CsvRecord): boolean => filledWidth(cells) <= firstData.cells.length;
  const fitting = named.some(fits) ? named.filter(fits) : named;
  const header = fitting.findLast((row) => isSetApart(row, sample)) ?? fitting.at(0);
  if (!header) return undefined;
  // Between spaces, any sentence has many cells.
  if (sample.separator === SPACES && !fits(header) && !isDirectlyAbove(header, firstData, sample)) {
    return undefined;
  }
  // Two rows of text are names and units, unless the second is plainly the names.
  const next = fitting.at(fitting.indexOf(header) + 1);
  const isTitle =
    next &&
    startsWithTime(next) &&
    !startsWithTime(header) &&
    next.cells.filter(Boolean).every(isName);
  return isTitle && isValue(firstData.cells[0]) ? next : header;
}

function startsWithTime({ cells }: CsvRecord): boolean {
  return /^(t|time)\s*($|[[(])/i.test(cells[0]);
}

/** Notes such as `Rate,100` may stand right above a table whose rows start with a value. */
function aboveValues(
  rows: readonly CsvRecord[],
  width: number,
  isData: (row: CsvRecord) => boolean,
): CsvRecord | undefined {
  const row = rows[rows.findIndex(isData) - 1] as CsvRecord | undefined;
  return row && row.cells.length >= width && row.cells.slice(0, width).every(isName)
    ? row
    : undefined;
}

/** NumPy, gnuplot and observatories write the header as a comment, some with units below it. */
function inComment(firstData: CsvRecord, width: number, sample: Sample): CsvRecord | undefined {
  const { records, separator } = sample;
  const [last, earlier] = [1, 2].map((distance) => {
    const comment = records[records.indexOf(firstData) - distance] as CsvRecord | undefined;
    if (!comment || !isComment(comment, separator) || hasNumber(comment)) return undefined;
    const cells = comment.cells.with(0, comment.cells[0].replace(COMMENT_MARK, ''));
    if (separator !== SPACES)
      return filledWidth(cells) >= width ? { ...comment, cells } : undefined;
    const source = comment.source.replace(COMMENT_MARK, '');
    const header = withWholeNames(
      { ...comment, source, cells: cells.filter(Boolean) },
      width,
      sample,
    );
    return header.cells.length === width ? header : undefined;
  });
  const isUnits =
    separator === SPACES && last?.cells.some((cell) => /^[[(%°]|^\w+\/\w+$/.test(cell));
  return (isUnits ? earlier : undefined) ?? last;
}

function isSetApart(row: CsvRecord, { records }: Sample): boolean {
  return (records[records.indexOf(row) - 1]?.line ?? -1) < row.line - 1;
}

function isDirectlyAbove(row: CsvRecord, next: CsvRecord, { records }: Sample): boolean {
  return records[records.indexOf(row) + 1] === next;
}

function isValue(cell: string): boolean {
  return isNumber(cell) || isDate(cell);
}

function isName(cell: string): boolean {
  return /^\p{L}/u.test(cell) && !isNumber(cell) && !isMissing(cell);
}
