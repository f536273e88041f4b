import { realpathSync, statSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { dirname, extname, isAbsolute, join, resolve, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type * as EsResolver from 'import-meta-resolve';
import { TYPESCRIPT } from './model-compiler';

/** Where a specifier in a model's file leads. */
export type Target =
  /** One of the model's own source files. Each query, as in `./law.js?2`, runs it anew. */
  | { kind: 'source'; file: string; query?: string }
  /** What Node loads: the id for `require`, the URL for `import`, or both. */
  | PackageTarget
  | { kind: 'missing' };

export interface PackageTarget {
  kind: 'package';
  id?: string;
  url?: string;
}

export const MODEL_EXTENSIONS = ['.ts', '.mts', '.cts', '.js', '.mjs', '.cjs'];

const OUR_CODE = resolve(__dirname, '..');
const OUR_ENTRY = /^wiretrix(?:\/(testing|sweep|report))?$/;
/** These keep process-wide state that wiretrix relies on, so a model must share our copies. */
const OUR_PEERS = ['tsyringe', 'reflect-metadata'];

/** Finds what `specifier` means in the file `importer`. */
export function resolveImport(specifier: string, importer: string): Target {
  if (isBuiltin(specifier)) return { kind: 'package', id: specifier };
  if (specifier.startsWith('data:')) return { kind: 'package', url: specifier };
  const entry = OUR_ENTRY.exec(specifier);
  if (entry)
    return { kind: 'package', id: require.resolve(join(OUR_CODE, entry[1] ?? '', 'index')) };
  if (OUR_PEERS.includes(specifier)) return { kind: 'package', id: require.resolve(specifier) };
  return isPath(specifier) ? resolvePath(specifier, importer) : resolvePackage(specifier, importer);
}

/** As `import.meta.resolve` in the file `importer`. */
export function urlOf(specifier: string, importer: string): string {
  if (isBuiltin(specifier)) return specifier.replace(/^(node:)?/, 'node:');
  if (isPath(specifier) || URL.canParse(specifier))
    return new URL(specifier, pathToFileURL(importer)).href;
  const target = resolveImport(specifier, importer);
  if (target.kind === 'source') return pathToFileURL(target.file).href;
  if (target.kind === 'package') return target.url ?? pathToFileURL(target.id!).href;
  const error = new Error(`Cannot find package '${specifier}' imported from ${importer}`);
  throw Object.assign(error, { code: 'ERR_MODULE_NOT_FOUND' });
}

export function isPath(specifier: string): boolean {
  return /^(\.\.?([/\\]|$)|file:)/.test(specifier) || isAbsolute(specifier);
}

export function isOurs(file: string): boolean {
  return file.startsWith(OUR_CODE + sep) || file === resolve(OUR_CODE, '../package.json');
}

/** The file that Node's `import` finds. Node's own resolver serves only the module that calls it. */
export function fileForImport(specifier: string, importer: string): string | undefined {
  const flags = [...process.execArgv, process.env.NODE_OPTIONS].join(' ');
  const chosen = Array.from(flags.matchAll(/(?:-C|--conditions)[= ](\S+)/g), ([, name]) => name);
  const conditions = new Set(['node', 'import', 'module-sync', 'node-addons', ...chosen]);
  return found(() => {
    const { moduleResolve } = require('import-meta-resolve') as typeof EsResolver;
    return fileURLToPath(moduleResolve(specifier, pathToFileURL(importer), conditions));
  });
}

/** `require` takes a path and `import` a URL, and either is accepted from both. */
function resolvePath(specifier: string, importer: string): Target {
  const fromTypeScript = TYPESCRIPT.test(importer);
  const url = new URL(specifier, pathToFileURL(importer));
  const byPath = findFile(resolve(dirname(importer), specifier), fromTypeScript);
  const file = byPath ?? found(() => findFile(fileURLToPath(url), fromTypeScript));
  if (file === undefined) return { kind: 'missing' };
  if (isOurs(file) || file.endsWith('.node')) return { kind: 'package', id: file };
  return { kind: 'source', file, query: byPath ? '' : url.search + url.hash };
}

function resolvePackage(specifier: string, importer: string): Target {
  const id = found(() => createRequire(importer).resolve(specifier));
  const imported = fileForImport(specifier, importer);
  const file = id ?? imported;
  if (file === undefined) return { kind: 'missing' };
  if (TYPESCRIPT.test(file) || (specifier.startsWith('#') && !file.includes('node_modules'))) {
    return { kind: 'source', file };
  }
  const isScript = imported !== undefined && /\.[cm]?js$/.test(imported);
  return isScript
    ? { kind: 'package', id, url: pathToFileURL(imported).href }
    : { kind: 'package', id: file };
}

/** In TypeScript `./x.js` means `x.ts` where there is one, so that a stale build never wins. */
function findFile(path: string, fromTypeScript: boolean): string | undefined {
  const typed = /\.[cm]?js$/.test(path) ? [path.replace(/js$/, 'ts')] : [];
  const extensions = [...MODEL_EXTENSIONS, '.json'];
  const candidates = [
    ...(fromTypeScript ? [...typed, path] : [path, ...typed]).filter((file) => extname(file)),
    ...extensions.map((extension) => path + extension),
    ...extensions.map((extension) => join(path, `index${extension}`)),
  ];
  const file = candidates.find((candidate) => found(() => statSync(candidate).isFile()));
  return file && realpathSync(file);
}

function found<T>(search: () => T): T | undefined {
  try {
    return search();
  } catch {
    return undefined;
  }
}
