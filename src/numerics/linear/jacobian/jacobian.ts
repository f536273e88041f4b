import { type Bandwidth, MOST_NUMBERS } from '../../problem';
import { chooseStorage } from '../choose-storage';
import type { Storage } from '../factors';
import { bandPattern, type Matrix, type Pattern, union } from '../pattern';
import { Differences } from './differences';
import { Neighbourhood, type System } from './neighbourhood';
import { probePattern } from './probe';

/** Balances the rounding error of a forward difference against its truncation error. */
export const RELATIVE_SHIFT = Math.sqrt(Number.EPSILON);
/** Up to this size, probing costs more than it can save. */
const SMALL = 16;
/** From this size on, a dense pattern is first tried without its weak dependences. */
const LARGE = 200;
const WEAK = 0.01;
/** A hinted band of more diagonals than this may hide a cheaper pattern. */
const WIDEST_HINT = 32;
/** How often the iteration must suffer before the pattern is suspected. */
const PATIENCE = 2;
/** About how many factorings are lost each time that it suffers. */
const LOSS = 20;

/** A matrix, and how to factor it. A new pattern makes a new one. */
export interface Layout {
  readonly matrix: Matrix;
  readonly storage: Storage;
  readonly differences: Differences;
}

/** The Jacobian of a system, on a pattern that it finds by probing and widens when that is wrong. */
export class Jacobian {
  /** Undefined before the first `update`, and where no matrix fits in memory. */
  layout: Layout | undefined;
  /** The least shift of each element, for those at or near zero. The caller sets it. */
  readonly leastShifts: Float64Array;
  /** Whether elements are shifted away from zero or towards it, which matters beside a kink. */
  side = 1;
  relativeShift = RELATIVE_SHIFT;
  /** The caller adds 1 whenever a fresh Jacobian serves it badly. `Infinity` asks for an exact one. */
  doubts = 0;
  readonly neighbourhood: Neighbourhood;
  readonly shifted: Float64Array;
  private patience = PATIENCE;
  private reviews = 0;
  private trustedReviews = 2;

  constructor(
    system: System,
    private readonly hint?: Bandwidth,
  ) {
    this.neighbourhood = new Neighbourhood(system);
    this.leastShifts = new Float64Array(system.atol.length);
    this.shifted = new Float64Array(system.atol.length);
  }

  /** Takes it at `y`, where the function is `value`. */
  update(y: Float64Array, value: Float64Array): Layout | undefined {
    this.neighbourhood.wake(y, value);
    this.layout ??= this.layOut(this.firstPattern(y));
    if (!this.layout) return undefined;
    this.shift(y);
    this.layout.differences.take(y, value, this.shifted);
    if (this.doubts >= this.patience) this.review(this.layout, y, value);
    return this.layout;
  }

  private firstPattern(y: Float64Array): Pattern | undefined {
    const { hint } = this;
    const size = y.length;
    if (size <= SMALL) return bandPattern(size);
    if (hint && hint[0] + hint[1] < WIDEST_HINT) return bandPattern(size, hint);
    const found = this.probe(y, 0);
    if (found || size < LARGE) return found ?? bandPattern(size);
    // Newton's iteration can often do without what each value adds to a mean that all others read.
    return hint ? band(size, hint) : (this.probe(y, WEAK) ?? band(size));
  }

  private probe(y: Float64Array, weakest: number): Pattern | undefined {
    const found = probePattern(this.neighbourhood, y, weakest);
    return found && union(y.length, found, ...(this.layout ? [this.layout.matrix] : []));
  }

  private layOut(pattern: Pattern | undefined): Layout | undefined {
    const storage = pattern && chooseStorage(pattern);
    if (!storage) return undefined;
    const differences = new Differences(this.neighbourhood, pattern);
    return { matrix: differences.matrix, storage, differences };
  }

  private shift(y: Float64Array): void {
    const { shifted, leastShifts, side, relativeShift } = this;
    const { moving } = this.neighbourhood;
    for (let j = 0; j < y.length; j++) {
      const shift = moving[j] * side * Math.max(relativeShift * Math.abs(y[j]), leastShifts[j]);
      shifted[j] = y[j] + (y[j] < 0 ? -shift : shift);
    }
    this.neighbourhood.confine(shifted, y);
  }

  /** Sees whether the matrix is to blame, and mends it once the losses have paid for that. */
  private review(layout: Layout, y: Float64Array, value: Float64Array): void {
    const { shifted, doubts } = this;
    const full = layout.matrix.columns.length === y.length ** 2;
    let verdict = full ? 'right' : layout.differences.check(y, value, shifted);
    // Where large terms cancel, an entry that is too small for the check may matter all the same.
    const overdue = !full && doubts < Infinity && ++this.reviews >= this.trustedReviews;
    if (overdue) this.trustedReviews *= 4;
    if (verdict === 'wrong' || overdue) {
      const pattern = this.probe(y, 0) ?? band(y.length);
      const grown = pattern && pattern.columns.length > layout.matrix.columns.length;
      const wider = grown ? this.layOut(pattern) : undefined;
      const price = wider ? wider.storage.realCost.factor / layout.storage.realCost.factor : 0;
      if (wider && price <= LOSS * (doubts + this.reviews)) {
        this.layout = layout = wider;
        layout.differences.take(y, value, shifted);
        verdict = doubts === Infinity ? layout.differences.check(y, value, shifted) : 'right';
      } else if (verdict === 'wrong') {
        // A kink looks the same as a missing entry, and must not be probed again and again.
        this.patience = Math.max(4 * this.patience, price / LOSS);
        if (doubts === Infinity) this.doubts = 0;
        return;
      }
    }
    if (verdict === 'long') {
      if (doubts * LOSS * 10 < y.length) return;
      layout.differences.takeLongRows(y, value, shifted);
    }
    this.doubts = 0;
  }
}

/** A band, or by default all entries, unless a matrix and its factors would not fit in memory. */
function band(size: number, bandwidth: Bandwidth = [size, size]): Pattern | undefined {
  const width = Math.min(size, bandwidth[0] + bandwidth[1] + 1);
  return 4 * size * width <= MOST_NUMBERS ? bandPattern(size, bandwidth) : undefined;
}
