import { quote } from '../errors/show';
import { nearest } from '../errors/suggest';
import type { ParamContainer } from '../params/param-container';
import { warn } from './output';

/** Warns of each parameter that nothing has read, which is how a misspelt key shows. */
export function warnOfUnread(params: ParamContainer): void {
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
