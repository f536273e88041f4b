import type { System } from '../linear/jacobian/neighbourhood';

/** Each piece of the way covers a third of what is left, as a pole may lie very near the root. */
const PIECES = 70;
/** A rate that grows by this factor at each of so many halvings has no limit. */
const GROWTH = 1.1;
const HALVINGS = 20;

interface Point {
  readonly part: number;
  readonly rates: Float64Array;
}

/**
 * Whether a rate changes sign through infinity on the way between two states, as x / (K + x) does at
 * -K. Newton's method can jump over such a pole, to a root that the model could never come near.
 */
export function hasPoleBetween(f: System['f'], from: Float64Array, to: Float64Array): boolean {
  const at = (part: number): Point => {
    const rates = new Float64Array(from.length);
    f(
      from.map((value, i) => value + part * (to[i] - value)),
      rates,
    );
    return { part, rates };
  };
  const search = (low: Point, high: Point, suspects: number[], halvings: number): boolean => {
    const crossing = suspects.filter((i) => low.rates[i] * high.rates[i] < 0);
    if (crossing.length === 0) return false;
    if (halvings === HALVINGS) return true;
    const middle = at((low.part + high.part) / 2);
    const growing = crossing.filter((i) => {
      const rate = middle.rates[i];
      return Math.max(rate / low.rates[i], rate / high.rates[i]) > GROWTH;
    });
    return (
      search(low, middle, growing, halvings + 1) || search(middle, high, growing, halvings + 1)
    );
  };

  const all = [...from.keys()];
  for (let piece = 1, low = at(0); piece <= PIECES; piece++) {
    const high = at(1 - (2 / 3) ** piece);
    if (search(low, high, all, 0)) return true;
    low = high;
  }
  return false;
}
