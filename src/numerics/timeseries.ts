import { checkOptions } from '../errors/check-options';
import { quote, show } from '../errors/show';
import { didYouMean } from '../errors/suggest';
import { WiretrixError } from '../errors/wiretrix-error';
import { isList } from '../runtime/plain-data';
import { isMissing } from './measurements';
import { splineSlopes } from './spline';

export interface TimeseriesOptions {
  /** Straight lines (the default), a cubic spline, or each value held until the next time. */
  kind?: 'linear' | 'cubic' | 'previous';
}

const KINDS = ['linear', 'cubic', 'previous'];

/**
 * Measured values as a function of time, for a model's input. A missing value is left out, and
 * before the first time and after the last the nearest value holds.
 *
 * @example
 * const rain = new Timeseries([0, 1, 2], [0, 4, 1]);
 * rain.at(0.5); // 2
 */
export class Timeseries {
  /** The times that have a value. Give them to `solve` as `stops` where the series jumps. */
  readonly times: Float64Array;
  readonly values: Float64Array;
  readonly #stepwise: boolean;
  readonly #slopes: Float64Array | undefined;
  /** The interval that was read last, which a solver is likely to read again. */
  #interval = 0;

  constructor(
    times: ArrayLike<number>,
    values: ArrayLike<number | null | undefined>,
    options?: TimeseriesOptions,
  ) {
    checkOptions('Timeseries', options, ['kind']);
    const kind = options?.kind ?? 'linear';
    if (!KINDS.includes(kind)) {
      throw new WiretrixError(
        'UNKNOWN_NAME',
        `Timeseries has no kind ${quote(kind)}.${didYouMean(String(kind), KINDS)}`,
      );
    }
    const rows = measuredRows(times, values);
    this.times = Float64Array.from(rows, (row) => times[row]);
    this.values = Float64Array.from(rows, (row) => values[row]!);
    this.#stepwise = kind === 'previous';
    this.#slopes = kind === 'cubic' ? splineSlopes(this.times, this.values) : undefined;
  }

  at(t: number): number {
    const { times, values } = this;
    const last = times.length - 1;
    if (!(t > times[0] && t < times[last])) {
      return t <= times[0] ? values[0] : t >= times[last] ? values[last] : NaN;
    }
    if (t < times[this.#interval] || t >= times[this.#interval + 1]) this.#seek(t);
    const i = this.#interval;
    if (this.#stepwise) return values[i];

    const width = times[i + 1] - times[i];
    const change = values[i + 1] - values[i];
    const s = (t - times[i]) / width;
    const slopes = this.#slopes;
    if (slopes === undefined) return values[i] + s * change;
    const bend = (1 - s) * (width * slopes[i] - change) + s * (change - width * slopes[i + 1]);
    return values[i] + s * (change + (1 - s) * bend);
  }

  #seek(t: number): void {
    let low = 0;
    let high = this.times.length - 1;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (this.times[middle] <= t) low = middle;
      else high = middle;
    }
    this.#interval = low;
  }
}

/** Checks the two lists, and returns the indices that have a value. */
function measuredRows(times: ArrayLike<number>, values: ArrayLike<unknown>): number[] {
  const fault = (text: string): WiretrixError =>
    new WiretrixError('INVALID_ARGUMENT', `A Timeseries needs ${text}.`);
  if (!isList(times) || !isList(values) || times.length !== values.length) {
    throw fault(`two lists of one length, but got ${show(times)} and ${show(values)}`);
  }
  const rows: number[] = [];
  for (let i = 0; i < times.length; i++) {
    if (isMissing(values[i])) continue;
    if (!Number.isFinite(times[i]))
      throw fault(`finite times, but times[${i}] is ${show(times[i])}`);
    if (!Number.isFinite(values[i])) {
      throw fault(`finite values, but values[${i}] is ${show(values[i])}`);
    }
    const previous = rows.length > 0 ? times[rows[rows.length - 1]] : -Infinity;
    if (times[i] <= previous) {
      throw fault(`rising times, but times[${i}] is ${times[i]}, after ${previous}`);
    }
    rows.push(i);
  }
  if (rows.length === 0) throw fault('at least one value');
  return rows;
}
