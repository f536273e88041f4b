import type { Bandwidth } from '../problem';

/** Where a matrix may be other than zero: row i has the `columns` from `starts[i]` to `starts[i + 1]`. */
export interface Pattern {
  readonly starts: Int32Array;
  readonly columns: Int32Array;
}

/** A pattern turned on its side, with the index that each entry had before. */
export interface Transposed extends Pattern {
  readonly entries: Int32Array;
}

/** A square matrix, whose pattern has the whole diagonal. */
export interface Matrix extends Pattern {
  readonly values: Float64Array;
}

export function rowCount({ starts }: Pattern): number {
  return starts.length - 1;
}

export function rowOf({ starts, columns }: Pattern, row: number): Int32Array {
  return columns.subarray(starts[row], starts[row + 1]);
}

/** The pattern of the columns that `fill` adds to each row. One that is added twice counts once. */
export function buildPattern(
  size: number,
  fill: (row: number, add: (column: number) => void) => void,
): Pattern {
  const starts = new Int32Array(size + 1);
  const lastRow = new Int32Array(size).fill(-1);
  let columns = new Int32Array(4 * size);
  let count = 0;
  let row = 0;
  const add = (column: number): void => {
    if (lastRow[column] === row) return;
    lastRow[column] = row;
    if (count === columns.length) {
      const filled = columns;
      columns = new Int32Array(2 * count);
      columns.set(filled);
    }
    columns[count++] = column;
  };
  for (; row < size; row++) {
    fill(row, add);
    starts[row + 1] = count;
  }
  return { starts, columns: columns.slice(0, count) };
}

export function bandPattern(size: number, [lower, upper]: Bandwidth = [size, size]): Pattern {
  return buildPattern(size, (i, add) => {
    for (let j = Math.max(0, i - lower); j <= Math.min(size - 1, i + upper); j++) add(j);
  });
}

/** The diagonal, and the entries of all these patterns. */
export function union(size: number, ...patterns: Pattern[]): Pattern {
  return buildPattern(size, (i, add) => {
    add(i);
    for (const { starts, columns } of patterns) {
      for (let k = starts[i]; k < starts[i + 1]; k++) add(columns[k]);
    }
  });
}

export function transpose(pattern: Pattern, width = rowCount(pattern)): Transposed {
  const { starts: rowStarts, columns } = pattern;
  const starts = new Int32Array(width + 1);
  for (let k = 0; k < columns.length; k++) starts[columns[k] + 1]++;
  for (let j = 0; j < width; j++) starts[j + 1] += starts[j];
  const next = starts.slice();
  const rows = new Int32Array(columns.length);
  const entries = new Int32Array(columns.length);
  for (let i = 0; i < rowStarts.length - 1; i++) {
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
      const at = next[columns[k]]++;
      rows[at] = i;
      entries[at] = k;
    }
  }
  return { starts, columns: rows, entries };
}

export function bandwidthOf({ starts, columns }: Pattern): Bandwidth {
  let lower = 0;
  let upper = 0;
  for (let i = 0; i < starts.length - 1; i++) {
    for (let k = starts[i]; k < starts[i + 1]; k++) {
      lower = Math.max(lower, i - columns[k]);
      upper = Math.max(upper, columns[k] - i);
    }
  }
  return [lower, upper];
}
