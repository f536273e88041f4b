// Checks the values of the options of the solver's decorators.
import { WiretrixError } from '../../errors/wiretrix-error';

export function isName(value: unknown): value is string {
  return typeof value === 'string' && value !== '';
}

type Rule = readonly [wanted: string, valid: (value: unknown) => boolean];

const FLAG: Rule = ['true or false', (value) => typeof value === 'boolean'];

const RULES: Record<string, Rule> = {
  name: ['text', isName],
  unit: ['text, such as "m/s"', (value) => typeof value === 'string'],
  from: ['the name of a parameter', isName],
  atol: ['a finite number of 0 or more', (value) => Number.isFinite(value) && Number(value) >= 0],
  min: ['a number', (value) => typeof value === 'number' && value < Infinity],
  max: ['a number', (value) => typeof value === 'number' && value > -Infinity],
  order: ['a finite number', Number.isFinite],
  drives: ['a list of names', (value) => Array.isArray(value) && value.every(isName)],
  direction: [
    '"rising", "falling" or "both"',
    (value) => value === 'rising' || value === 'falling' || value === 'both',
  ],
  stop: FLAG,
  atStart: FLAG,
};

export function refuseOption(where: string, option: string, wanted: string): never {
  throw new WiretrixError(
    'INVALID_ARGUMENT',
    `The option ${option} of ${where} must be ${wanted}.`,
  );
}

/** The options that are given, once their values are found to be of the right kinds. */
export function checkedOptions<Options extends object>(
  where: string,
  options: Options | undefined,
): Partial<Options> {
  const given: Record<string, unknown> = {};
  for (const [option, [wanted, valid]] of Object.entries(RULES)) {
    const value = (options as Record<string, unknown> | undefined)?.[option];
    if (value === undefined) continue;
    if (!valid(value)) refuseOption(where, option, wanted);
    given[option] = value;
  }
  const { min = -Infinity, max = Infinity } = given as Record<string, number | undefined>;
  if (min >= max) refuseOption(where, 'max', `above its min of ${min}`);
  return given as Partial<Options>;
}
