import type * as Levenshtein from 'fastest-levenshtein';
import { quote } from './show';

const MOST_LISTED = 8;

/** A right name that lacks its prefix ranks just behind a name with one slip. */
const MISSING_PREFIX = 1.5;

export function editsBetween(wanted: string, candidate: string): number {
  if (candidate.endsWith(`.${wanted}`)) return MISSING_PREFIX;
  const { distance } = require('fastest-levenshtein') as typeof Levenshtein;
  const edits = distance(wanted, candidate);
  // Two swapped letters are one slip.
  const letters = (text: string): string => [...text].sort().join('');
  return edits === 2 && letters(wanted) === letters(candidate) ? 1 : edits;
}

/** The known name closest to a mistaken one, if any is close enough to be what was meant. */
export function nearest(name: string, known: Iterable<string>): string | undefined {
  const wanted = name.toLowerCase();
  let best: string | undefined;
  let bestDistance = Math.min(wanted.length, Math.max(2, Math.floor(wanted.length / 3)) + 1);
  for (const candidate of known) {
    const edits = editsBetween(wanted, candidate.toLowerCase());
    if (edits < bestDistance || (edits === MISSING_PREFIX && best === undefined)) {
      best = candidate;
      bestDistance = edits;
    }
  }
  return best;
}

/**
 * The sentence that ends an error about an unknown name, with its leading space: the nearest known
 * name, or else the first few of them. Empty when none is known.
 */
export function didYouMean(name: string, known: Iterable<string>): string {
  const names = [...new Set(known)];
  const suggestion = nearest(name, names);
  if (suggestion !== undefined) return ` Did you mean ${quote(suggestion)}?`;
  if (names.length === 0) return '';
  const rest = names.length > MOST_LISTED ? ` and ${names.length - MOST_LISTED} more` : '';
  return ` Known names: ${names.slice(0, MOST_LISTED).map(quote).join(', ')}${rest}.`;
}

/**
 * Whether one name is surely a slip for another, as a warning needs it. Siblings are not: `kp` and
 * `ki`, `gain1` and `gain2`, `sizeX` and `sizeY`.
 */
export function isOneSlipFrom(name: string, right: string): boolean {
  if (Math.abs(name.length - right.length) > 3) return false;
  const [a, b] = [name, right].map((each) => each.toLowerCase().replace(/[-_ ]/g, ''));
  if (a === b) return true;
  const stem = (each: string): string =>
    each.replace(/\d+/g, '').replace(/(?<=.)(?:\p{Lu}|[_.].{1,2})$/u, '');
  const [own, other] = [stem(name), stem(right)];
  return own !== other && Math.max(own.length, other.length) >= 4 && editsBetween(a, b) === 1;
}
