import type * as Levenshtein from 'fastest-levenshtein';
import { quote } from './show';

const MOST_LISTED = 8;

/** The known name closest to a mistaken one, if any is close enough to be what was meant. */
export function nearest(name: string, known: Iterable<string>): string | undefined {
  const { distance } = require('fastest-levenshtein') as typeof Levenshtein;
  const wanted = name.toLowerCase();
  let best: string | undefined;
  // Two edits are always allowed, since two swapped letters count as two.
  let bestDistance = Math.min(wanted.length, Math.max(2, Math.floor(wanted.length / 3)) + 1);
  for (const candidate of known) {
    const lower = candidate.toLowerCase();
    // A right name that lacks its prefix ranks just behind a name with one slip.
    const edits = lower.endsWith(`.${wanted}`) ? 1.5 : distance(wanted, lower);
    if (edits < bestDistance || (edits === 1.5 && best === undefined)) {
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
