// Keeps a model's variables within their `min` and `max`. A model with none has no such part.
import type { Bounds } from '../flat-model';
import type { Slot } from './layout';
import type { Numbers } from './run';

export class Limits implements Bounds {
  readonly min: Float64Array;
  readonly max: Float64Array;
  /** The elements that have a bound. */
  readonly #bounded: number[] = [];
  readonly #clipped: Float64Array;

  private constructor(slots: readonly Slot[], size: number) {
    this.min = new Float64Array(size).fill(-Infinity);
    this.max = new Float64Array(size).fill(Infinity);
    this.#clipped = new Float64Array(size);
    for (const { variable, start, length } of slots) {
      for (let i = start; i < start + length; i++) {
        this.min[i] = variable.mark.min ?? -Infinity;
        this.max[i] = variable.mark.max ?? Infinity;
        this.#bounded.push(i);
      }
    }
  }

  static of(slots: readonly Slot[], size: number): Limits | undefined {
    const bounded = slots.filter(({ variable: { mark } }) => (mark.min ?? mark.max) !== undefined);
    return bounded.length > 0 ? new Limits(bounded, size) : undefined;
  }

  /** The nearest state within the bounds, in an array that the next call uses again. */
  clip(y: ArrayLike<number>): Float64Array {
    const { min, max } = this;
    const clipped = this.#clipped;
    for (let i = 0; i < clipped.length; i++) {
      const value = y[i];
      clipped[i] = value < min[i] ? min[i] : value > max[i] ? max[i] : value;
    }
    return clipped;
  }

  /** Takes as 0 each of the `rates` that points out of a bound that `y` has reached. */
  hold(y: ArrayLike<number>, rates: Numbers): void {
    const bounded = this.#bounded;
    for (let n = 0; n < bounded.length; n++) {
      const i = bounded[n];
      if (rates[i] < 0 ? y[i] <= this.min[i] : rates[i] > 0 && y[i] >= this.max[i]) rates[i] = 0;
    }
  }
}
