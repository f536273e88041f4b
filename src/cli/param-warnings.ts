import { quote } from '../errors/show';
import { nearest } from '../errors/suggest';
import type { ParamContainer } from '../params/container/param-container';
import { misspeltKeys } from '../params/misspelt-keys';
import { warn } from './output';

/** Tells, after a run, of the keys that nothing read and that the solve has not warned of. */
export function warnOfParams(params: ParamContainer): void {
  const unread = new Set(params.unused());
  if (unread.size === 0) return;
  const trace = params.trace();
  const read = trace.filter(({ key }) => !unread.has(key));
  // Of two keys that are equally near, one that was left at its default is the likelier.
  const defaults = params.knownKeys().filter((key) => !params.has(key));
  for (const [{ key }] of misspeltKeys(params)) unread.delete(key);
  for (const { key, source } of trace) {
    if (!unread.has(key)) continue;
    // A key that the same file gives as well is not what this one was meant to be.
    const others = read.filter((other) => fileOf(other.source) !== fileOf(source));
    const meant = nearest(key, [...defaults, ...others.map((other) => other.key)]);
    const suggestion = meant === undefined ? '' : ` Did you mean ${quote(meant)}?`;
    warn(`Nothing read the parameter ${quote(key)} (from ${source}).${suggestion}`);
  }
}

function fileOf(source: string): string {
  return source.replace(/:\d+$/, '');
}
