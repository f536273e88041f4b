import { subtractProducts, updateRest, updateRow } from './kernels';

/** How many pivots are gathered before the rest of the matrix is brought up to date. */
const PANEL = 24;

/** The dense matrix of the front in hand, with the unknowns that its rows and columns stand for. */
export class FrontalMatrix {
  /** A pivot may be this small beside the largest entry of its column. */
  threshold = 0.001;
  /** The largest entry that a search for a pivot has met. */
  largest = 0;
  size = 0;
  entries = new Float64Array(0);
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  private readonly column: Float64Array;

  constructor(mostSize: number) {
    this.rows = new Int32Array(mostSize);
    this.columns = new Int32Array(mostSize);
    this.column = new Float64Array(mostSize);
  }

  /** Makes it a matrix of zeros. */
  clear(size: number): void {
    const length = size * size;
    this.size = size;
    if (length > this.entries.length) this.entries = new Float64Array(Math.ceil(1.25 * length));
    else if (length > 64) this.entries.fill(0, 0, length);
    else for (let k = 0; k < length; k++) this.entries[k] = 0;
  }

  /**
   * Eliminates as many of the first `candidates` columns as have a good pivot among as many rows,
   * and returns that number. They move to the top left, with reciprocals on the diagonal.
   */
  eliminate(candidates: number): number {
    const { entries: a, size, column } = this;
    let panel = 0;
    let k = 0;
    for (let untried = candidates; k < untried;) {
      // The column is brought up to date in a copy, so that it can still be put off.
      for (let i = panel, at = panel * size + k; i < size; i++, at += size) column[i] = a[at];
      if (k > panel) subtractProducts(a, 0, size, column, k, size, panel, k);
      const pivot = this.choosePivot(k, candidates);
      if (pivot < 0) {
        this.swapColumns(k, --untried);
        this.swapRows(k, untried);
        continue;
      }
      const reciprocal = 1 / column[pivot];
      if (pivot !== k) this.swapRows(k, pivot);
      column[pivot] = column[k];
      a[k * size + k] = reciprocal;
      for (let i = k + 1, at = i * size + k; i < size; i++, at += size) {
        a[at] = column[i] * reciprocal;
      }
      if (k > panel) updateRow(a, size, k, k + 1, panel, k - panel);
      if (++k - panel === PANEL) {
        updateRest(a, size, panel, k);
        panel = k;
      }
    }
    if (k > panel) updateRest(a, size, panel, k);
    return k;
  }

  /** The diagonal if it will do, since the order was made for it; else the best row, or -1. */
  private choosePivot(k: number, candidates: number): number {
    const { column, size } = this;
    let largest = 0;
    for (let i = k; i < size; i++) {
      const magnitude = Math.abs(column[i]);
      if (magnitude > largest) largest = magnitude;
    }
    if (!(largest > 0 && largest < Infinity)) return -1;
    if (largest > this.largest) this.largest = largest;
    if (Math.abs(column[k]) >= this.threshold * largest) return k;
    let best = k;
    for (let i = k + 1; i < candidates; i++) {
      if (Math.abs(column[i]) > Math.abs(column[best])) best = i;
    }
    return Math.abs(column[best]) >= this.threshold * largest ? best : -1;
  }

  private swapRows(one: number, other: number): void {
    const { entries, size } = this;
    for (let j = 0; j < size; j++) swap(entries, one * size + j, other * size + j);
    swap(this.rows, one, other);
  }

  private swapColumns(one: number, other: number): void {
    const { entries, size } = this;
    for (let i = 0; i < size; i++) swap(entries, i * size + one, i * size + other);
    swap(this.columns, one, other);
  }
}

function swap(list: Float64Array | Int32Array, one: number, other: number): void {
  const value = list[one];
  list[one] = list[other];
  list[other] = value;
}
