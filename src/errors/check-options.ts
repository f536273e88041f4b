import { quote, show } from './show';
import { didYouMean } from './suggest';
import { WiretrixError } from './wiretrix-error';

/** Refuses an option that `caller` does not have, so that a misspelt one is never ignored. */
export function checkOptions(caller: string, options: unknown, known: readonly string[]): void {
  if (options === undefined) return;
  if (typeof options !== 'object' || options === null || Array.isArray(options)) {
    throw new WiretrixError(
      'INVALID_ARGUMENT',
      `${caller} takes its options as an object, such as { ${known[0]}: … }, but got ${show(options)}.`,
    );
  }
  for (const name in options) {
    if (!known.includes(name)) {
      throw new WiretrixError(
        'UNKNOWN_OPTION',
        `${caller} has no option ${quote(name)}.${didYouMean(name, known)}`,
      );
    }
  }
}

/** The error for an option that is not what `caller` wants. */
export function wrongOption(
  caller: string,
  name: string,
  wanted: string,
  value: unknown,
): WiretrixError {
  return new WiretrixError(
    'INVALID_ARGUMENT',
    `The option ${quote(name)} of ${caller} must be ${wanted}, but is ${show(value)}.`,
  );
}
