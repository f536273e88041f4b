// Warnings about a change to a container.
import { quote, show } from '../../errors/show';
import { warn, type WarningHandler } from '../../errors/warnings';
import type { Entry } from './key-store';
import type { UsageLog } from './usage';

interface Changing {
  readonly log: UsageLog;
  readonly onWarning: WarningHandler | undefined;
  peek(key: string): unknown;
}

/** Text from the environment or a form is the usual case: `'false'` is true, and `'3' + 1` is 31. */
export function warnOfText(incoming: Iterable<Entry>, params: Changing): void {
  for (const { key, value, source } of incoming) {
    if (typeof value !== 'string') continue;
    const before = params.peek(key);
    if (typeof before !== 'number' && typeof before !== 'boolean') continue;
    const usages = params.log.of(key).filter(({ reader, typed }) => typed || reader !== undefined);
    if (usages.length > 0 && usages.every(({ typed }) => typed)) continue;
    warn(
      'TEXT_REPLACES_VALUE',
      `Parameter ${quote(key)} was a ${typeof before}, and is set to ${show(value)} (from ${source}). Convert it first, or give its view a schema that does.`,
      params.onWarning,
    );
  }
}

export function warnOfOverlap(keys: readonly string[], handler: WarningHandler | undefined): void {
  warn(
    'OVERLAPPING_CONTEXTS',
    `Two calls of context set ${keys.map(quote).join(', ')} at the same time, so the first saw the values of the second. Await one before the other, or give each a copy() of the container.`,
    handler,
  );
}
