import { quote, show } from '../errors/show';
import { nearest } from '../errors/suggest';
import type { ParamContainer } from '../params/container/param-container';
import { warn } from './output';

/** Warns, after a run, of the slips in parameters that no class could refuse. */
export function warnOfParams(params: ParamContainer): void {
  warnOfNearNumbers(params);
  warnOfUnread(params);
}

/** Without a default or a schema, nothing knows that a number was meant. */
function warnOfNearNumbers(params: ParamContainer): void {
  for (const { key, value, source, readBy } of params.trace()) {
    const doubtful = value === null || (typeof value === 'string' && /^[-+.]*\d/.test(value));
    if (!doubtful || readBy.length === 0 || params.fallbacks.hasDefault(key)) continue;
    warn(
      `${source}: ${readBy[0]} read ${show(value)} from ${quote(key)}. If it needs a number, its result is wrong; if not, give the parameter a default of that type.`,
    );
  }
}

/** This is how a misspelt key shows. */
function warnOfUnread(params: ParamContainer): void {
  const unread = new Set(params.unused());
  if (unread.size === 0) return;
  const trace = params.trace();
  const others = trace.filter(({ key }) => !unread.has(key)).map(({ key }) => key);
  // Of two keys that are equally near, one that was left at its default is the likelier.
  const defaults = params.knownKeys().filter((key) => !params.has(key));
  for (const { key, source } of trace) {
    if (!unread.has(key)) continue;
    const meant = nearest(key, [...defaults, ...others]);
    const suggestion = meant === undefined ? '' : ` Did you mean ${quote(meant)}?`;
    warn(`${source}: nothing read the parameter ${quote(key)}.${suggestion}`);
  }
}
