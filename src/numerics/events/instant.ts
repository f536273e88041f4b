/**
 * How far another time may lie from `t` and still be the same instant. Beside the rounding of one
 * sum or product, it allows for times that were added up step by step since the run's `origin`.
 */
export function roundingAt(t: number, origin: number): number {
  return Number.EPSILON * (4 * (Math.abs(t) + Math.abs(origin)) + 128 * Math.abs(t - origin));
}
