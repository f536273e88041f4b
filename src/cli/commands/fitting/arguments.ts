import { existsSync } from 'node:fs';
import { quote } from '../../../errors/show';
import { WiretrixError } from '../../../errors/wiretrix-error';
import { parseValue } from '../../../files/yaml/reader';
import type { FitBounds } from '../../../fitting/options';

/** Whether an argument after the first data file is another, and not an override. */
export function isDataFile(argument: string): boolean {
  if (/\.(ya?ml|json)$/i.test(argument)) return false;
  return existsSync(argument) || /^[^=]*\.(csv|tsv|txt|dat)$/i.test(argument);
}

/** Reads `Key.a`, `Key.b=0:10`, `Key.c=0:`, `Key.d=:10`, `Key.e=1:1e6:log` and `Key.f=log`. */
export function parseVary(items: readonly string[]): Record<string, FitBounds> {
  const vary = new Map<string, FitBounds>();
  for (const item of items) {
    const [key, given = ':'] = item.split(/=(.*)/s);
    const range = given === 'log' ? ':' : given.replace(/:log$/, '');
    const bounds = range.split(':').map((text) => parseValue(text, `--vary ${item}`) ?? undefined);
    if (
      bounds.length !== 2 ||
      !bounds.every((bound) => bound === undefined || typeof bound === 'number')
    ) {
      throw new WiretrixError(
        'INVALID_ARGUMENT',
        `--vary ${item}: write bounds as ${key}=0:10, or ${key}=0: for one end, and add :log for a log scale. To set where the fit starts, add an override after the data file.`,
      );
    }
    if (vary.has(key)) {
      throw new WiretrixError('INVALID_ARGUMENT', `--vary names ${quote(key)} twice. Keep one.`);
    }
    vary.set(key, { min: bounds[0], max: bounds[1], log: range !== given });
  }
  return Object.fromEntries(vary);
}

/** Reads `X=0.05`. */
export function parseSigma(items: readonly string[] = []): Record<string, number> {
  const sigma = new Map<string, number>();
  for (const item of items) {
    const [name, given = ''] = item.split(/=(.*)/s);
    const value = parseValue(given, `--sigma ${item}`);
    if (typeof value !== 'number' || !(value > 0) || sigma.has(name)) {
      throw new WiretrixError(
        'INVALID_ARGUMENT',
        `--sigma ${item}: give each name of the model once, with a number above 0, as in ${name}=0.1.`,
      );
    }
    sigma.set(name, value);
  }
  return Object.fromEntries(sigma);
}
