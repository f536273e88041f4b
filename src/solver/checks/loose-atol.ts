import { quote } from '../../errors/show';
import type { Tolerance } from '../../numerics/problem';
import type { FlatModel, FlatVariable } from '../flat-model';

/** Errors of the tolerance in each step may add up to this many times as much. */
const ACCUMULATED = 100;
/** An initial value below this part of the largest is the rounding of a 0, as cos(π / 2) is. */
const ROUNDING = 1e-15;

/** Finds an option `atol` that is above a variable which starts away from 0, or above all values. */
export class LooseAtol {
  /** The variables that start within their tolerance, and those of them that have stayed near it. */
  readonly #small: readonly FlatVariable[];
  #suspects: readonly FlatVariable[];
  readonly #moved = new Set<FlatVariable>();
  readonly #allAtZero: boolean;

  constructor(
    private readonly model: FlatModel,
    private readonly tolerance: Tolerance,
    private readonly start: Float64Array,
  ) {
    const variables = tolerance.sizing ? [] : model.variables;
    const largest = variables.reduce((most, each) => Math.max(most, sizeOf(start, each)), 0);
    this.#allAtZero = largest === 0;
    this.#small = this.#suspects = variables.filter((variable) => {
      const size = sizeOf(start, variable);
      const counts = this.#allAtZero || (size > ROUNDING * largest && variable.atol === undefined);
      return counts && size <= tolerance.atol[variable.start];
    });
  }

  see(y: Float64Array): void {
    for (const variable of this.#suspects) {
      const size = sizeOf(y, variable);
      if (size !== sizeOf(this.start, variable)) this.#moved.add(variable);
      if (size <= ACCUMULATED * this.tolerance.atol[variable.start]) continue;
      this.#suspects = this.#allAtZero ? [] : this.#suspects.filter((other) => other !== variable);
    }
  }

  /** A run that has `failed` may have blown up for this very reason. */
  finish(failed = false): void {
    const lost = (failed && !this.#allAtZero ? this.#small : this.#suspects).find(
      (variable) => variable.atol === undefined && this.#moved.has(variable),
    );
    if (!lost) return;
    this.#suspects = [];
    this.model.warn(
      'LOOSE_ATOL',
      `The option "atol" allows an error of ${this.tolerance.atol[lost.start]}, which is near or above the size of ${quote(lost.name)}, so its values may have no right digit. Leave "atol" out, and it follows each variable's size.`,
    );
  }
}

function sizeOf(y: Float64Array, { start, length }: FlatVariable): number {
  let size = 0;
  for (let i = start; i < start + length; i++) size = Math.max(size, Math.abs(y[i]));
  return size;
}
