import { checkOptions } from '../errors/check-options';
import { quote, show } from '../errors/show';
import { didYouMean } from '../errors/suggest';
import { WiretrixError } from '../errors/wiretrix-error';
import { isList } from '../runtime/plain-data';
import { stateless } from '../runtime/stateless';
import { followInputs } from './inputs';
import { isMissing } from './measurements';
import { findGap } from './series-gaps';
import { seriesReads } from './series-reads';
import { splineSlopes } from './spline';

export interface TimeseriesOptions {
  /** Straight lines (the default), a cubic spline, or each value held until the next time. */
  kind?: 'linear' | 'cubic' | 'previous';
}

const KINDS = ['linear', 'cubic', 'previous'];
/** A bend of this part of a series' range, from one value to the next, is a corner. */
const SHARP = 0.01;
/** The intervals on each side of a corner in which a spline's ringing falls to a millionth. */
const RINGING = 11;

/** It starts high, so that two reads of one series do not add up to one of another. */
let nextSerial = 1000;

/**
 * Measured values as a function of time, for a model's input. A missing value is left out, and
 * before the first time and after the last the nearest value holds.
 *
 * @example
 * const rain = new Timeseries([0, 1, 2], [0, 4, 1]);
 * rain.at(0.5); // 2
 */
export class Timeseries {
  /** The times that have a value. */
  readonly times: Float64Array;
  readonly values: Float64Array;
  readonly #serial = nextSerial++;
  readonly #stepwise: boolean;
  readonly #slopes: Float64Array | undefined;
  /** The interval that was read last, which a solver is likely to read again. */
  #interval = 0;
  /** The integral from the first time to each of the times. */
  #areas: Float64Array | undefined;

  constructor(
    times: ArrayLike<number>,
    values: ArrayLike<number | null | undefined>,
    options?: TimeseriesOptions,
  ) {
    stateless.add(this);
    seriesReads.inputsFor ??= followInputs;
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
    this.#noteRead(t);
    const { times, values } = this;
    const last = times.length - 1;
    if (!(t > times[0] && t < times[last])) {
      return t <= times[0] ? values[0] : t >= times[last] ? values[last] : NaN;
    }
    const i = this.#intervalOf(t);
    if (this.#stepwise) return values[i];

    const width = times[i + 1] - times[i];
    const change = values[i + 1] - values[i];
    const s = (t - times[i]) / width;
    const slopes = this.#slopes;
    if (slopes === undefined) return values[i] + s * change;
    const bend = (1 - s) * (width * slopes[i] - change) + s * (change - width * slopes[i + 1]);
    return values[i] + s * (change + (1 - s) * bend);
  }

  /**
   * The slope at `t`, or a higher derivative. At one of the times it is that of the piece which
   * starts there, at the last time that of the last piece, and outside them 0.
   */
  derivative(t: number, order = 1): number {
    if (!Number.isInteger(order) || order < 0) {
      throw new WiretrixError(
        'INVALID_ARGUMENT',
        `The order of a Timeseries' derivative is a whole number of 0 or more, but is ${show(order)}.`,
      );
    }
    if (order === 0 || Number.isNaN(t)) return this.at(t);
    this.#noteRead(t);
    const { times } = this;
    if (order > 3 || times.length < 2 || t < times[0] || t > times[times.length - 1]) return 0;
    const i = this.#intervalOf(t);
    const [, b, c, d] = this.#piece(i);
    const x = t - times[i];
    return order === 1 ? b + x * (2 * c + 3 * d * x) : order === 2 ? 2 * c + 6 * d * x : 6 * d;
  }

  /** The exact integral of `at` from one time to another. */
  integral(from: number, to: number): number {
    if (typeof from !== 'number' || typeof to !== 'number') {
      throw new WiretrixError(
        'INVALID_ARGUMENT',
        `A Timeseries' integral takes two times, but got ${show(from)} and ${show(to)}.`,
      );
    }
    return this.#areaUpTo(to) - this.#areaUpTo(from);
  }

  /** @internal */
  get serial(): number {
    return this.#serial;
  }

  /** @internal */
  corners(): number[] {
    const { times, values } = this;
    const range = values.reduce((a, b) => Math.max(a, b)) - values.reduce((a, b) => Math.min(a, b));
    const reach = this.#slopes ? RINGING : 0;
    const marked = new Uint8Array(times.length);
    values.forEach((value, i) => {
      const [before, after] = [values[i - 1] ?? value, values[i + 1] ?? value];
      const sharp = this.#stepwise
        ? value !== before
        : Math.abs(after - 2 * value + before) > SHARP * range;
      if (sharp) marked.fill(1, Math.max(i - reach, 0), i + reach + 1);
    });
    // A lobe of the ringing is 0 at both ends, which is all that a first step of BDF looks at.
    const around = (t: number, i: number): number[] =>
      this.#slopes && marked[i + 1] ? [t, (t + times[i + 1]) / 2] : [t];
    return Array.from(times).flatMap((t, i) => (marked[i] ? around(t, i) : []));
  }

  /** @internal */
  doubtAbout(span: readonly number[]): string | undefined {
    const gap = findGap(this.times, this.values, this.#stepwise, span);
    return (
      gap &&
      `A Timeseries of ${this.times.length} values has none between its times ${gap.join(' and ')}, so the run makes them up. Check the data and the unit of time; if this is meant, add values there.`
    );
  }

  #areaUpTo(t: number): number {
    const { times, values } = this;
    const last = times.length - 1;
    if (!this.#areas) {
      const areas = (this.#areas = new Float64Array(times.length));
      for (let i = 0; i < last; i++) areas[i + 1] = areas[i] + this.#areaIn(i, times[i + 1]);
    }
    if (!(t > times[0])) return values[0] * (t - times[0]);
    if (t >= times[last]) return this.#areas[last] + values[last] * (t - times[last]);
    const i = this.#intervalOf(t);
    return this.#areas[i] + this.#areaIn(i, t);
  }

  #areaIn(i: number, t: number): number {
    const [a, b, c, d] = this.#piece(i);
    const x = t - this.times[i];
    return x * (a + x * (b / 2 + x * (c / 3 + (x * d) / 4)));
  }

  /** The coefficients of interval `i`, by rising powers of the time since its start. */
  #piece(i: number): [number, number, number, number] {
    const { times, values } = this;
    const width = times[i + 1] - times[i];
    const secant = this.#stepwise ? 0 : (values[i + 1] - values[i]) / width;
    const start = this.#slopes?.[i] ?? secant;
    const excess = start + (this.#slopes?.[i + 1] ?? secant) - 2 * secant;
    return [values[i], start, (secant - start - excess) / width, excess / width ** 2];
  }

  #noteRead(t: number): void {
    seriesReads.sum += this.#serial;
    seriesReads.list?.push([this, t]);
  }

  #intervalOf(t: number): number {
    const i = this.#interval;
    if (t >= this.times[i] && t < this.times[i + 1]) return i;
    let low = 0;
    let high = this.times.length - 1;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (this.times[middle] <= t) low = middle;
      else high = middle;
    }
    return (this.#interval = low);
  }
}

/** Checks the two lists, and returns the indices that have a value. */
function measuredRows(times: ArrayLike<number>, values: ArrayLike<unknown>): number[] {
  const fault = (text: string): WiretrixError =>
    new WiretrixError('INVALID_ARGUMENT', `A Timeseries needs ${text}.`);
  if (!isList(times) || !isList(values) || times.length !== values.length) {
    const hint = times && values ? '' : ': check the names of the columns';
    throw fault(`two lists of one length, but got ${show(times)} and ${show(values)}${hint}`);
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
