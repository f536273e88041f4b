// The slips in parameters that no view can refuse, since types are gone at run time.
import { quote, show } from '../errors/show';
import { warn, warningsAreMuted, type WarningHandler } from '../errors/warnings';
import type { ParamContainer } from './container/param-container';
import { isMeantAsValue } from './doubtful-text';
import { misspeltKeys } from './misspelt-keys';

/** Warns of text that a class has read where a number was likely meant, and of misspelt keys. */
export function checkParams(params: ParamContainer, handler: WarningHandler | undefined): void {
  if (warningsAreMuted()) return;
  for (const message of doubtfulReads(params)) warn('TEXT_PARAMETER', message, handler);
  for (const [{ key, source }, meant] of misspeltKeys(params)) {
    warn(
      'UNREAD_PARAMETER',
      `Nothing read the parameter ${quote(key)} (from ${source}). Did you mean ${quote(meant)}?`,
      handler,
    );
  }
}

/** A message for each blank or number-like text that a class has read with no default or schema. */
export function doubtfulReads(params: ParamContainer): string[] {
  const messages: string[] = [];
  for (const { key, value, source } of params.under('')) {
    if (typeof value === 'number') continue;
    const usage = params.log.of(key).find(({ read, reader, typed }) => read && reader && !typed);
    const found = usage && doubtfulPart(value);
    if (!usage || found === undefined) continue;
    messages.push(
      `${usage.reader} read ${found} from the parameter ${quote(key)} (from ${source}). Write a bare number, true or false there; or if this is meant, give the parameter a default or a schema.`,
    );
  }
  return messages;
}

function doubtfulPart(value: unknown): string | undefined {
  if (value === null) return 'a blank';
  if (typeof value === 'string') return isMeantAsValue(value) ? show(value) : undefined;
  if (!Array.isArray(value)) return undefined;
  for (const item of value) {
    const found = doubtfulPart(item);
    if (found !== undefined) return `a list with ${found}`;
  }
  return undefined;
}
