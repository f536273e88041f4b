import type { WarningHandler } from '../errors/warnings';

/** A number that stands alone, and is not part of a name such as `star7.x[0]`. */
const NUMBER = /(?<![\w.[])-?\d[\d.]*(e[-+]?\d+)?/g;

/** Passes each warning on once. One that differs only in its numbers is the same, from another run. */
export function distinctWarnings(handler: WarningHandler): WarningHandler {
  const seen = new Set<string>();
  return (warning) => {
    const gist = warning.message.replace(NUMBER, '');
    if (seen.has(gist)) return;
    seen.add(gist);
    handler(warning);
  };
}
