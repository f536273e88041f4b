import { realpathSync, statSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { dirname, extname, isAbsolute, join, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { TYPESCRIPT } from './model-compiler';

/** Where an import of a model's file leads. */
export type Target =
  /** One of the model's own source files. */
  | { kind: 'source'; file: string }
  /** A package or a built-in module, which Node loads by this id. */
  | { kind: 'package'; id: string }
  /** A package that only `import` can reach. */
  | { kind: 'import-only' }
  | { kind: 'missing' };

export const MODEL_EXTENSIONS = ['.ts', '.mts', '.cts', '.js', '.mjs', '.cjs'];

const OUR_CODE = resolve(__dirname, '..');
const OUR_ENTRY = /^wiretrix(?:\/(testing|sweep|report))?$/;
/** These keep process-wide state that wiretrix relies on, so a model must share our copies. */
const OUR_PEERS = ['tsyringe', 'reflect-metadata'];

/** Finds what `specifier` means in the file `importer`. */
export function resolveImport(specifier: string, importer: string): Target {
  if (isBuiltin(specifier)) return { kind: 'package', id: specifier };
  const entry = OUR_ENTRY.exec(specifier);
  if (entry) return { kind: 'package', id: join(OUR_CODE, entry[1] ?? '', 'index') };
  if (OUR_PEERS.includes(specifier)) return { kind: 'package', id: require.resolve(specifier) };

  const path = specifier.startsWith('file:') ? fileURLToPath(specifier) : specifier;
  if (/^\.\.?([/\\]|$)/.test(path) || isAbsolute(path)) {
    const file = findFile(resolve(dirname(importer), path), TYPESCRIPT.test(importer));
    if (file === undefined) return { kind: 'missing' };
    const ours = file.startsWith(OUR_CODE + sep) || file.endsWith('.node');
    return ours ? { kind: 'package', id: file } : { kind: 'source', file };
  }
  try {
    const file = createRequire(importer).resolve(specifier);
    const own =
      TYPESCRIPT.test(file) || (specifier.startsWith('#') && !file.includes('node_modules'));
    return own ? { kind: 'source', file } : { kind: 'package', id: file };
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    return { kind: code === 'ERR_PACKAGE_PATH_NOT_EXPORTED' ? 'import-only' : 'missing' };
  }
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
  const found = candidates.find(isFile);
  return found && realpathSync(found);
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
