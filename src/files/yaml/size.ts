// What a text would cost the `yaml` package, counted without keeping anything.
import type * as Yaml from 'yaml';
import { freeHeap, HeapBudget } from '../heap';
import { LIMITS, tooManyValues } from '../limits';

/**
 * The heap that the package holds at its peak for each sign, in bytes, as measured with yaml 2.9 on
 * Node 20. Any other lexeme, such as a space, takes `BYTES_OF_OTHERS`.
 */
const BYTES_OF_SIGN = new Map(
  Object.entries({
    ':': 340,
    '-': 310,
    '?': 700,
    ',': 600,
    '[': 1200,
    '{': 600,
    '#': 180,
    '&': 200,
    '!': 200,
  }),
);
const BYTES_OF_OTHERS = 90;
const BYTES_OF_SCALAR = 300;
const BYTES_OF_BLOCK = 450;
/** Text in double quotes is joined letter by letter once it is this long, and any other by lines. */
const LONG_QUOTE = 12;
const BYTES_PER_LETTER = 32;
const BYTES_PER_LINE = 120;
const MOST_BYTES_PER_CHARACTER = 1500;
/** Shorter texts, such as a value on the command line, need no look at the heap. */
const SHORT_TEXT = 10_000;

/** Refuses a text with too many values, or for which the heap is too small, before it is parsed. */
export function checkSize(text: string, file: string, { CST, Lexer }: typeof Yaml): void {
  if (text.length < SHORT_TEXT) return;
  if (text.length <= LIMITS.yamlValues && text.length * MOST_BYTES_PER_CHARACTER < freeHeap())
    return;
  const budget = new HeapBudget(
    file,
    'Write it as JSON, or as YAML with no anchors, tags, single quotes or text over several lines, which takes less than half as much',
  );
  budget.check(bytesOfPlainEntries(text));
  // The counts are lower bounds: the exact ones are taken when the tree is built.
  let [values, collections, entries, commas, bytes] = [0, 0, 0, 0, 0];
  let [lastSign, afterSign, inScalar] = ['', false, false];
  for (const lexeme of new Lexer().lex(text)) {
    const first: string = inScalar ? '' : lexeme[0];
    inScalar = first === CST.SCALAR;
    if (inScalar) continue;
    if (first === '' || first === '"' || first === "'" || first === '*') {
      values++;
      bytes += bytesOfScalar(lexeme, first === '"');
      afterSign = false;
    } else {
      if (first === '[' || first === '{') collections++;
      else if (first === ',') commas++;
      else if (first === ':' || first === '-' || first === '?') entries++;
      // The scalar before a colon was a key.
      if (first === ':') values--;
      bytes +=
        (BYTES_OF_SIGN.get(first) ?? BYTES_OF_OTHERS) + surcharge(lastSign, first, afterSign);
      if (first !== ' ') [lastSign, afterSign] = [first, true];
    }
    // The last scalar may yet prove to be a key.
    const most = Math.max(values - 1, collections, entries / 4, commas / 2);
    if (most > LIMITS.yamlValues) throw tooManyValues(file);
    budget.check(bytes);
  }
  if (values > LIMITS.yamlValues) throw tooManyValues(file);
}

/**
 * What the lines of `key: value` alone cost, which is known many times sooner than by the lexer.
 * Below a quote or a block of text, such a line may be only text.
 */
function bytesOfPlainEntries(text: string): number {
  const top = text.slice(0, /["'|>]/.exec(text)?.index);
  const entry = /^ *\w[\w.-]*: +[\w.+*-]/gm;
  let count = 0;
  while (entry.test(top)) count++;
  return count * (2 * BYTES_OF_SCALAR + BYTES_OF_SIGN.get(':')! + 2 * BYTES_OF_OTHERS);
}

function bytesOfScalar(source: string, isDoubleQuoted: boolean): number {
  let bytes = BYTES_OF_SCALAR;
  if (isDoubleQuoted) return bytes + BYTES_PER_LETTER * Math.max(0, source.length - LONG_QUOTE);
  for (let at = 0; (at = source.indexOf('\n', at) + 1) > 0;) bytes += BYTES_PER_LINE;
  return bytes;
}

/** What a sign costs more, or less, for the one before it. `isNext` if no scalar is between them. */
function surcharge(before: string, sign: string, isNext: boolean): number {
  // A list or a mapping without brackets opens on the next line, or right after a dash.
  if (sign === '\n') return isNext && (before === ':' || before === '-') ? BYTES_OF_BLOCK : 0;
  if (before === '-' && (sign === ':' || sign === '-')) return BYTES_OF_BLOCK;
  // The first item is counted with its bracket, and a pair with its comma.
  if (before === '[' && sign === ']' && isNext) return -700;
  if (before === ',' && sign === ':') return -480;
  return before === ',' && sign === ' ' ? 120 : 0;
}
