import { booleanIn, isNumber } from './cells';
import { isDate, isTimeOfDay } from './dates';

/** Loggers write a row of units, and some a second that says how each value was sampled. */
const MOST_ROWS = 2;
/** A value that failed or is oddly typed: `<0.05`, `1O.5`, `BLQ`, `$5`. But `1/s` and `10^3` are units. */
const MEASUREMENT =
  /^[<>≤≥=]|^#\w|^[$€£] ?\d|^\(\d+[.,]\d+\)$|^[-+]?[.,]?\d(?!\/\D|0\^|0[⁻²³⁴-⁹])|^(b[lq]{2}|b?l?lo[qd]|bdl|n\.?d\.?|missing|err(or)?)$/i;
/** What stands for "no unit" above a column of text. */
const NO_UNIT = /^(-*|\(.*\)|\[.*\])$/;

/** Signs, symbols and words that no header is likely to be made of. */
const PLAINLY_A_UNIT = new RegExp(
  [
    /^[[(]|^\S*[/%°‰µμΩ^²³]|^-+$/,
    /^[pnumcdhkMG]?([smgLlAVWJNKCFMS]|Pa|Hz|mol|bar|rad|ppm|ppb|Wh|Hg)$/,
    /^(h|d|(hr|yr|min|sec|second|minute|hour|day|week|month|year|count|unit|thousand|million|cell|met(er|re))s?|deg.*|percent|rpm|psi|dB|ft|lb|a\.?u\.?)$/,
  ]
    .map(({ source }) => source)
    .join('|'),
);

type Row = readonly string[];

/** How many of the first rows below a header hold units: text above columns of numbers or dates. */
export function countUnitRows(rows: readonly Row[], isMissing: (cell: string) => boolean): number {
  const isValue = (cell: string): boolean =>
    isNumber(cell) || isDate(cell) || isTimeOfDay(cell) || booleanIn(cell) !== undefined;
  // Nanoamperes are not `NA`.
  const isUnit = (cell: string): boolean =>
    cell === '' || cell === 'nA' || !(isValue(cell) || isMissing(cell) || MEASUREMENT.test(cell));
  const count = rows.findIndex((row) => !row.every(isUnit));
  // In a single column, an empty row of commas has not been split.
  if (count < 1 || /^,+$/.test(rows[0][0]) || count > Math.min(MOST_ROWS, rows[0].length)) return 0;
  const below = rows.slice(count);
  const holdsValues = (column: number): boolean => {
    const cells = below.map((row) => row[column] ?? '').filter((cell) => !isMissing(cell));
    return cells.length === 0 || cells.some(isValue);
  };
  const headsValues = (row: Row): boolean =>
    row.every((cell, column) => NO_UNIT.test(cell) || holdsValues(column));
  return rows.slice(0, count).every(headsValues) ? count : 0;
}

/** If not, the row may as well be the header, and the one above it a title. */
export function isPlainlyUnits(row: Row): boolean {
  return row.some((cell) => PLAINLY_A_UNIT.test(cell) || PLAINLY_A_UNIT.test(cell.toLowerCase()));
}
