/** Fewer values are more likely a profile that was typed in, and meant as it is. */
const LEAST_VALUES = 10;
/** A stretch without values is a gap if it is this many times as long as those beside it. */
const GAP = { inside: 50, outside: 2 };
/** The part of a run that a gap may take. Steps are often listed only where they change. */
const HARMLESS = { smooth: 0.05, stepwise: 0.5 };

/** The first stretch between `low` and `high` for which a series has to make up much, if any. */
export function findGap(
  times: Float64Array,
  values: Float64Array,
  stepwise: boolean,
  [low, high]: readonly number[],
): [from: number, to: number] | undefined {
  const last = times.length - 1;
  if (times.length < LEAST_VALUES) return undefined;
  const harmless = (high - low) * (stepwise ? HARMLESS.stepwise : HARMLESS.smooth);
  const width = (i: number): number => times[i + 1] - times[i] || 0;
  for (let i = -1; i <= last; i++) {
    const outside = i < 0 || i === last;
    if (outside ? values[Math.max(i, 0)] === 0 : stepwise || values[i] === values[i + 1]) continue;
    const from = i < 0 ? low : Math.max(times[i], low);
    const to = i === last ? high : Math.min(times[i + 1], high);
    const usual = Math.max(width(i - 1), width(i + 1)) * (outside ? GAP.outside : GAP.inside);
    if (to - from > Math.max(harmless, usual)) return [from, to];
  }
  return undefined;
}
