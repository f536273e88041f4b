import { quote } from '../../errors/show';
import { invalidFile } from '../file-errors';
import { checkQuotes } from './slips';

const DECIMAL = /^[-+]?(\d[\d_]*(\.[\d_]*)?|\.\d[\d_]*)(e[-+]?\d+)?$/i;
const HEX_OR_OCTAL = /^0(x[\da-fA-F]+|o[0-7]+)$/;
const NUMBER_WITH_COMMA = /^[-+]?\d[\d.' ]*,[\d.,]*\d(e[-+]?\d+)?$/i;

/** The words of YAML 1.2's core schema. `no` and `on` are not among them. */
const WORDS =
  /^(?:(~|null|Null|NULL|)|(true|True|TRUE)|(false|False|FALSE)|\.(nan|NaN|NAN)|[-+]?\.(?:inf|Inf|INF))$/;

/** Turns the minus sign and the dash, which word processors put in, into `-`. */
export function plainMinus(text: string): string {
  return text.replace(/[\u2212\u2013]/g, '-');
}

/** The value of an unquoted YAML scalar. */
export function plainValue(typed: string, where: string): unknown {
  // YAML leaves a no-break space in place; `trim` does not.
  const text = plainMinus(typed.trim());
  if (DECIMAL.test(text) || HEX_OR_OCTAL.test(text)) {
    const value = Number(text.replaceAll('_', ''));
    if (Number.isFinite(value)) return value;
    throw invalidFile(where, `${typed} is too large for a number. Write .inf, or quote it.`);
  }
  const word = WORDS.exec(text);
  if (word) {
    const [, nothing, yes, no, nan] = word;
    if (nothing !== undefined) return null;
    if (yes || no) return Boolean(yes);
    return nan ? NaN : text.startsWith('-') ? -Infinity : Infinity;
  }
  checkText(text, where);
  return typed;
}

/** The value of what stands unquoted in JSON, where Python also writes `NaN` and `Infinity`. */
export function jsonValue(typed: string, where: string): unknown {
  const value = /^(NaN|-?Infinity)$/.test(typed) ? Number(typed) : plainValue(typed, where);
  if (typeof value !== 'string') return value;
  throw invalidFile(
    where,
    `${quote(typed)} is no JSON value. Put text in double quotes and commas between values, and take out comments.`,
  );
}

/** Refuses text that was surely meant as something else. */
function checkText(text: string, where: string): void {
  if (NUMBER_WITH_COMMA.test(text)) {
    const advice = /^[^,.]*,(\d{1,2}|\d{4,})$/.test(text)
      ? `Write ${text.replace(',', '.')}`
      : 'Write a number with a decimal point and no commas, or a list in [ ]';
    throw invalidFile(where, `${text} has a comma in it. ${advice}, or quote it if it is text.`);
  }
  if (text.endsWith(',') && (DECIMAL.test(text.slice(0, -1)) || WORDS.test(text.slice(0, -1)))) {
    throw invalidFile(where, `there is a comma at the end of ${quote(text)}. Remove the comma.`);
  }
  checkQuotes(text, where);
}
