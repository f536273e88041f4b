// An input is a file that runs read, beyond those of the fingerprint. Its name is the same on every
// machine that has a copy of it, and its hash is the same whatever its line ends.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, parse, relative, resolve, sep } from 'node:path';

/** One reading of an input. */
export interface Reading {
  /** `cwd:rain.csv`, `model:laws/fast.ts` or `package:laws/index.js`: a path, and from where. */
  name: string;
  hash: string;
  /** Whether the file has been written since the sweep began. */
  isNew: boolean;
}

export function hashOf(bytes: Uint8Array): string {
  const hash = createHash('sha256');
  const all = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  let start = 0;
  for (let end; (end = all.indexOf('\r\n', start)) !== -1; start = end + 1)
    hash.update(all.subarray(start, end));
  return hash.update(all.subarray(start)).digest('hex');
}

/** The name of a file that was asked for by a relative path, in a sweep that began in `cwd`. */
export function nameFromCwd(path: string, cwd: string): string {
  return `cwd:${portable(relative(cwd, path))}`;
}

/** The name of a file that was asked for by its absolute path. */
export function nameOfFile(path: string, model: string): string {
  // A file that has only the root in common with the model does not move with it.
  const top = (file: string): string => file.split(sep, 2).join();
  return `model:${portable(top(path) === top(model) ? relative(dirname(model), path) : path)}`;
}

/** The name of a file that Node has loaded. A link may lead to its package from anywhere. */
export function nameOfModule(file: string, model: string): string {
  for (let folder = dirname(file); !model.startsWith(join(folder, sep)); folder = dirname(folder)) {
    const name = packageName(folder);
    if (name) return `package:${name}/${portable(relative(folder, file))}`;
    if (folder === parse(folder).root) break;
  }
  return nameOfFile(file, model);
}

/** Where this machine would have the input, or `undefined` for a package that is out of sight. */
export function pathOf(name: string, model: string): string | undefined {
  const path = shownInput(name);
  if (name.startsWith('cwd:')) return resolve(path);
  if (name.startsWith('model:')) return resolve(dirname(model), path);
  const folders = createRequire(model).resolve.paths(path) ?? [];
  return folders.map((folder) => join(folder, path)).find((file) => existsSync(file));
}

export function shownInput(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}

function packageName(folder: string): string | undefined {
  try {
    return (JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) as { name?: string })
      .name;
  } catch {
    return undefined;
  }
}

function portable(path: string): string {
  return path.replaceAll(sep, '/');
}
