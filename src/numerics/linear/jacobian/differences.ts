import { type Matrix, type Pattern, rowCount } from '../pattern';
import { groupColumns, type Groups } from './groups';
import { jitter, type Neighbourhood } from './neighbourhood';

/** A matrix foretells a change well if it misses by less than this part of its terms. */
const TOLERATED_MISS = 0.01;

/** Fills the matrix of one pattern by forward differences, a group of columns at a time. */
export class Differences {
  readonly matrix: Matrix;
  private readonly groups: Groups;
  /** For each long row, its entries in each group. */
  private readonly shared: number[][][];
  private readonly isLong: Uint8Array;
  private readonly state: Float64Array;
  private readonly result: Float64Array;

  constructor(
    private readonly neighbourhood: Neighbourhood,
    pattern: Pattern,
  ) {
    const { starts, columns } = pattern;
    const size = rowCount(pattern);
    this.matrix = { starts, columns, values: new Float64Array(columns.length) };
    this.groups = groupColumns(pattern);
    this.state = new Float64Array(size);
    this.result = new Float64Array(size);
    this.isLong = new Uint8Array(size);
    const { members, longRows } = this.groups;
    this.shared = longRows.map((row) => {
      const entryOf = new Int32Array(size).fill(-1);
      for (let k = starts[row]; k < starts[row + 1]; k++) entryOf[columns[k]] = k;
      this.isLong[row] = 1;
      return members.map((group) => group.map((j) => entryOf[j]).filter((k) => k >= 0));
    });
  }

  /** The evaluations that `take` costs. */
  get cost(): number {
    return this.groups.members.length;
  }

  /** Takes them between `y`, where the function is `value`, and each element of `shifted`. */
  take(y: Float64Array, value: Float64Array, shifted: Float64Array): void {
    const { members } = this.groups;
    for (let j = 0; j < y.length; j++) this.state[j] = y[j];
    for (let group = 0; group < members.length; group++) {
      if (!this.takeColumns(members[group], y, value, shifted)) {
        // At the edge of the model's domain, only one side has a value.
        for (const j of members[group]) shifted[j] = 2 * y[j] - shifted[j];
        this.neighbourhood.confine(shifted, y);
        this.takeColumns(members[group], y, value, shifted);
      }
      if (this.shared.length > 0) this.shareOut(group, y, value, shifted);
    }
  }

  /** Takes the long rows entry by entry, at an evaluation for each column. */
  takeLongRows(y: Float64Array, value: Float64Array, shifted: Float64Array): void {
    const { starts, columns: rows, entries } = this.groups.byColumn;
    for (let j = 0; j < y.length; j++) {
      let evaluated = false;
      for (let k = starts[j]; k < starts[j + 1]; k++) {
        if (this.isLong[rows[k]] === 0) continue;
        if (!evaluated) this.evaluate([j], y, value, shifted);
        evaluated = true;
        const entry = (this.result[rows[k]] - value[rows[k]]) / (shifted[j] - y[j]);
        this.matrix.values[entries[k]] = Number.isFinite(entry) ? entry : 0;
      }
    }
  }

  /** Whether the matrix foretells a shift of all elements at once, and if not, in which rows. */
  check(y: Float64Array, value: Float64Array, shifted: Float64Array): 'right' | 'long' | 'wrong' {
    const { starts, columns, values } = this.matrix;
    const state = y.map((element, j) => element + (shifted[j] - element) * jitter(j));
    this.neighbourhood.system.f(state, this.result);
    let verdict: 'right' | 'long' = 'right';
    for (let i = 0; i < y.length; i++) {
      let miss = this.result[i] - value[i];
      let allowed = 1e3 * Number.EPSILON * Math.abs(value[i]);
      for (let k = starts[i]; k < starts[i + 1]; k++) {
        const change = values[k] * (state[columns[k]] - y[columns[k]]);
        miss -= change;
        // The terms of a long row average out, and so do its errors.
        allowed += (this.isLong[i] ? 1e-6 : TOLERATED_MISS) * Math.abs(change);
        allowed += 16 * Number.EPSILON * Math.abs(values[k] * y[columns[k]]);
      }
      if (!(Math.abs(miss) > allowed)) continue;
      if (this.isLong[i] === 0) return 'wrong';
      verdict = 'long';
    }
    return verdict;
  }

  private evaluate(
    group: readonly number[],
    y: Float64Array,
    value: Float64Array,
    shifted: Float64Array,
  ): void {
    const { state } = this;
    let moved = false;
    for (let m = 0; m < group.length; m++) {
      state[group[m]] = shifted[group[m]];
      moved ||= shifted[group[m]] !== y[group[m]];
    }
    if (moved) this.neighbourhood.system.f(state, this.result);
    else this.result.set(value);
    for (let m = 0; m < group.length; m++) state[group[m]] = y[group[m]];
  }

  /** False if the function was not finite. */
  private takeColumns(
    group: readonly number[],
    y: Float64Array,
    value: Float64Array,
    shifted: Float64Array,
  ): boolean {
    const { result, isLong } = this;
    const { values } = this.matrix;
    const { starts, columns: rows, entries } = this.groups.byColumn;
    this.evaluate(group, y, value, shifted);
    let finite = true;
    for (let m = 0; m < group.length; m++) {
      const j = group[m];
      const reciprocal = shifted[j] === y[j] ? 0 : 1 / (shifted[j] - y[j]);
      for (let k = starts[j]; k < starts[j + 1]; k++) {
        const entry = (result[rows[k]] - value[rows[k]]) * reciprocal;
        const usable = Number.isFinite(entry);
        if (isLong[rows[k]] === 0) values[entries[k]] = usable ? entry : 0;
        finite &&= usable;
      }
    }
    return finite;
  }

  /**
   * A group shows only the sum of its entries in a long row. What the old ones leave unexplained is
   * spread evenly, which is exact for a total or a mean.
   */
  private shareOut(
    group: number,
    y: Float64Array,
    value: Float64Array,
    shifted: Float64Array,
  ): void {
    const { columns, values } = this.matrix;
    this.groups.longRows.forEach((row, index) => {
      const entries = this.shared[index][group];
      let unexplained = this.result[row] - value[row];
      let total = 0;
      for (const k of entries) {
        const shift = shifted[columns[k]] - y[columns[k]];
        unexplained -= values[k] * shift;
        total += Math.abs(shift);
      }
      const share = unexplained / total;
      if (!Number.isFinite(share)) return;
      for (const k of entries) values[k] += share * Math.sign(shifted[columns[k]] - y[columns[k]]);
    });
  }
}
