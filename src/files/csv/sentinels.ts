import { quote } from '../../errors/show';
import { warn } from '../../errors/warnings';
import { place } from '../file-errors';
import type { CsvFile } from './reader';

/** What instruments and archives write for "no value": nines, and the ends of their number types. */
const CODE = /^(-9+|99+)(\.9+)?$|^(-999\.25|-?3276[78]|65535|-?214748364[78])$/;
const HUGE_CODE = /^-?((1|9\.9+1?)e\+(3\d|99)|9\.9692\d*e\+36|3\.4(028\d*)?e\+38|1\.79\d*e\+308)$/;

/** Warns of a value such as -9999 that lies far outside the rest of its column. */
export function warnOfSentinel(
  csv: CsvFile,
  index: number,
  values: Float64Array,
  lines: readonly number[],
  remedy: (value: number) => string,
): void {
  const row = findSentinel(values);
  if (row < 0) return;
  warn(
    'DOUBTFUL_VALUE',
    `${place(csv.file, lines[row])}: the column ${quote(csv.header[index])} has ${values[row]}, far outside its other values. If that means "no value", ${remedy(values[row])}.`,
  );
}

function findSentinel(values: Float64Array): number {
  // To spell out each value is slow, and one that lies outside makes a code of an extreme.
  if (!extremes(values).some(looksLikeCode)) return -1;
  const rest = values.filter((value) => Number.isFinite(value) && !looksLikeCode(value));
  if (rest.length < 2) return -1;
  const [low, high] = extremes(rest);
  const span = high - low;
  // A column may well fall from 99 to nearly nothing, so a positive value must be further out.
  const isFar = (value: number): boolean =>
    value < 0 ? low >= 0 || value < 2 * low - span : value > 5 * (Math.abs(high) + span);
  return values.findIndex((value) => looksLikeCode(value) && isFar(value));
}

function looksLikeCode(value: number): boolean {
  return CODE.test(String(value)) || HUGE_CODE.test(String(value));
}

function extremes(values: Float64Array): [low: number, high: number] {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (!Number.isFinite(value)) continue;
    low = Math.min(low, value);
    high = Math.max(high, value);
  }
  return [low, high];
}
