import { checkOptions } from '../errors/check-options';
import { quote, show } from '../errors/show';
import { didYouMean } from '../errors/suggest';
import { WiretrixError } from '../errors/wiretrix-error';
import type { Range } from '../numerics/least-squares/problem';
import type { ParamContainer } from '../params/container/param-container';
import type { OptionChecks } from '../solver/solve/option-checks';
import type { FitBounds, FitVary } from './options';

/** One parameter of a fit. */
export interface Unknown extends Range {
  readonly key: string;
  readonly start: number;
}

/** A value for each parameter, by its dotkey. */
export function byKey<T>(unknowns: readonly Unknown[], values: ArrayLike<T>): Record<string, T> {
  return Object.fromEntries(unknowns.map(({ key }, j) => [key, values[j]]));
}

/** The parameters that `vary` names, each with its present value and its bounds. */
export function readUnknowns(
  check: OptionChecks,
  vary: FitVary,
  params: ParamContainer,
): Unknown[] {
  const example = `['Tank.leak'] or { 'Tank.leak': { min: 0 } }`;
  const entries: [key: unknown, bounds: FitBounds | undefined][] = Array.isArray(vary)
    ? vary.map((key) => [key, undefined])
    : check
        .record('vary', vary, example)
        .map((key) => [key, (vary as Record<string, FitBounds>)[key]]);
  if (entries.length === 0)
    throw check.error('vary', `is empty. Name parameters, as in ${example}.`);

  return entries.map(([key, bounds], i) => {
    if (typeof key !== 'string') throw check.wrong(`vary[${i}]`, 'a dotkey', key);
    if (entries.findIndex(([other]) => other === key) < i) {
      throw new WiretrixError('DUPLICATE_NAME', `fit is to vary ${quote(key)} twice. Keep one.`);
    }
    return withBounds(check, key, startingValue(key, params), bounds);
  });
}

function startingValue(key: string, params: ParamContainer): number {
  const value = params.peek(key);
  if (value === undefined) {
    throw new WiretrixError(
      'UNKNOWN_PARAMETER',
      `fit cannot vary ${quote(key)}: there is no such parameter.${didYouMean(key, params.knownKeys())}`,
    );
  }
  if (typeof value !== 'number' || !Number.isFinite(value)) {
    throw new WiretrixError(
      'INVALID_PARAMETER',
      `fit cannot vary ${quote(key)}: it must start as a finite number, but is ${show(value)}.`,
    );
  }
  return value;
}

function withBounds(check: OptionChecks, key: string, start: number, bounds?: FitBounds): Unknown {
  checkOptions(`The range of ${quote(key)} in fit`, bounds, ['min', 'max', 'log']);
  const log = bounds?.log ?? false;
  if (typeof log !== 'boolean') throw check.wrong(`vary.${key}.log`, 'true or false', log);
  if (log && start <= 0) {
    throw new WiretrixError(
      'INVALID_PARAMETER',
      `fit starts with ${quote(key)} at ${start}, which a log scale cannot hold. Set it to a value above 0.`,
    );
  }
  const min = check.number(`vary.${key}.min`, bounds?.min ?? -Infinity, [
    (value) => value < Infinity,
    'a number',
  ]);
  const max = check.number(`vary.${key}.max`, bounds?.max ?? Infinity, [
    (value) => value > min,
    `a number above ${min}`,
  ]);
  if (start < min || start > max) {
    throw new WiretrixError(
      'INVALID_PARAMETER',
      `fit starts with ${quote(key)} at ${start}, outside its range from ${min} to ${max}. Set it to a value inside.`,
    );
  }
  return { key, start, min: log ? Math.max(min, 0) : min, max, log };
}
