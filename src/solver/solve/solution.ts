import { quote, show } from '../../errors/show';
import { didYouMean } from '../../errors/suggest';
import { WiretrixError } from '../../errors/wiretrix-error';
import type { Warning } from '../../errors/warnings';
import { csvText } from '../../files/csv/writer';
import { clip } from '../../numerics/bounds';
import type { Driver } from '../../numerics/driver';
import type { History } from '../../numerics/history';
import type { Bounds } from '../../numerics/problem';
import type { Recorder } from '../../numerics/recorder';
import type { StepsByMethod } from '../../numerics/step';
import type { FlatModel, FlatSlice, RunWatch } from '../flat-model';
import { type Ending, endings } from './ending';
import { type NamedValues, valuesByName, variablesByName } from './named-values';

/** At up to 26 characters each, this many fit the longest string that V8 makes. */
const MOST_CSV_CELLS = 20_000_000;

/** One firing of an `@when`, `@at` or `@every`. */
export interface FiredEvent {
  /** The method's name, after the instance's if it has one: `bounce`, `ball2.bounce`. */
  readonly name: string;
  readonly t: number;
}

/** @internal What a run leaves behind. */
export interface Remains {
  readonly run: {
    readonly model: FlatModel;
    readonly driver: Driver;
    readonly watch: RunWatch;
    readonly events: readonly FiredEvent[];
    ending(): Ending;
  };
  readonly recorder: Recorder;
  readonly history: History | undefined;
  readonly warnings: readonly Warning[];
}

/** The result of `solve`: a table with a row per output time, and how the run went. */
export class Solution {
  /** The time of each row. */
  readonly t: Float64Array;
  /** The columns besides time: variables, discrete numbers and outputs. A vector's are `x[0]`, `x[1]`. */
  readonly names: readonly string[];
  /** The values of the columns where the run ended. A vector is a `Float64Array`. */
  readonly final: NamedValues;
  /** The events that fired, in order. */
  readonly events: readonly FiredEvent[];
  /** `'stopped'` by an event, or `'failed'` in the solution that a `SolveError` holds. */
  readonly status: 'done' | 'stopped' | 'failed';
  /** The good steps, the attempts that were thrown away, and the evaluations of the model. */
  readonly stats: {
    readonly steps: number;
    readonly rejected: number;
    readonly evaluations: number;
    /** How often a stiff method took the Jacobian, and how often it factored its matrix. */
    readonly jacobians: number;
    readonly factorings: number;
    /** The steps that each method took. */
    readonly methods: Readonly<StepsByMethod>;
  };
  /** The warnings of this call, whatever the scope's `onWarning` did with them. */
  readonly warnings: readonly Warning[];

  // It keeps no part of the model, so that a kept solution does not keep a scope alive.
  readonly #ending: Ending;
  readonly #outputs: readonly FlatSlice[];
  readonly #discrete: readonly string[];
  readonly #bounds: Bounds | undefined;
  readonly #values: Float64Array;
  readonly #history: History | undefined;
  readonly #columns = new Map<string, Float64Array>();
  #indices: Map<string, number> | undefined;

  /** @internal */
  constructor({ run, recorder, history, warnings }: Remains, status: Solution['status']) {
    const { model } = run;
    const { step, steps, rejected } = run.driver;
    const { t, y, evaluations, jacobians, factorings } = step;
    this.t = recorder.times.subarray(0, recorder.rows);
    this.names = model.names.concat(model.outputs);
    this.final = valuesByName(model, t, y);
    this.events = run.events;
    this.status = status;
    this.stats = {
      steps,
      rejected,
      evaluations: evaluations + run.watch.evaluations,
      jacobians,
      factorings,
      methods: step.stepsByMethod(),
    };
    this.warnings = warnings;
    this.#outputs = model.outputSlices.map(({ name, start, length, vector, unit }) => ({
      name,
      start,
      length,
      vector,
      unit,
    }));
    this.#discrete = model.discretes.filter(({ column }) => column).map(({ name }) => name);
    this.#bounds = model.bounds;
    this.#values = recorder.values;
    this.#history = history;
    this.#ending = run.ending();
    if (model.events.length + model.schedules.length > 0) {
      endings.set(this.final, this.#ending).set(model, this.#ending);
    }
  }

  /** @internal Undefined for anything but a solution. */
  static endingOf(value: unknown): Ending | undefined {
    return #ending in Object(value) ? (value as Solution).#ending : undefined;
  }

  /** The unit of each column that has one. */
  get units(): Record<string, string> {
    const { variables, y } = this.#ending;
    const entriesOf = (slices: readonly FlatSlice[], first: number): string[][] =>
      slices.flatMap(({ start, length, unit }) =>
        unit === undefined
          ? []
          : this.names.slice(first + start, first + start + length).map((name) => [name, unit]),
      );
    const entries = [...entriesOf(variables, 0), ...entriesOf(this.#outputs, y.length)];
    return Object.fromEntries(entries) as Record<string, string>;
  }

  /** The columns of `@discrete` fields, which change only at events. */
  get discrete(): string[] {
    return [...this.#discrete];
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
    const { y } = this.#ending;
    const index = this.#indexOf(name) - y.length;
    if (index < 0) return y[index + y.length];
    const output = this.#outputs.find(({ start, length }) => index < start + length)!;
    return output.vector ? this.final[output.name][index - output.start] : this.final[name];
  }

  /**
   * The variables and discrete numbers at any time of a run with `dense: true`; at an event, as it
   * left them.
   */
  at(t: number): NamedValues {
    if (this.#history === undefined) {
      throw new WiretrixError(
        'INVALID_ARGUMENT',
        'solution.at() needs the steps of the run. Solve with { dense: true } to keep them.',
      );
    }
    const { from, t: end, variables } = this.#ending;
    if (typeof t !== 'number' || !(t >= Math.min(from, end) && t <= Math.max(from, end))) {
      throw new WiretrixError(
        'INVALID_ARGUMENT',
        `solution.at() takes a time from ${from} to ${end}, but got ${show(t)}.`,
      );
    }
    const y = this.#ending.y.slice();
    const { t: time, held } = this.#history.locate(t);
    if (time !== end) this.#history.read(time, y);
    if (this.#bounds) clip(this.#bounds, y);
    const values = variablesByName(
      variables,
      y,
      this.#discrete.map((name, i) => [name, held[i]]),
    );
    for (const { name } of this.#outputs.slice(held.length)) refuseOutput(values, name);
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
    const hint = [...this.#ending.variables, ...this.#outputs].some((slice) => slice.name === name)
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
