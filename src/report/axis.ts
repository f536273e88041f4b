// Pages run these functions too, so that a page and a picture have the same axes.

/** A mark on an axis. */
export interface Tick {
  /** Its position: see `positionOf`. */
  at: number;
  label: string;
}

/** Where a value lies along an axis: itself, or its logarithm. `NaN` if the axis cannot show it. */
export function positionOf(value: number, log: boolean): number {
  const position = log ? Math.log10(value) : value;
  return Number.isFinite(position) ? position : NaN;
}

/** The ends of an axis that holds `low` to `high`, with a share of their distance as a margin. */
export function axisRange(
  low: number,
  high: number,
  margin: number,
  log: boolean,
): [number, number] {
  if (!(low <= high)) return [0, 1];
  const size = Math.max(Math.abs(low), Math.abs(high), log ? 1 : 0);
  if (size < 1e-290) return [-1, 1];
  // Differences in the last digits are rounding noise, and no ticks could be told apart there.
  const flat = high - low <= size * 1e-13;
  const room = flat ? (log ? 1 : size / 10) : high * margin - low * margin;
  // The distance between the ends must itself be a finite number.
  const limit = Number.MAX_VALUE / 2;
  return [
    Math.max(Math.min(low - room, limit / 2), -limit),
    Math.min(Math.max(high + room, -limit / 2), limit),
  ];
}

/** At most about `count` ticks at round values between two positions. */
export function ticksBetween(low: number, high: number, count: number, log: boolean): Tick[] {
  if (!log) return linearTicks(low, high, count);
  if (high - low < 1) {
    const ticks = linearTicks(10 ** low, 10 ** high, count);
    return ticks.map(({ at, label }) => ({ at: Math.log10(at), label }));
  }
  const digits = (high - low) * 3 <= count + 1 ? [1, 2, 5] : [1];
  const stride = Math.max(1, roundStep((high - low) / count));
  const plain = low > -4 && high < 6;
  const ticks: Tick[] = [];
  for (let power = Math.floor(low / stride) * stride; power <= high; power += stride) {
    for (const digit of digits) {
      const at = power + Math.log10(digit);
      const label = `${digit}e${power}`;
      if (at < low || at > high) continue;
      ticks.push({ at, label: plain || power === 0 ? String(Number(label)) : label });
    }
  }
  return ticks;
}

/** A value as a person reads it off: six digits, and no trailing zeros. */
export function shortNumber(value: number, digits = 6): string {
  if (!Number.isFinite(value)) return String(value);
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  if (size === 0 || (size >= 1e-4 && size < 1e7)) return String(rounded);
  return rounded.toExponential().replace('e+', 'e');
}

/** The fewest digits, from two on, that leave each value near itself and clear of its neighbours. */
export function digitsToTell(values: readonly number[]): number {
  const sorted = [...new Set(values)].filter(Number.isFinite).sort((a, b) => a - b);
  if (sorted.length < 2) return 6;
  const isClear = (digits: number): boolean =>
    sorted.every((value, i) => {
      const gap = Math.min(
        value - (sorted[i - 1] ?? -Infinity),
        (sorted[i + 1] ?? Infinity) - value,
      );
      return Math.abs(Number(value.toPrecision(digits)) - value) <= gap / 20;
    });
  let digits = 2;
  while (digits < 17 && !isClear(digits)) digits++;
  return digits;
}

function linearTicks(low: number, high: number, count: number): Tick[] {
  const step = roundStep((high - low) / count);
  const size = Math.max(Math.abs(low), Math.abs(high));
  const decimals = Math.max(0, -Math.floor(Math.log10(step) + 1e-9));
  const ticks: Tick[] = [];
  const first = Math.ceil(low / step - 1e-9);
  for (let i = 0; i <= count && (first + i) * step <= high + step * 1e-9; i++) {
    const at = Number(((first + i) * step).toPrecision(15));
    if (size >= 1e-3 && size < 1e7) ticks.push({ at, label: at.toFixed(decimals) });
    else ticks.push({ at, label: at === 0 ? '0' : at.toExponential().replace('e+', 'e') });
  }
  return ticks;
}

/** The least of 1, 2 or 5 times a power of ten that is no less than `least`. */
export function roundStep(least: number): number {
  const power = Math.floor(Math.log10(least));
  const steps = [1, 2, 5, 10].map((digit) => Number(`${digit}e${power}`));
  return steps.find((step) => step >= least * (1 - 1e-9)) ?? least;
}
