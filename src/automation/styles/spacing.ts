// Values between two ends. Both spacings use only operations that every machine rounds alike,
// which `Math.pow`, `Math.exp` and `Math.log` are not.
import { invalidSweep } from '../sweep-syntax';

/** Digits carried beyond those of the ends: far more than a double holds. */
const GUARD_DIGITS = 30;

/**
 * The point `index` of `intervals` equal ones. It is worked out in decimal, as the ends were typed,
 * so that 0.1 to 0.4 passes through 0.3 and not 0.30000000000000004.
 */
export function evenSpacing(
  from: number,
  to: number,
  intervals: number,
): (index: number) => number {
  const ends = [from, to].map(toDecimal);
  const exponent = Math.min(...ends.map((end) => end.exponent)) - GUARD_DIGITS;
  const [start, end] = ends.map((end) => end.digits * 10n ** BigInt(end.exponent - exponent));
  return (index) =>
    Number(`${start + ((end - start) * BigInt(index)) / BigInt(intervals)}e${exponent}`);
}

function toDecimal(value: number): { digits: bigint; exponent: number } {
  const [mantissa, power] = value.toExponential().split('e');
  const [whole, fraction = ''] = mantissa.split('.');
  return { digits: BigInt(whole + fraction), exponent: Number(power) - fraction.length };
}

/** The point at `fraction` of the way on a logarithmic scale, by halving with geometric means. */
export function logBetween(from: number, to: number, fraction: number): number {
  let [start, end, rest] = [from, to, fraction];
  while (rest > 0) {
    const middle = Math.sqrt(start) * Math.sqrt(end);
    if (middle === start || middle === end) break;
    rest *= 2;
    if (rest < 1) end = middle;
    else [start, rest] = [middle, rest - 1];
  }
  return start;
}

export function checkLogEnds(ends: number[], owner: string, where: string): void {
  if (ends.every((end) => end > 0)) return;
  throw invalidSweep(where, `${owner} is on a log scale, so both of its ends must be above 0.`);
}
