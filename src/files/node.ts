import type * as Fs from 'node:fs';
import type * as Path from 'node:path';
import { WiretrixError } from '../errors/wiretrix-error';

/**
 * Node's file modules. They are asked for at run time and not imported, so that a bundler sees
 * nothing to resolve, and in a browser only the calls that take a path fail.
 */
export function nodeModules(): { fs: typeof Fs; path: typeof Path } {
  const host = globalThis.process as Partial<NodeJS.Process> | undefined;
  if (typeof host?.getBuiltinModule !== 'function') {
    throw new WiretrixError(
      'NEEDS_NODE',
      'Reading or writing a file needs Node 20.19, 22.3 or later. In a browser, pass the values in place of a path.',
    );
  }
  return { fs: host.getBuiltinModule('node:fs'), path: host.getBuiltinModule('node:path') };
}
