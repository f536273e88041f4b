import { wrongOption } from '../../errors/check-options';
import { quote } from '../../errors/show';
import { WiretrixError } from '../../errors/wiretrix-error';
import type { Tolerance } from '../../numerics/problem';
import { isList } from '../../runtime/plain-data';
import type { FlatModel } from '../flat-model';
import { evenAtol, sizedTolerance } from './sized-tolerance';

/** A test of a number, and the words for what passes it. */
type NumberRule = readonly [test: (value: number) => boolean, wanted: string];

export const FINITE: NumberRule = [Number.isFinite, 'a finite number'];
export const POSITIVE: NumberRule = [(value) => value > 0, 'a number above 0'];
export const COUNT: NumberRule = [
  (value) => Number.isInteger(value) && value > 0,
  'a whole number above 0',
];
const RTOL: NumberRule = [(value) => value >= 1e-15 && value < 1, 'at least 1e-15 and below 1'];
const ATOL: NumberRule = [(value) => value >= 0 && value < Infinity, 'a finite number, 0 or more'];

/** Checks the values of one function's options, in errors that name the function and the option. */
export class OptionChecks {
  constructor(readonly caller: string) {}

  error(name: string, fault: string): WiretrixError {
    return new WiretrixError(
      'INVALID_ARGUMENT',
      `The option ${quote(name)} of ${this.caller} ${fault}`,
    );
  }

  wrong(name: string, wanted: string, value: unknown): WiretrixError {
    return wrongOption(this.caller, name, wanted, value);
  }

  number(name: string, value: unknown, [test, wanted]: NumberRule): number {
    if (typeof value !== 'number' || !test(value)) throw this.wrong(name, wanted, value);
    return value;
  }

  list(name: string, value: unknown): ArrayLike<unknown> {
    if (isList(value)) return value;
    throw this.wrong(name, 'a list of numbers', value);
  }

  /** The keys of an option that must be an object like `example`. */
  record(name: string, value: unknown, example: string): string[] {
    if (typeof value === 'object' && value !== null && !isList(value)) return Object.keys(value);
    throw this.wrong(name, `of the form ${example}`, value);
  }

  finiteList(name: string, value: unknown): ArrayLike<number> {
    const list = this.list(name, value);
    for (let i = 0; i < list.length; i++) {
      if (!Number.isFinite(list[i])) throw this.wrong(`${name}[${i}]`, FINITE[1], list[i]);
    }
    return list as ArrayLike<number>;
  }

  /**
   * The tolerance of each element. A variable's own `atol` wins over the option, and with neither
   * it is `unit` times the variable's size in `start`.
   */
  tolerance(
    { variables, initialValues }: FlatModel,
    rtol: unknown,
    atol: unknown,
    unit = 1e-9,
    start = initialValues,
  ): Tolerance {
    const relative = this.number('rtol', rtol, RTOL);
    if (atol === undefined || atol === null)
      return sizedTolerance(variables, start, relative, unit);
    return {
      rtol: relative,
      atol: evenAtol(variables, start.length, this.number('atol', atol, ATOL)),
    };
  }
}
