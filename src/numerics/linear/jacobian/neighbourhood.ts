import { firstNotFinite, type Problem } from '../../problem';

/** A function of the state alone, with what is known of its elements. */
export interface System extends Pick<Problem, 'bounds' | 'algebraic' | 'constant'> {
  readonly f: (y: Float64Array, out: Float64Array) => void;
  /** What counts as next to nothing, for each element. */
  readonly atol: Float64Array;
}

/** A probe shifts an element by up to this part of its size. */
const PROBE = 1e-4;
/** Movement is followed through this many links. Beyond them, all that may move is taken to. */
const MOST_LINKS = 64;

/** A number from 0.5 to 1 that looks random, so that shifts do not cancel, and is always the same. */
export function jitter(index: number): number {
  let bits = Math.imul(index + 1, 0x9e3779b1);
  bits = Math.imul(bits ^ (bits >>> 15), 0x85ebca6b);
  return 0.5 + ((bits ^ (bits >>> 13)) >>> 0) / 2 ** 33;
}

/**
 * The states that a model may be shown beside its own: near it, within its bounds, and the same in
 * each element that does not move, which may be a switch or an index.
 */
export class Neighbourhood {
  /** 1 for each element that has had a rate, or would get one as the others move. */
  readonly moving: Uint8Array;
  /** Those that have not, and yet might. */
  private resting: number[] = [];

  constructor(readonly system: System) {
    const kinds = new Uint8Array(system.atol.length);
    this.moving = new Uint8Array(kinds.length);
    for (const i of system.constant ?? []) kinds[i] = 1;
    for (const i of system.algebraic ?? []) kinds[i] = this.moving[i] = 1;
    for (let i = 0; i < kinds.length; i++) if (kinds[i] === 0) this.resting.push(i);
  }

  /** Brings `moving` up to date for the state `y`, where the function is `value`. */
  wake(y: Float64Array, value: Float64Array): void {
    if (this.resting.length > 0) this.notice(value);
    if (this.resting.length === 0) return;
    const rates = new Float64Array(y.length);
    for (let links = 0; links < MOST_LINKS; links++) {
      this.system.f(this.nearby(y, 0), rates);
      if (!this.notice(rates) || this.resting.length === 0) return;
    }
    this.notice(rates.fill(1));
  }

  /** `y` with all that moves shifted a little, towards zero where there is room. */
  nearby(y: Float64Array, seed: number): Float64Array {
    const { atol } = this.system;
    const state = y.slice();
    for (let j = 0; j < y.length; j++) {
      if (this.moving[j] === 0) continue;
      const size = Math.abs(y[j]);
      const shift = (PROBE * size + atol[j]) * jitter(j + seed * y.length);
      state[j] += y[j] < 0 === size > 4 * shift ? shift : -shift;
    }
    this.confine(state, y);
    return state;
  }

  /** A state near `y` at which no factor is zero by chance, and the function's value there. */
  generic(y: Float64Array): [state: Float64Array, value: Float64Array] {
    const state = this.nearby(y, 0);
    const value = new Float64Array(y.length);
    this.system.f(state, value);
    if (firstNotFinite(value) >= 0) {
      state.set(y);
      this.system.f(state, value);
    }
    return [state, value];
  }

  /** Turns round each shift from `y` that has left the bounds. */
  confine(shifted: Float64Array, y: Float64Array): void {
    if (!this.system.bounds) return;
    const { min, max } = this.system.bounds;
    for (let j = 0; j < y.length; j++) {
      if (shifted[j] >= min[j] && shifted[j] <= max[j]) continue;
      shifted[j] = Math.min(Math.max(2 * y[j] - shifted[j], min[j]), max[j]);
    }
  }

  private notice(rates: Float64Array): boolean {
    const before = this.resting.length;
    for (const i of this.resting) if (rates[i] !== 0) this.moving[i] = 1;
    this.resting = this.resting.filter((i) => this.moving[i] === 0);
    return this.resting.length < before;
  }
}
