import { quote } from '../errors/show';
import { didYouMean } from '../errors/suggest';
import { WiretrixError } from '../errors/wiretrix-error';
import { norm } from '../numerics/least-squares/problem';
import { isMissing } from '../numerics/measurements';
import { FINITE, type OptionChecks, POSITIVE } from '../solver/solve/option-checks';
import type { Solution } from '../solver/solve/solution';
import type { FitData, FitSigma } from './options';

export interface Measurement {
  readonly name: string;
  readonly t: number;
  readonly value: number;
  readonly sigma: number;
}

/** The measurements of an experiment, checked, and how far a solution is from them. */
export class Measurements {
  /** The distinct times of the data, in the order of the run. */
  readonly times: number[];
  /** In the order of the residuals. */
  readonly list: Measurement[];
  private readonly names: string[];
  private readonly rows: Map<number, number>;

  constructor(check: OptionChecks, data: FitData, sigma: FitSigma, backwards: boolean) {
    if (!check.record('data', data, '{ t: [0, 1], x: [5, 3] }').includes('t')) {
      throw check.error('data', 'has no column "t". Give the times of the measurements there.');
    }
    const times = check.finiteList('data.t', data.t);
    this.names = Object.keys(data).filter((name) => name !== 't');
    for (const name of check.record('sigma', sigma, '{ x: 0.1 }')) {
      if (this.names.includes(name)) continue;
      throw new WiretrixError(
        'UNKNOWN_NAME',
        `fit has a sigma for ${quote(name)}, but no such data.${didYouMean(name, this.names)}`,
      );
    }
    this.list = this.names.flatMap((name) =>
      readColumn(check, name, times, data[name], Object.hasOwn(sigma, name) ? sigma[name] : 1),
    );
    this.times = [...new Set(Array.from(times))].sort((a, b) => (backwards ? b - a : a - b));
    this.rows = new Map(this.times.map((t, row) => [t, row]));
  }

  /** The length of the vector of measurements, in the units of the residuals. */
  get magnitude(): number {
    return norm(this.list.map(({ value, sigma }) => value / sigma));
  }

  /** The measurements of each column, by time. */
  get series(): Measurement[][] {
    const byName = new Map(this.names.map((name) => [name, [] as Measurement[]]));
    for (const each of this.list.toSorted((a, b) => a.t - b.t)) byName.get(each.name)!.push(each);
    return [...byName.values()];
  }

  /** Refuses a column that the model does not have, even one with no value in it. */
  checkNames(known: readonly string[]): void {
    const name = this.names.find((name) => !known.includes(name));
    if (name === undefined) return;
    throw new WiretrixError(
      'UNKNOWN_VARIABLE',
      `The data has a column ${quote(name)}, which is no variable or output of the model.${didYouMean(name, known)}`,
    );
  }

  /**
   * The residuals of a solution at the first `rows` of `times`, and 0 for the later measurements.
   * Throws if it lacks a value that it should have.
   */
  residuals(solution: Solution, rows = this.times.length): Float64Array {
    return Float64Array.from(this.list, ({ name, t, value, sigma }) => {
      const row = this.rows.get(t)!;
      if (row >= rows) return 0;
      if (solution.t[row] !== t) {
        throw new WiretrixError(
          'FIT_FAILED',
          `An event stops the run at t = ${solution.t.at(-1)}, before the measurement of ${quote(name)} at t = ${t}. Start from values at which the run covers the data.`,
        );
      }
      const computed = solution.get(name)[row];
      if (Number.isFinite(computed)) return (computed - value) / sigma;
      throw new WiretrixError(
        'FIT_FAILED',
        `The model gives ${computed} for ${quote(name)} at t = ${t}, where it was measured. Start from values at which it is finite.`,
      );
    });
  }
}

function readColumn(
  check: OptionChecks,
  name: string,
  times: ArrayLike<number>,
  column: unknown,
  sigma: unknown,
): Measurement[] {
  const perTime = (option: string, value: unknown): ArrayLike<unknown> => {
    const list = check.list(option, value);
    if (list.length === times.length) return list;
    throw check.error(option, `has ${list.length} values, but there are ${times.length} times.`);
  };
  const values = perTime(`data.${name}`, column);
  const sigmas = typeof sigma === 'number' ? undefined : perTime(`sigma.${name}`, sigma);
  return Array.from(times).flatMap((t, i) => {
    if (isMissing(values[i])) return [];
    return {
      name,
      t,
      value: check.number(`data.${name}[${i}]`, values[i], FINITE),
      sigma: sigmas
        ? check.number(`sigma.${name}[${i}]`, sigmas[i], POSITIVE)
        : check.number(`sigma.${name}`, sigma, POSITIVE),
    };
  });
}
