import { plainMinus } from '../yaml/scalar';

export type DecimalMark = '.' | ',';

/** What a number in a cell is worth with each decimal mark: `undefined` where it cannot have it. */
export type Readings = Record<DecimalMark, number | undefined>;

const WHOLE = /^-?\d+$/;
/** Most cells have one of these forms, which spare them the rules for all the others. */
const POINT_OR_THOUSANDS = /^-?[1-9]\d{0,2}\.\d{3}$/;
const PLAIN_POINT = /^-?(?![1-9]\d{0,2}\.\d{3}$)\d+\.\d+(?:[eE][-+]?\d+)?$/;
const PLAIN_COMMA = /^-?(?![1-9]\d{0,2},\d{3}$)\d+,\d+(?:[eE][-+]?\d+)?$/;
const UNUSUAL = /[\u2212\u2013dD]/;
const FORTRAN_EXPONENT = /(?<=\.\d{1,40})d(?=[-+]\d+$)/i;
const WITH_POINT = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;
const WITH_COMMA = /^[-+]?\d*,\d+(e[-+]?\d+)?$/i;
const IN_THOUSANDS =
  /^([-+]?[1-9]\d{0,2}([.,'’_ \u00a0\u2009\u202f])\d{3}(?:\2\d{3}){0,100})(?:([.,])(\d+))?$/;
const INFINITY = /^[-+]?(inf|infinity|∞)$/i;
/** With what Excel writes for #N/A in German, Dutch, and Italian, Spanish and Portuguese. */
const MISSING = /^(|na|n\/a|[-+]?nan|null|#n\/a|#nv|#n\/b|#n\/d)$/i;
/** Excel writes these in its own language. */
const TRUE = /^(true|wahr|vrai|verdadero|verdadeiro|vero|waar)$/i;
const FALSE = /^(false|falsch|faux|falso|onwaar)$/i;

export function isMissing(cell: string): boolean {
  return MISSING.test(cell);
}

export function booleanIn(cell: string): boolean | undefined {
  return TRUE.test(cell) ? true : FALSE.test(cell) ? false : undefined;
}

/** The ways in which a cell reads as a number, if it is one. `1,234` has two. */
export function readingsOf(cell: string): Readings | undefined {
  if (WHOLE.test(cell)) return either(Number(cell));
  if (PLAIN_POINT.test(cell)) return { '.': parseFloat(cell), ',': undefined };
  if (PLAIN_COMMA.test(cell)) return { '.': undefined, ',': parseFloat(cell.replace(',', '.')) };
  if (POINT_OR_THOUSANDS.test(cell)) {
    const value = parseFloat(cell);
    return { '.': value, ',': Math.round(1000 * value) };
  }
  const text = UNUSUAL.test(cell) ? plainMinus(cell).replace(FORTRAN_EXPONENT, 'e') : cell;
  if (INFINITY.test(text)) return either(text.startsWith('-') ? -Infinity : Infinity);
  const readings: Readings = { '.': undefined, ',': undefined };
  if (WITH_POINT.test(text)) {
    if (!text.includes('.')) return either(Number(text));
    readings['.'] = Number(text);
  } else if (WITH_COMMA.test(text)) {
    readings[','] = Number(text.replace(',', '.'));
  }
  const parts = IN_THOUSANDS.exec(text);
  if (parts && parts[2] !== parts[3]) {
    const [, whole, separator, mark, fraction = '0'] = parts;
    const value = Number(`${whole.replaceAll(separator, '')}.${fraction}`);
    if (separator !== '.' && mark !== ',') readings['.'] = value;
    if (separator !== ',' && mark !== '.') readings[','] = value;
  }
  return readings['.'] === undefined && readings[','] === undefined ? undefined : readings;
}

export function isNumber(cell: string): boolean {
  return readingsOf(cell) !== undefined;
}

function either(value: number): Readings {
  return { '.': value, ',': value };
}
