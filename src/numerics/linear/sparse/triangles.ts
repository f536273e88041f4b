import type { FrontalMatrix } from './frontal-matrix';
import { subtractProducts } from './kernels';

/** `list`, or a longer copy of it if it has no room for `length` numbers. */
export function withRoom<T extends Float64Array | Int32Array>(list: T, length: number): T {
  if (length <= list.length) return list;
  const longer = new (list.constructor as new (length: number) => T)(Math.ceil(1.25 * length));
  longer.set(list);
  return longer;
}

/** The factors L and U, front by front: the pivots' rows in full, and then their columns below. */
export class Triangles {
  /** For each front, its number of pivots, and where its indices and its entries start. */
  readonly pivots: Int32Array;
  readonly indexStarts: Int32Array;
  private readonly entryStarts: Int32Array;
  rows: Int32Array;
  columns: Int32Array;
  private entries: Float64Array;
  /** The solution of L, in the order of the pivots. */
  private readonly halfway: Float64Array;
  private readonly part: Float64Array;

  constructor(size: number, fronts: number, indices: number, entries: number) {
    this.pivots = new Int32Array(fronts);
    this.indexStarts = new Int32Array(fronts + 1);
    this.entryStarts = new Int32Array(fronts + 1);
    this.rows = new Int32Array(indices);
    this.columns = new Int32Array(indices);
    this.entries = new Float64Array(entries);
    this.halfway = new Float64Array(size);
    this.part = new Float64Array(size);
  }

  /** Keeps what was eliminated from a front. */
  store(front: number, matrix: FrontalMatrix, pivots: number): void {
    const { size, entries: source } = matrix;
    const first = this.indexStarts[front];
    let at = this.entryStarts[front];
    this.pivots[front] = pivots;
    this.indexStarts[front + 1] = first + size;
    this.entryStarts[front + 1] = at + pivots * (2 * size - pivots);
    const rows = (this.rows = withRoom(this.rows, first + size));
    const columns = (this.columns = withRoom(this.columns, first + size));
    const entries = (this.entries = withRoom(this.entries, this.entryStarts[front + 1]));
    for (let i = 0; i < size; i++) {
      rows[first + i] = matrix.rows[i];
      columns[first + i] = matrix.columns[i];
      const end = i * size + (i < pivots ? size : pivots);
      for (let k = i * size; k < end; k++) entries[at++] = source[k];
    }
  }

  solve(x: Float64Array): void {
    this.solveLower(x);
    this.solveUpper(x);
  }

  private solveLower(x: Float64Array): void {
    const { indexStarts, entryStarts, rows, entries: a, halfway, part } = this;
    for (let front = 0, done = 0; front < this.pivots.length; front++) {
      const pivots = this.pivots[front];
      const first = indexStarts[front];
      const size = indexStarts[front + 1] - first;
      const origin = entryStarts[front];
      if (pivots === 1) {
        const value = (halfway[done++] = x[rows[first]]);
        for (let i = 1; i < size; i++) x[rows[first + i]] -= a[origin + size - 1 + i] * value;
        continue;
      }
      for (let i = 0; i < size; i++) part[i] = x[rows[first + i]];
      for (let block = 0; block < pivots; block += 4) {
        const end = Math.min(block + 4, pivots);
        if (block > 0) subtractProducts(a, origin, size, part, block, end, 0, block);
        for (let i = block; i < end; i++) {
          let value = part[i];
          for (let j = block; j < i; j++) value -= a[origin + i * size + j] * part[j];
          halfway[done++] = part[i] = value;
        }
      }
      subtractProducts(a, origin + pivots * (size - pivots), pivots, part, pivots, size, 0, pivots);
      for (let i = pivots; i < size; i++) x[rows[first + i]] = part[i];
    }
  }

  private solveUpper(x: Float64Array): void {
    const { indexStarts, entryStarts, columns, entries: a, halfway, part } = this;
    for (let front = this.pivots.length - 1, left = halfway.length; front >= 0; front--) {
      const pivots = this.pivots[front];
      const first = indexStarts[front];
      const size = indexStarts[front + 1] - first;
      const origin = entryStarts[front];
      left -= pivots;
      if (pivots === 1) {
        let value = halfway[left];
        for (let j = 1; j < size; j++) value -= a[origin + j] * x[columns[first + j]];
        x[columns[first]] = value * a[origin];
        continue;
      }
      for (let i = 0; i < pivots; i++) part[i] = halfway[left + i];
      for (let j = pivots; j < size; j++) part[j] = x[columns[first + j]];
      for (let end = pivots; end > 0; end -= 4) {
        const block = Math.max(end - 4, 0);
        subtractProducts(a, origin, size, part, block, end, end, size);
        for (let i = end - 1; i >= block; i--) {
          const row = origin + i * size;
          let value = part[i];
          for (let j = i + 1; j < end; j++) value -= a[row + j] * part[j];
          x[columns[first + i]] = part[i] = value * a[row + i];
        }
      }
    }
  }
}
