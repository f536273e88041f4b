import { Breakdown } from './breakdown';
import type { Interpolant } from './interpolant';

/** What the objects around one step's coefficients weigh, counted in numbers. */
const OVERHEAD = 32;

/** A time at which the state may have jumped. */
interface Instant {
  readonly start: number;
  readonly rounding: number;
  /** The values that hold from then on, beside the state. */
  readonly held: readonly number[];
}

/** The dense output of every step of a run, to give the state at any time afterwards. */
export class History {
  private readonly pieces: Interpolant[] = [];
  private readonly instants: Instant[] = [];

  /**
   * @param room How many numbers it may hold.
   * @param readHeld Gives the values that change only at instants. It is let go by `close`.
   */
  constructor(
    private room: number,
    private readonly direction: 1 | -1,
    private readHeld: (() => number[]) | undefined,
  ) {}

  add(path: Interpolant): void {
    const piece = path.copy();
    this.take(piece.coefficients.length);
    this.pieces.push(piece);
  }

  addInstant(t: number, rounding: number): void {
    const held = this.readHeld!();
    this.take(held.length);
    this.instants.push({ start: t, rounding, held });
  }

  close(): void {
    this.readHeld = undefined;
  }

  /** The time that `t` stands for, which may be an instant's, and the values that hold at it. */
  locate(t: number): { t: number; held: readonly number[] } {
    const { instants, direction } = this;
    if (instants.length === 0) return { t, held: [] };
    const { start, rounding, held } =
      instants[lastWhere(instants, (at) => direction * (at.start - t) <= at.rounding)];
    return { t: Math.abs(start - t) <= rounding ? start : t, held };
  }

  /** Writes the state at a time inside the run; at an event, the state after it. */
  read(t: number, out: Float64Array): void {
    const { pieces, direction } = this;
    const piece = pieces[lastWhere(pieces, ({ start }) => direction * (t - start) >= 0)];
    piece.read(Float64Array.of(t), 0, 1, out, 0);
  }

  private take(numbers: number): void {
    this.room -= numbers + OVERHEAD;
    if (this.room < 0) throw new Breakdown({ kind: 'history too large' });
  }
}

/** The index of the last item that passes `test`, as all before it do; or 0. */
function lastWhere<T>(items: readonly T[], test: (item: T) => boolean): number {
  let low = 0;
  let high = items.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (test(items[middle])) low = middle;
    else high = middle - 1;
  }
  return low;
}
