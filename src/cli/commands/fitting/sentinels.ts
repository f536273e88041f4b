/** What instruments and archives write for "no value": nines, and the ends of their number types. */
function looksLikeCode(value: number): boolean {
  return (
    Math.abs(value) >= 1e30 ||
    /^(-9+|99+)(\.9+)?$|^(-999\.25|-?3276[78]|65535|-?214748364[78])$/.test(String(value))
  );
}

/** The row of a value such as -9999 that lies far outside the rest of its column, or else -1. */
export function findSentinel(values: Float64Array): number {
  const rest = values.filter((value) => !Number.isNaN(value) && !looksLikeCode(value));
  if (rest.length < 2) return -1;
  const low = rest.reduce((a, b) => Math.min(a, b));
  const high = rest.reduce((a, b) => Math.max(a, b));
  const span = high - low;
  // A column may well fall from 99 to nearly nothing, so a positive value must be further out.
  const isFar = (value: number): boolean =>
    value < 0 ? low >= 0 || value < 2 * low - span : value > 5 * (Math.abs(high) + span);
  return values.findIndex((value) => looksLikeCode(value) && isFar(value));
}
