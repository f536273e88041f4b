import { axisRange, positionOf } from '../axis';
import type { Chart, Series } from './chart';

/** A slice of the x axis keeps its first row, its two extremes and its last row. */
export const ROWS_PER_SLICE = 4;

/** The least and the greatest position of the values that an axis can show. */
export function extentOf(columns: Iterable<Float64Array>, log: boolean): [number, number] {
  let low = Infinity;
  let high = -Infinity;
  for (const values of new Set(columns)) {
    for (let row = 0; row < values.length; row++) {
      const value = values[row];
      if (!Number.isFinite(value) || (log && value <= 0)) continue;
      if (value < low) low = value;
      if (value > high) high = value;
    }
  }
  return low <= high ? [positionOf(low, log), positionOf(high, log)] : [NaN, NaN];
}

/** The ends of the time axis that all panels share. Points get a margin, so as to show whole. */
export function timeRange({ panels, logX }: Chart): [number, number] {
  const series = panels.flatMap((panel) => panel.series);
  const margin = series.some(({ shape }) => shape === 'points') ? 0.015 : 0;
  return axisRange(
    ...extentOf(
      series.map(({ x }) => x),
      logX,
    ),
    margin,
    logX,
  );
}

/**
 * The series with x rising, and with each line cut down to four rows per slice of the x axis. With
 * slices no wider than a pixel that draws the same picture, peaks and all: the method is known as
 * M4. Series that shared `x` still do.
 */
export function thin(
  series: readonly Series[],
  slices: number,
  { logX, logY }: { logX: boolean; logY: boolean },
): Series[] {
  const layouts = new Map<Float64Array, Layout>();
  return series.map((one) => {
    let layout = layouts.get(one.x);
    if (!layout) {
      layout = layOut(one.x, one.shape === 'points' ? Infinity : slices, logX);
      layouts.set(one.x, layout);
    }
    const kept = (y: Float64Array): Float64Array => valuesIn(layout, y, logY);
    const band = one.band && { lower: kept(one.band.lower), upper: kept(one.band.upper) };
    return { ...one, x: layout.x, y: kept(one.y), band };
  });
}

interface Layout {
  /** The rows that the axis can show, by rising x. */
  rows: Uint32Array;
  /** Where each slice ends in `rows`. */
  ends: number[];
  x: Float64Array;
}

function layOut(x: Float64Array, slices: number, log: boolean): Layout {
  const rows = risingRows(x, log);
  const ends = sliceEnds(rows.length, (i) => positionOf(x[rows[i]], log), slices);
  const kept: number[] = [];
  let start = 0;
  for (const end of ends) {
    const count = Math.min(end - start, ROWS_PER_SLICE);
    const stride = count > 1 ? (end - start - 1) / (count - 1) : 0;
    for (let i = 0; i < count; i++) kept.push(x[rows[start + Math.round(i * stride)]]);
    start = end;
  }
  return { rows, ends, x: Float64Array.from(kept) };
}

function risingRows(x: Float64Array, log: boolean): Uint32Array {
  const rows = new Uint32Array(x.length);
  let count = 0;
  let rising = true;
  for (let row = 0; row < x.length; row++) {
    if (Number.isNaN(positionOf(x[row], log))) continue;
    if (count > 0 && x[row] < x[rows[count - 1]]) rising = false;
    rows[count++] = row;
  }
  const shown = rows.subarray(0, count);
  return rising ? shown : shown.sort((a, b) => x[a] - x[b] || a - b);
}

function sliceEnds(count: number, position: (i: number) => number, slices: number): number[] {
  if (count <= slices * ROWS_PER_SLICE) return Array.from({ length: count }, (_, i) => i + 1);
  const low = position(0);
  const width = (position(count - 1) - low) / slices || 1;
  const ends: number[] = [];
  let current = 0;
  for (let i = 1; i < count; i++) {
    const slice = Math.min(Math.floor((position(i) - low) / width), slices - 1);
    if (slice > current) ends.push(i);
    current = slice;
  }
  return [...ends, count];
}

function valuesIn({ rows, ends, x }: Layout, y: Float64Array, log: boolean): Float64Array {
  const kept = new Float64Array(x.length);
  let next = 0;
  let start = 0;
  for (const end of ends) {
    if (end - start <= ROWS_PER_SLICE) {
      for (let i = start; i < end; i++) kept[next++] = y[rows[i]];
    } else {
      kept.set(
        [y[rows[start]], ...extremes(y, rows.subarray(start, end), log), y[rows[end - 1]]],
        next,
      );
      next += ROWS_PER_SLICE;
    }
    start = end;
  }
  return kept;
}

/** The least and the greatest value of some rows, in the order in which they come. */
function extremes(y: Float64Array, rows: Uint32Array, log: boolean): [number, number] {
  let low = Infinity;
  let high = -Infinity;
  let highIsLast = true;
  for (let i = 0; i < rows.length; i++) {
    const value = y[rows[i]];
    if (!Number.isFinite(value) || (log && value <= 0)) continue;
    if (value < low) {
      low = value;
      highIsLast = false;
    }
    if (value > high) {
      high = value;
      highIsLast = true;
    }
  }
  if (low > high) return [NaN, NaN];
  return highIsLast ? [low, high] : [high, low];
}
