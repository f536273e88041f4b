// From what a user hands to `plot` to its series.
import { quote, show } from '../../errors/show';
import { didYouMean } from '../../errors/suggest';
import { WiretrixError } from '../../errors/wiretrix-error';
import type { Series } from './chart';

/** What `plot` draws: a `Solution`, or any table of columns over time. */
export interface Plottable {
  readonly t: ArrayLike<number>;
  readonly names: readonly string[];
  get(name: string): ArrayLike<number>;
}

/** Measured values by name, at the times `t`. `NaN`, `null` and `undefined` are missing values. */
export type Measurements = Readonly<Record<string, ArrayLike<number | null | undefined>>>;

/** A solution, with what was measured and how sure its fit is. */
export interface Experiment {
  readonly name?: string;
  readonly solution: Plottable;
  readonly data?: Measurements;
  band?(name: string): { lower: ArrayLike<number>; upper: ArrayLike<number> } | undefined;
}

/** What a `Solution` knows of its columns. Another table may have other things by these names. */
interface Described {
  readonly units?: Readonly<Record<string, unknown>>;
  readonly discrete?: unknown;
}

/** The columns of one experiment, checked. */
export class Run {
  readonly t: Float64Array;
  readonly measuredAt: Float64Array;
  readonly measured: string[];
  readonly #columns = new Map<string, Float64Array>();

  constructor(private readonly experiment: Experiment) {
    const { solution, data } = experiment;
    this.t = numbers(solution.t);
    this.measuredAt = numbers(data?.t ?? []);
    this.measured = Object.keys(data ?? {}).filter((name) => name !== 't');
    const stray = this.measured.find((name) => !solution.names.includes(name));
    if (stray === undefined) return;
    throw new WiretrixError(
      'UNKNOWN_NAME',
      `The data has a column ${quote(stray)}, which the solution lacks.${didYouMean(stray, solution.names)}`,
    );
  }

  unitOf(name: string): string | undefined {
    const unit = (this.experiment.solution as Described).units?.[name];
    return typeof unit === 'string' ? unit : undefined;
  }

  /** The line of a column, with its band, and then its measurements if there are any. */
  seriesOf(name: string, style: number, label: string, measuredLabel?: string): Series[] {
    const { solution, data } = this.experiment;
    const { discrete } = solution as Described;
    const shape = Array.isArray(discrete) && discrete.includes(name) ? 'steps' : 'line';
    const line: Series = { name: label, style, shape, x: this.t, y: this.valuesOf(name) };
    const band = this.experiment.band?.(name);
    if (band) line.band = { lower: numbers(band.lower), upper: numbers(band.upper) };
    if (!this.measured.includes(name)) return [line];
    const y = column(name, data![name], this.measuredAt);
    return [line, { name: measuredLabel, style, shape: 'points', x: this.measuredAt, y }];
  }

  valuesOf(name: string): Float64Array {
    if (!this.#columns.has(name))
      this.#columns.set(name, column(name, this.experiment.solution.get(name), this.t));
    return this.#columns.get(name)!;
  }
}

function column(name: string, values: Measurements[string], t: Float64Array): Float64Array {
  if (values?.length === t.length) return numbers(values);
  throw new WiretrixError(
    'INVALID_ARGUMENT',
    `${quote(name)} needs a value for each of ${t.length} times, but is ${show(values)}.`,
  );
}

function numbers(values: Measurements[string]): Float64Array {
  if (values instanceof Float64Array) return values;
  return Float64Array.from(values, (value) => value ?? NaN);
}
