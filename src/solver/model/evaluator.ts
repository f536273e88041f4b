// Evaluates a model by a plain loop: for extra arguments, for finding a fault, and wherever code
// cannot be generated. It gives the same numbers as the generated code, bit for bit.
import { show } from '../../errors/show';
import { WiretrixError } from '../../errors/wiretrix-error';
import { evaluate } from './clock';
import { collect, type Numbers } from './derivatives';
import type { Layout, Seat } from './layout';
import type { Run } from './run';

export type Rhs = (t: number, y: ArrayLike<number>, out: Numbers) => void;

export class Evaluator {
  /** The model's own copy of the state, where vectors live: a `step` cannot harm the caller's. */
  readonly values: Float64Array | undefined;
  /** Where derivatives add up, if partials can write to them directly. */
  readonly rates: Float64Array | undefined;

  constructor(
    readonly layout: Layout,
    readonly state: object,
    readonly run: Run,
  ) {
    const { size, sharesVectors } = layout;
    if (sharesVectors) {
      this.values = new Float64Array(size);
      this.rates = new Float64Array(size);
    }
    for (const place of layout.places.values()) {
      if (!place.vector) continue;
      this.values ??= new Float64Array(size);
      place.view = this.values.subarray(place.start, place.start + place.length);
    }
  }

  checkLength(name: string, array: ArrayLike<number>): void {
    const { size } = this.layout;
    if (array?.length === size) return;
    throw new WiretrixError(
      'INVALID_ARGUMENT',
      `The model has ${size} numbers in its state, so ${name} must be a list of ${size}, but is ${show(array)}.`,
    );
  }

  load(y: ArrayLike<number>): void {
    this.run.settled = false;
    this.values?.set(y);
    for (const { variable, view, start } of this.layout.places.values()) {
      variable.holder[variable.mark.member] = view ?? y[start];
    }
  }

  /** Calls one partial's `step`. */
  step(index: number, args: readonly unknown[]): unknown {
    this.run.stepping = index;
    try {
      return this.layout.seats[index].participant.instance.step?.(this.state, ...args);
    } finally {
      this.run.stepping = -1;
    }
  }

  /** `args` start with the time. `watch` sees the sums so far after each partial. */
  rhs(
    y: ArrayLike<number>,
    out: Numbers,
    args: readonly unknown[],
    watch?: (seat: Seat, sums: Numbers) => void,
  ): void {
    this.checkLength('y', y);
    this.checkLength('out', out);
    this.load(y);
    const sums = this.rates ?? out;
    for (let i = 0; i < sums.length; i++) sums[i] = 0;
    evaluate(() =>
      this.layout.seats.forEach((seat, index) => {
        if (!seat.participant.instance.step) return;
        collect(this.layout, seat, this.step(index, args), sums);
        watch?.(seat, sums);
      }),
    );
    if (this.rates) copyInto(out, this.rates);
  }
}

export function copyInto(out: Numbers, from: Float64Array): void {
  if (out instanceof Float64Array) out.set(from);
  else for (let i = 0; i < from.length; i++) out[i] = from[i];
}
