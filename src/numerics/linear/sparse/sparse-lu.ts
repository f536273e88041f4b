import { Breakdown } from '../../breakdown';
import { MOST_NUMBERS } from '../../problem';
import { type Pattern, rowCount, transpose, type Transposed } from '../pattern';
import { FrontalMatrix } from './frontal-matrix';
import type { Front } from './ordering';
import { Triangles, withRoom } from './triangles';

/** Entries that grow by this factor cost digits, so the pivots are then held to a strict threshold. */
const MOST_GROWTH = 100;
const STRICT = 0.5;

/**
 * A sparse LU by the multifrontal method of I. S. Duff and J. K. Reid, "The multifrontal solution
 * of unsymmetric sets of linear equations", SIAM Journal on Scientific and Statistical Computing 5
 * (1984). A column with no good pivot in its own front is put off to the parent's, so one analysis
 * serves any values, and memory is taken again only if more are put off than ever before.
 */
export class SparseLu {
  /** The entries of the matrix, for the caller to write. `factor` scales them. */
  readonly values: Float64Array;
  private readonly scales: Float64Array;
  /** Each front's own unknowns, pivots first, and how many pivots and children it has. */
  private readonly unknowns: Pattern;
  private readonly pivots: Int32Array;
  private readonly children: Int32Array;
  /** The entries that each front takes from the matrix, with their rows. */
  private readonly shares: Transposed;

  private readonly matrix: FrontalMatrix;
  private readonly triangles: Triangles;
  /** Where each unknown's row and column are in the front in hand. */
  private readonly rowAt: Int32Array;
  private readonly columnAt: Int32Array;
  private readonly places: Int32Array;
  /** The fronts that wait for their parents, and what is left of their matrices. */
  private readonly waiting: Int32Array;
  private waitingCount = 0;
  private remainders = new Float64Array(0);
  private remaindersEnd = 0;

  constructor(
    private readonly pattern: Pattern,
    fronts: readonly Front[],
  ) {
    const size = rowCount(pattern);
    const starts = new Int32Array(fronts.length + 1);
    const frontOf = new Int32Array(size);
    const unknowns: number[] = [];
    let stored = 0;
    fronts.forEach(({ pivots, border }, front) => {
      for (const pivot of pivots) frontOf[pivot] = front;
      for (const unknown of pivots) unknowns.push(unknown);
      for (const unknown of border) unknowns.push(unknown);
      starts[front + 1] = unknowns.length;
      stored += pivots.length * (pivots.length + 2 * border.length);
    });
    this.unknowns = { starts, columns: Int32Array.from(unknowns) };
    this.pivots = new Int32Array(fronts.map(({ pivots }) => pivots.length));
    this.children = new Int32Array(fronts.map(({ children }) => children.length));

    const takers = new Int32Array(pattern.columns.length);
    for (let i = 0; i < size; i++) {
      for (let k = pattern.starts[i]; k < pattern.starts[i + 1]; k++) {
        takers[k] = Math.min(frontOf[i], frontOf[pattern.columns[k]]);
      }
    }
    this.shares = transpose({ starts: pattern.starts, columns: takers }, fronts.length);

    this.values = new Float64Array(pattern.columns.length);
    this.scales = new Float64Array(size);
    this.matrix = new FrontalMatrix(size);
    this.triangles = new Triangles(size, fronts.length, unknowns.length, stored);
    this.rowAt = new Int32Array(size);
    this.columnAt = new Int32Array(size);
    this.places = new Int32Array(size);
    this.waiting = new Int32Array(fronts.length);
  }

  /** False if the matrix is singular or not finite. */
  factor(): boolean {
    const { matrix } = this;
    if (!this.scaleRows()) return false;
    const regular = this.eliminate();
    if (matrix.largest < MOST_GROWTH || matrix.threshold === STRICT) return regular;
    matrix.threshold = STRICT;
    return this.eliminate();
  }

  private eliminate(): boolean {
    const { matrix } = this;
    this.waitingCount = this.remaindersEnd = 0;
    for (let front = 0; front < this.pivots.length; front++) {
      const candidates = this.layOut(front);
      this.addEntries(front);
      for (let left = this.children[front]; left > 0; left--) this.addRemainder();
      const pivots = matrix.eliminate(candidates);
      if (pivots < candidates && candidates === matrix.size) return false;
      this.triangles.store(front, matrix, pivots);
      if (pivots < matrix.size) this.keepRemainder(front, pivots);
    }
    return true;
  }

  solve(x: Float64Array): void {
    const { scales } = this;
    for (let i = 0; i < scales.length; i++) x[i] *= scales[i];
    this.triangles.solve(x);
  }

  /** Gives each row the same sum, so that its unit does not decide where the pivots are. */
  private scaleRows(): boolean {
    const { values, scales } = this;
    const { starts } = this.pattern;
    for (let i = 0; i < scales.length; i++) {
      let sum = 0;
      for (let k = starts[i]; k < starts[i + 1]; k++) sum += Math.abs(values[k]);
      if (!(sum > 0 && sum < Infinity)) return false;
      const scale = (scales[i] = 1 / sum);
      for (let k = starts[i]; k < starts[i + 1]; k++) values[k] *= scale;
    }
    return true;
  }

  /** Lists a front's pivots, those that its children put off, and its border. Counts the first two. */
  private layOut(front: number): number {
    const { matrix, triangles, rowAt, columnAt } = this;
    const { rows, columns } = matrix;
    const { starts, columns: unknowns } = this.unknowns;
    const border = starts[front] + this.pivots[front];
    let size = 0;
    for (let k = starts[front]; k < border; k++, size++) rows[size] = columns[size] = unknowns[k];
    for (let w = this.waitingCount - this.children[front]; w < this.waitingCount; w++) {
      const child = this.waiting[w];
      const childBorder = starts[child + 1] - starts[child] - this.pivots[child];
      const end = triangles.indexStarts[child + 1] - childBorder;
      for (let k = triangles.indexStarts[child] + triangles.pivots[child]; k < end; k++, size++) {
        rows[size] = triangles.rows[k];
        columns[size] = triangles.columns[k];
      }
    }
    const candidates = size;
    for (let k = border; k < starts[front + 1]; k++, size++) {
      rows[size] = columns[size] = unknowns[k];
    }
    for (let i = 0; i < size; i++) rowAt[rows[i]] = columnAt[columns[i]] = i;
    if (2 * size * size > MOST_NUMBERS) throw new Breakdown({ kind: 'matrix too large' });
    matrix.clear(size);
    return candidates;
  }

  private addEntries(front: number): void {
    const { values, rowAt, columnAt } = this;
    const { entries: a, size } = this.matrix;
    const { starts, columns: rows, entries } = this.shares;
    const { columns } = this.pattern;
    for (let k = starts[front]; k < starts[front + 1]; k++) {
      a[rowAt[rows[k]] * size + columnAt[columns[entries[k]]]] = values[entries[k]];
    }
  }

  private addRemainder(): void {
    const { remainders, rowAt, columnAt, places } = this;
    const { entries: a, size } = this.matrix;
    const { indexStarts, pivots, rows, columns } = this.triangles;
    const child = this.waiting[--this.waitingCount];
    const first = indexStarts[child] + pivots[child];
    const count = indexStarts[child + 1] - first;
    let at = (this.remaindersEnd -= count * count);
    for (let j = 0; j < count; j++) places[j] = columnAt[columns[first + j]];
    for (let i = 0; i < count; i++, at += count) {
      const row = rowAt[rows[first + i]] * size;
      for (let j = 0; j < count; j++) a[(row + places[j]) | 0] += remainders[(at + j) | 0];
    }
  }

  private keepRemainder(front: number, pivots: number): void {
    const { entries: a, size } = this.matrix;
    let at = this.remaindersEnd;
    this.waiting[this.waitingCount++] = front;
    this.remaindersEnd += (size - pivots) * (size - pivots);
    const remainders = (this.remainders = withRoom(this.remainders, this.remaindersEnd));
    for (let i = pivots; i < size; i++) {
      for (let k = i * size + pivots, end = (i + 1) * size; k < end; k++) remainders[at++] = a[k];
    }
  }
}
