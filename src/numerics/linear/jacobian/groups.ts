import { type Pattern, rowCount, transpose, type Transposed } from '../pattern';

/** A row is long from this many entries on, if it also has an eighth of all columns. */
const LONG_ROW = 40;
const MOST_LONG_ROWS = 16;

/** The columns of a pattern, in groups that one evaluation can shift together. */
export interface Groups {
  readonly members: readonly (readonly number[])[];
  readonly byColumn: Transposed;
  /** The few rows that would allow no grouping, and so may have several entries in a group. */
  readonly longRows: readonly number[];
}

/**
 * Groups columns that share no row: A. R. Curtis, M. J. D. Powell and J. K. Reid, "On the
 * estimation of sparse Jacobian matrices", IMA Journal of Applied Mathematics 13 (1974).
 *
 * @param width The number of columns, if the pattern is not square.
 */
export function groupColumns(pattern: Pattern, width?: number): Groups {
  const byColumn = transpose(pattern, width);
  const { starts, columns: rows } = byColumn;
  const longRows = findLongRows(pattern, rowCount(byColumn));
  const counts = new Int32Array(rowCount(pattern)).fill(-1);
  for (const row of longRows) counts[row] = 0;
  // The diagonal of a long row is worth an evaluation of its own.
  const alone = width === undefined ? longRows : [];
  const members = alone.map((column) => [column]);

  let left: number[] = [];
  for (let j = 0; j < starts.length - 1; j++) {
    if (starts[j + 1] > starts[j] && !alone.includes(j)) left.push(j);
  }
  // Each pass hands out 32 groups, with a bit in each row for those that it has met.
  const met = new Int32Array(counts.length);
  while (left.length > 0) {
    const first = members.length;
    const unplaced: number[] = [];
    met.fill(0);
    for (const j of left) {
      let taken = 0;
      for (let k = starts[j]; k < starts[j + 1] && taken !== -1; k++) taken |= met[rows[k]];
      if (taken === -1) {
        unplaced.push(j);
        continue;
      }
      const bit = ~taken & (taken + 1);
      (members[first + 31 - Math.clz32(bit)] ??= []).push(j);
      for (let k = starts[j]; k < starts[j + 1]; k++) met[rows[k]] |= bit & counts[rows[k]];
    }
    left = unplaced;
  }
  return { members, byColumn, longRows };
}

function findLongRows({ starts }: Pattern, width: number): number[] {
  const least = Math.max(LONG_ROW, width / 8);
  const rows: number[] = [];
  for (let i = 0; i < starts.length - 1; i++) if (starts[i + 1] - starts[i] >= least) rows.push(i);
  return rows.length <= MOST_LONG_ROWS ? rows : [];
}
