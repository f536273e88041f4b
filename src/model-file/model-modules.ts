import { createHash } from 'node:crypto';
import { Module } from 'node:module';
import { dirname, relative } from 'node:path';
import { quote } from '../errors/show';
import { didYouMean } from '../errors/suggest';
import { WiretrixError } from '../errors/wiretrix-error';
import { readText } from '../files/read-text';
import { compile, type CompiledFile } from './model-compiler';
import { resolveImport, type Target } from './model-imports';

const LARGEST_FILE = 256 * 2 ** 20;

interface Source extends CompiledFile {
  readonly file: string;
  readonly text: string;
  readonly targets: Map<string, Target>;
  /** Set when its code starts to run. */
  module?: NodeModule;
}

/** The members of Node's `Module` that loaders such as ts-node and pirates build on too. */
interface NodeModule extends Module {
  _compile(code: string, file: string, format: 'commonjs'): unknown;
}

/**
 * The source files of one model, and their modules. They stay out of Node's module cache and need
 * no hook in it: a second load sees the files as they are then, and what ran is what was hashed.
 */
export class ModelModules {
  /** In the order in which they were found, which depends on nothing but their text. */
  private readonly sources = new Map<string, Source>();
  /** Each after those that it imports. */
  private readonly runOrder: Source[] = [];
  private readonly imported = new Map<Target, unknown>();

  /** Reads and compiles `entry` and all that it imports, lazily too. Runs nothing yet. */
  constructor(private readonly entry: string) {
    this.read(entry);
  }

  /** Runs the model's code, and returns the exports of its entry. */
  async run(): Promise<{ exports: unknown }> {
    // `require` cannot wait, so whatever needs waiting for is loaded ahead.
    for (const { file, targets } of this.runOrder) {
      for (const [specifier, target] of targets) {
        if (target.kind !== 'import-only') continue;
        this.imported.set(target, { ...(await importFrom(file, specifier)), __esModule: true });
      }
    }
    for (const source of this.runOrder) if (source.awaits) await this.start(source);
    return { exports: this.exportsOf(this.read(this.entry)) };
  }

  /** A hash of the files' text alone, whatever their folder, encoding and line ends. */
  fingerprint(): string {
    const texts = [...this.sources.values()].map(({ text }) => text.replace(/\r\n?/g, '\n'));
    return createHash('sha256').update(JSON.stringify(texts)).digest('hex');
  }

  private read(file: string): Source {
    const known = this.sources.get(file);
    if (known) return known;
    const text = readText(shownPath(file), "a model's source", LARGEST_FILE);
    const source: Source = {
      ...compile(text, file, shownPath(file)),
      file,
      text,
      targets: new Map(),
    };
    this.sources.set(file, source);
    for (const specifier of source.imports.keys()) {
      const target = resolveImport(specifier, file);
      source.targets.set(specifier, target);
      if (target.kind === 'source') this.read(target.file);
    }
    this.runOrder.push(source);
    return source;
  }

  private start(source: Source): unknown {
    const module = (source.module = newModule(source.file));
    module.require = (specifier: string) => this.require(specifier, source);
    const finish = (): boolean => (module.loaded = true);
    try {
      const result = module._compile(source.code, source.file, 'commonjs');
      return source.awaits ? (result as Promise<void>).then(finish) : finish();
    } catch (error) {
      source.module = undefined;
      throw error;
    }
  }

  private exportsOf(source: Source): unknown {
    if (!source.module) this.start(source);
    const { loaded, exports } = source.module as { loaded: boolean; exports: object };
    return loaded ? exports : unfinished(exports);
  }

  private require(specifier: string, importer: Source): unknown {
    const target = importer.targets.get(specifier) ?? resolveImport(specifier, importer.file);
    const source = target.kind === 'source' ? this.read(target.file) : undefined;
    let exports: unknown;
    if (source) exports = this.exportsOf(source);
    else if (target.kind === 'package') exports = require(target.id);
    else if (this.imported.has(target)) exports = this.imported.get(target);
    else throw missingImport(specifier, importer);
    if (source?.module?.loaded === false) return exports;
    const names = importer.imports.get(specifier) ?? [];
    if (!source && names.includes('default')) exports = withDefault(exports);
    checkNames(exports, specifier, importer);
    return exports;
  }
}

/** A path as the user would type it. */
export function shownPath(file: string): string {
  const path = relative(process.cwd(), file);
  return path === '' || path.startsWith('..') ? file : path;
}

function newModule(file: string): NodeModule {
  const module = new Module(file) as NodeModule;
  const lookUp = Module as unknown as { _nodeModulePaths(folder: string): string[] };
  module.filename = file;
  module.paths = lookUp._nodeModulePaths(dirname(file));
  return module;
}

/** Node's own `import()`, as if it stood in `file`. */
function importFrom(file: string, specifier: string): Promise<object> {
  const code = `return import(${JSON.stringify(specifier)});`;
  return newModule(file)._compile(code, file, 'commonjs') as Promise<object>;
}

/**
 * The exports of a module in an import cycle. Decorator metadata reads a class there before it is
 * declared, and must find `undefined`, as it does under tsc, and not an exception.
 */
function unfinished(exports: object): object {
  if (!('__esModule' in exports)) return exports;
  const view = Object.create(exports) as object;
  for (const name of Object.keys(exports)) {
    const get = (): unknown => {
      try {
        return Reflect.get(exports, name);
      } catch {
        return undefined;
      }
    };
    Object.defineProperty(view, name, { get, enumerable: true });
  }
  return view;
}

/** As in Node, the default import of a package that has no default export is the whole of it. */
function withDefault(exports: unknown): unknown {
  const available = Object(exports) as object;
  if (!('__esModule' in available) || 'default' in available) return exports;
  return Object.create(available, { default: { value: exports } });
}

/** In CommonJS a misspelt import is `undefined`, and in a model that becomes a wrong number. */
function checkNames(exports: unknown, specifier: string, importer: Source): void {
  const available = Object(exports) as object;
  const has = (name: string): boolean =>
    name in available || (name === 'default' && !('__esModule' in available));
  const name = importer.imports.get(specifier)?.find((used) => !has(used));
  if (name === undefined) return;
  throw new WiretrixError(
    'INVALID_MODEL',
    `${shownPath(importer.file)} imports ${quote(name)} from ${quote(specifier)}, which does not export it.${didYouMean(name, Object.keys(available))}`,
  );
}

function missingImport(specifier: string, importer: Source): WiretrixError {
  const remedy = /^[./]/.test(specifier)
    ? 'there is no such file'
    : 'no such package is installed. Install it, or import a file of your own by its relative path';
  return new WiretrixError(
    'INVALID_MODEL',
    `${shownPath(importer.file)} imports ${quote(specifier)}, but ${remedy}.`,
  );
}
