import { Breakdown } from './breakdown';
import type { Interpolant } from './interpolant';

/** What the objects around one step's coefficients weigh, counted in numbers. */
const OVERHEAD = 32;

/** The dense output of every step of a run, to give the state at any time afterwards. */
export class History {
  private readonly pieces: Interpolant[] = [];

  /** @param room How many numbers it may hold. */
  constructor(private room: number) {}

  add(path: Interpolant): void {
    const piece = path.copy();
    this.room -= piece.coefficients.length + OVERHEAD;
    if (this.room < 0) throw new Breakdown({ kind: 'history too large' });
    this.pieces.push(piece);
  }

  /** Writes the state at a time inside the run; at an event, the state after it. */
  read(t: number, out: Float64Array): void {
    const { pieces } = this;
    const direction = Math.sign(pieces[0].h);
    let low = 0;
    let high = pieces.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (direction * (t - pieces[middle].start) >= 0) low = middle;
      else high = middle - 1;
    }
    pieces[low].read(Float64Array.of(t), 0, 1, out, 0);
  }
}
