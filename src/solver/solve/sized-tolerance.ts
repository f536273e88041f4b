import type { Tolerance } from '../../numerics/problem';
import type { FlatVariable } from '../flat-model';

/** The same absolute tolerance for every element, but for the variables that have their own. */
export function evenAtol(
  variables: readonly FlatVariable[],
  size: number,
  atol: number,
): Float64Array {
  const each = new Float64Array(size).fill(atol);
  for (const { start, length, atol: own } of variables) {
    if (own !== undefined) each.fill(own, start, start + length);
  }
  return each;
}

/**
 * An absolute tolerance of `unit` times each variable's size, where that is below 1. The size is
 * its largest magnitude in `y`. One that is 0 there takes the smallest size of the others.
 */
export function sizedTolerance(
  variables: readonly FlatVariable[],
  y: Float64Array,
  rtol: number,
  unit: number,
): Tolerance {
  const loosest = evenAtol(variables, y.length, unit);
  const atol = loosest.slice();
  const unsized: number[] = [];
  let smallest = 1;
  for (const { start, length, atol: own } of variables) {
    let size = 0;
    for (let i = start; i < start + length; i++) size = Math.max(size, Math.abs(y[i]));
    if (size > 0 && size < smallest) smallest = size;
    if (own !== undefined) continue;
    for (let i = start; i < start + length; i++) {
      if (size === 0) unsized.push(i);
      else if (size < 1) atol[i] *= size;
    }
  }
  for (const i of unsized) atol[i] *= smallest;
  return { rtol, atol, sizing: { unit, loosest, unsized } };
}

/** The same with every absolute tolerance times `factor`. */
export function tightened({ rtol, atol, sizing }: Tolerance, factor: number): Tolerance {
  const times = (values: Float64Array): Float64Array => values.map((value) => factor * value);
  return {
    rtol,
    atol: times(atol),
    sizing: sizing && { ...sizing, unit: factor * sizing.unit, loosest: times(sizing.loosest) },
  };
}
