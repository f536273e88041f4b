import { quote, show } from '../../errors/show';
import { didYouMean } from '../../errors/suggest';
import { WiretrixError } from '../../errors/wiretrix-error';
import { csvText } from '../../files/csv/writer';
import type { Driver } from '../../numerics/driver';
import type { History } from '../../numerics/history';
import type { Recorder } from '../../numerics/recorder';
import type { FlatModel, FlatVariable } from '../flat-model';
import { type NamedValues, valuesByName, variablesByName } from './named-values';

/** At up to 26 characters each, this many fit the longest string that V8 makes. */
const MOST_CSV_CELLS = 20_000_000;

/** @internal What a run leaves behind. */
export interface Remains {
  readonly model: FlatModel;
  readonly from: number;
  readonly driver: Driver;
  readonly recorder: Recorder;
  readonly history: History | undefined;
}

/** The result of `solve`: a table with a row per output time, and how the run went. */
export class Solution {
  /** The time of each row. */
  readonly t: Float64Array;
  /** The columns besides time: the variables, with `x[0]`, `x[1]` for a vector, then the outputs. */
  readonly names: readonly string[];
  /** The variables and outputs where the run ended. A vector is a `Float64Array`. */
  readonly final: NamedValues;
  /** The events that fired, in order. */
  readonly events: readonly { readonly name: string; readonly t: number }[];
  /** `'stopped'` by an event, or `'failed'` in the solution that a `SolveError` holds. */
  readonly status: 'done' | 'stopped' | 'failed';
  /** The good steps, the attempts that were thrown away, and the evaluations of the model. */
  readonly stats: {
    readonly steps: number;
    readonly rejected: number;
    readonly evaluations: number;
  };

  // It keeps no part of the model, so that a kept solution does not keep a scope alive.
  readonly #variables: readonly FlatVariable[];
  readonly #outputs: readonly string[];
  readonly #values: Float64Array;
  readonly #history: History | undefined;
  readonly #from: number;
  readonly #end: number;
  readonly #endState: Float64Array;
  readonly #columns = new Map<string, Float64Array>();
  #indices: Map<string, number> | undefined;

  /** @internal */
  constructor({ model, from, driver, recorder, history }: Remains, status: Solution['status']) {
    const { t, y, evaluations } = driver.step;
    this.t = recorder.times.subarray(0, recorder.rows);
    this.names = model.names.concat(model.outputs);
    this.final = valuesByName(model, t, y);
    this.events = driver.firings.map(({ event, t }) => ({ name: model.events[event].name, t }));
    this.status = status;
    this.stats = { steps: driver.steps, rejected: driver.rejected, evaluations };
    this.#variables = model.variables.map(({ name, start, length, vector, atol }) => ({
      name,
      start,
      length,
      vector,
      atol,
    }));
    this.#outputs = model.outputs;
    this.#values = recorder.values;
    this.#history = history;
    this.#from = from;
    this.#end = t;
    this.#endState = y;
  }

  /** The column of a variable, of an element such as `x[0]`, or of an output. */
  get(name: string): Float64Array {
    let column = this.#columns.get(name);
    if (column === undefined) {
      const values = this.#values;
      const width = this.names.length;
      column = new Float64Array(this.t.length);
      for (let row = 0, k = this.#indexOf(name); row < column.length; row++, k += width) {
        column[row] = values[k];
      }
      this.#columns.set(name, column);
    }
    return column;
  }

  /** One column's value where the run ended: also for an element such as `x[0]`. */
  last(name: string): number {
    const index = this.#indexOf(name);
    return index < this.#endState.length ? this.#endState[index] : this.final[name];
  }

  /** The variables at any time of a run with `dense: true`; at an event, as it left them. */
  at(t: number): NamedValues {
    if (this.#history === undefined) {
      throw new WiretrixError(
        'INVALID_ARGUMENT',
        'solution.at() needs the steps of the run. Solve with { dense: true } to keep them.',
      );
    }
    const [from, end] = [this.#from, this.#end];
    if (typeof t !== 'number' || !(t >= Math.min(from, end) && t <= Math.max(from, end))) {
      throw new WiretrixError(
        'INVALID_ARGUMENT',
        `solution.at() takes a time from ${from} to ${end}, but got ${show(t)}.`,
      );
    }
    const y = this.#endState.slice();
    if (t !== end) this.#history.read(t, y);
    const values = variablesByName(this.#variables, y);
    for (const name of this.#outputs) refuseOutput(values, name);
    return values;
  }

  /** The table as CSV, with a header and the time first. Its numbers read back exactly. */
  toCsv(): string {
    if (this.t.length * (this.names.length + 1) > MOST_CSV_CELLS) {
      throw new WiretrixError(
        'LIMIT_EXCEEDED',
        `toCsv() holds up to 20,000,000 numbers, and the solution has ${this.t.length} rows of ${this.names.length + 1}. Ask for fewer rows, or write the columns from get() yourself.`,
      );
    }
    return csvText(['t', ...this.names], this.#rows());
  }

  *#rows(): Generator<Float64Array> {
    const width = this.names.length;
    const cells = new Float64Array(width + 1);
    for (let row = 0; row < this.t.length; row++) {
      cells[0] = this.t[row];
      cells.set(this.#values.subarray(row * width, (row + 1) * width), 1);
      yield cells;
    }
  }

  #indexOf(name: string): number {
    this.#indices ??= new Map(this.names.map((column, index) => [column, index]));
    const index = this.#indices.get(name);
    if (index !== undefined) return index;
    const hint = this.#variables.some((variable) => variable.name === name)
      ? ` That is a vector: ask for one element, such as ${quote(`${name}[0]`)}.`
      : name === 't'
        ? ' The times are in solution.t.'
        : didYouMean(String(name), this.names);
    throw new WiretrixError(
      'UNKNOWN_VARIABLE',
      `The solution has no column ${quote(name)}.${hint}`,
    );
  }
}

/** An output may read fields and parameters that have changed since, so it cannot be had later. */
function refuseOutput(values: NamedValues, name: string): void {
  Object.defineProperty(values, name, {
    get() {
      throw new WiretrixError(
        'UNKNOWN_VARIABLE',
        `solution.at() gives variables, and ${quote(name)} is an output. Add that time to the option "times", and read it with solution.get().`,
      );
    },
  });
}
