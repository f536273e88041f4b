import { Breakdown } from '../breakdown';
import { Jacobian } from '../linear/jacobian/jacobian';
import { jitter, type System } from '../linear/jacobian/neighbourhood';
import type { Matrix } from '../linear/pattern';
import { firstNotFinite } from '../problem';

const SCATTERED_POINTS = 4;

/** The rates of a system at states well apart. */
export interface Samples {
  /** 1 for each element that moves. The others were left as they are. */
  readonly moving: Uint8Array;
  /** How each rate changes as each element in turn is shifted far. */
  readonly changes: Matrix;
  /** All rates, at a few states that differ in every element. */
  readonly scattered: readonly Float64Array[];
  /** The largest size of each rate in all of these. */
  readonly magnitudes: Float64Array;
}

export function sampleRates(system: System, y: Float64Array): Samples {
  const jacobian = new Jacobian(system);
  const { moving } = jacobian.neighbourhood;
  const { bounds, atol } = system;
  const rates = (state: Float64Array): Float64Array => {
    const out = new Float64Array(y.length);
    system.f(state, out);
    return out;
  };
  jacobian.neighbourhood.wake(y, rates(y));

  // Towards zero without reaching it, which keeps amounts positive and fractions below 1.
  let draws = 0;
  const scatter = (from: Float64Array): Float64Array =>
    from.map((value, j) => {
      if (moving[j] === 0) return value;
      const [min, max] = bounds ? [bounds.min[j], bounds.max[j]] : [-Infinity, Infinity];
      const start = Math.abs(value) > atol[j] ? value : Math.min(0.1, 1e11 * atol[j] || 0.1);
      const factor = 0.1 + 0.8 * jitter(draws++);
      if (start * factor > min && start * factor < max) return start * factor;
      const room = Math.min(Math.abs(start), max - min) * (1 - factor);
      return value - min < max - value ? value + room : value - room;
    });
  // Where the model has no value that far away, it is sampled as near as it must be.
  const centre =
    [scatter(y), jacobian.neighbourhood.nearby(y, 0)].find(
      (state) => firstNotFinite(rates(state)) < 0,
    ) ?? y;
  const value = rates(centre);
  const shifted = scatter(centre);

  centre.forEach((element, j) => (jacobian.leastShifts[j] = 1e-6 * Math.abs(element) + atol[j]));
  jacobian.doubts = Infinity;
  const layout = jacobian.update(centre, value);
  if (!layout) throw new Breakdown({ kind: 'matrix too large' });
  layout.differences.take(centre, value, shifted);
  layout.differences.takeLongRows(centre, value, shifted);

  const { starts, columns, values } = layout.matrix;
  const scattered = [value];
  for (let k = 1; k < SCATTERED_POINTS; k++) {
    const sample = rates(scatter(y));
    if (firstNotFinite(sample) < 0) scattered.push(sample);
  }
  const magnitudes = y.map((_, i) => {
    let largest = Math.max(...scattered.map((sample) => Math.abs(sample[i])));
    for (let k = starts[i]; k < starts[i + 1]; k++) {
      values[k] *= shifted[columns[k]] - centre[columns[k]];
      largest = Math.max(largest, Math.abs(values[k]));
    }
    return largest;
  });
  return { moving, changes: layout.matrix, scattered, magnitudes };
}
