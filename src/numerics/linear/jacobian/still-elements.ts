import type { Layout } from './jacobian';
import type { System } from './neighbourhood';

/**
 * Marks in `still` each element whose rate is zero and depends on nothing, and takes it out of the
 * matrix. No pivoting can then mix rounding into it, so it stays exactly as it is.
 */
export function isolateStillElements(
  { matrix }: Layout,
  { bounds, algebraic }: System,
  y: Float64Array,
  value: Float64Array,
  still: Uint8Array,
): void {
  const { starts, columns, values } = matrix;
  let any = false;
  for (let i = 0; i < y.length; i++) {
    still[i] = 0;
    if (value[i] !== 0) continue;
    // A rate that a bound holds at zero jumps as the element leaves it, which is no derivative.
    const pinned = bounds !== undefined && (y[i] <= bounds.min[i] || y[i] >= bounds.max[i]);
    let empty = true;
    for (let k = starts[i]; k < starts[i + 1] && empty; k++) {
      empty = values[k] === 0 || (pinned && columns[k] === i);
    }
    still[i] = +empty;
    any ||= empty;
  }
  if (!any) return;
  for (const i of algebraic ?? []) still[i] = 0;
  for (let k = 0; k < values.length; k++) if (still[columns[k]] === 1) values[k] = 0;
}
