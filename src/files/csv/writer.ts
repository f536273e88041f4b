// csv-stringify needs Node's Buffer as it loads, and `Solution.toCsv()` must work in a browser.
import { isList } from '../../runtime/plain-data';

/** What makes a spreadsheet run a cell, after OWASP's "CSV Injection", with the full-width forms. */
const FORMULA = /^[\t\r]|^\s*[-=+@\uff0d\uff1d\uff0b\uff20]/;
const NEGATIVE_NUMBER = /^-(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;
/** Semicolons and tabs are quoted too, since a spreadsheet in another locale splits at them. */
const NEEDS_QUOTES = /[",;\t\r\n]|^[\s#]|\s$/;

/**
 * One line of CSV, with its line end. Numbers read back exactly, `null` and `undefined` are empty
 * cells, a list is one cell such as `[1, 2]`, and text that a spreadsheet would run gets a `'`.
 */
export function csvRow(cells: ArrayLike<unknown>): string {
  let line = '';
  for (let i = 0; i < cells.length; i++) line += i === 0 ? cell(cells[i]) : `,${cell(cells[i])}`;
  return `${line}\n`;
}

/** The lines of a table one by one, for `writeAtomically`: no more than a row is held at a time. */
export function* csvLines(
  header: readonly string[],
  rows: Iterable<ArrayLike<unknown>>,
): Generator<string> {
  yield csvRow(header);
  for (const row of rows) yield csvRow(row);
}

/** A whole table as one text. */
export function csvText(header: readonly string[], rows: Iterable<ArrayLike<unknown>>): string {
  return Array.from(csvLines(header, rows)).join('');
}

/** The shortest text that `Number` reads back as the same value, `-0`, `NaN` and infinities too. */
export function exactNumber(value: number): string {
  return Object.is(value, -0) ? '-0' : String(value);
}

function cell(value: unknown): string {
  if (typeof value === 'number') return exactNumber(value);
  if (value === null || value === undefined) return '';
  let text = typeof value === 'string' ? value : literal(value);
  if (FORMULA.test(text) && !NEGATIVE_NUMBER.test(text)) text = `'${text}`;
  return NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Like JSON, which would turn `NaN` and the infinities into `null`. */
function literal(value: unknown): string {
  if (typeof value === 'number') return exactNumber(value);
  if (typeof value === 'string' || value instanceof Date) return JSON.stringify(value);
  if (typeof value !== 'object' || value === null) return String(value);
  if (isList(value)) {
    return `[${Array.from(value, literal).join(', ')}]`;
  }
  const entries = Object.entries(value).map(([key, item]) => `${literal(key)}: ${literal(item)}`);
  return `{${entries.join(', ')}}`;
}
