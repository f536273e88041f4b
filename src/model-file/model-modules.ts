import { quote } from '../errors/show';
import { didYouMean } from '../errors/suggest';
import { WiretrixError } from '../errors/wiretrix-error';
import { asNamespace, type Exports, missingExport, withDefault } from './exports';
import { isPath, type Target, urlOf } from './model-imports';
import type { Packages } from './packages';
import { shownPath, type SourceFiles } from './source-files';
import { type Evaluation, SourceModule } from './source-module';

type SourceTarget = Extract<Target, { kind: 'source' }>;

/**
 * Runs the source files of one model, in Node's order. Node's hooks cannot: as ES modules the files
 * could not mix in `require`, import a type beside a class, or have decorator metadata in a cycle,
 * and as CommonJS they could not wait. They stay out of Node's cache, so a second load sees an edit.
 */
export class ModelModules {
  /** Those that have been started. */
  private readonly modules = new Map<string, SourceModule>();

  constructor(
    private readonly sources: SourceFiles,
    private readonly packages: Packages,
  ) {}

  /** Runs the file `entry`, and returns its exports. */
  async run(entry: string): Promise<Exports> {
    this.sources.compiled(entry);
    await this.loadAhead(entry, false, new Set());
    return { exports: (await this.importSource({ kind: 'source', file: entry })).exports };
  }

  /** `require` cannot wait, so whatever needs waiting for below one is loaded first. */
  private async loadAhead(file: string, isRequired: boolean, seen: Set<string>): Promise<void> {
    const visit = `${isRequired} ${file}`;
    if (seen.has(visit)) return;
    seen.add(visit);
    const { requests, awaits } = this.sources.compiled(file);
    for (const { specifier, by } of requests) {
      const target = this.sources.resolve(specifier, file);
      const below = by === 'require' || (by === 'import' && isRequired);
      if (target.kind === 'source') await this.loadAhead(target.file, below, seen);
      else if (below && target.kind === 'package' && !target.id) await this.packages.import(target);
    }
    if (isRequired && awaits) await this.importSource({ kind: 'source', file });
  }

  private async import(specifier: string, importer: SourceModule): Promise<Exports> {
    const target = this.resolve(specifier, importer);
    if (target.kind === 'package') {
      return {
        exports: checked((await this.packages.import(target)).exports, specifier, importer, true),
      };
    }
    return { exports: exportsFor(await this.importSource(target, importer), specifier, importer) };
  }

  private importNow(specifier: string, importer: SourceModule): unknown {
    const target = this.resolve(specifier, importer);
    return target.kind === 'package'
      ? checked(this.packages.importNow(target).exports, specifier, importer, true)
      : exportsFor(this.requireSource(target), specifier, importer);
  }

  private require(specifier: string, importer: SourceModule): unknown {
    const target = this.resolve(specifier, importer);
    if (target.kind === 'package') return this.packages.require(target);
    return this.requireSource(target).exports;
  }

  private async importSource(target: SourceTarget, importer?: SourceModule): Promise<SourceModule> {
    let module = this.modules.get(keyOf(target));
    if (module && importer && module.waitsFor(importer)) return module;
    if (!module) {
      module = this.add(target);
      module.running = this.evaluate(module).catch((error) => this.forget(target, error));
    }
    importer?.awaited.add(module);
    await module.running?.finally(() => importer?.awaited.delete(module));
    return module;
  }

  private async evaluate(module: SourceModule): Promise<void> {
    const evaluation = this.begin(module);
    for (let exports: unknown; ;) {
      const step = await Promise.resolve(evaluation.next(exports));
      if (step.done) return module.finish();
      ({ exports } = await this.import(step.value, module));
    }
  }

  private requireSource(target: SourceTarget): SourceModule {
    const started = this.modules.get(keyOf(target));
    if (started) return started;
    const module = this.add(target);
    try {
      if (module.compiled.awaits) {
        throw invalid(`${shownPath(module.file)} has a top-level await, so load it with import().`);
      }
      const evaluation = this.begin(module);
      let step = evaluation.next();
      while (!step.done) step = evaluation.next(this.importNow(step.value, module));
      module.finish();
      return module;
    } catch (error) {
      return this.forget(target, error);
    }
  }

  private begin(module: SourceModule): Evaluation {
    return module.begin(
      (specifier) => this.require(specifier, module),
      async (specifier, options) => {
        // What a script imports is left to Node, and so stays out of the fingerprint.
        if (module.compiled.isScript)
          return this.packages.importUrl(urlOf(String(specifier), module.file), options);
        // The code that follows an `import()` runs before the module does.
        await Promise.resolve();
        return asNamespace((await this.import(String(specifier), module)).exports);
      },
    );
  }

  private add(target: SourceTarget): SourceModule {
    const module = new SourceModule(target.file, this.sources.compiled(target.file));
    this.modules.set(keyOf(target), module);
    return module;
  }

  /** The next request for a module that failed runs it again. */
  private forget(target: SourceTarget, error: unknown): never {
    this.modules.delete(keyOf(target));
    throw error;
  }

  private resolve(specifier: string, { file }: SourceModule): Exclude<Target, { kind: 'missing' }> {
    const target = this.sources.resolve(specifier, file);
    if (target.kind !== 'missing') return target;
    const remedy = isPath(specifier)
      ? 'there is no such file'
      : 'no such package is installed. Install it, or import a file of your own by its relative path';
    throw invalid(`${shownPath(file)} imports ${quote(specifier)}, but ${remedy}.`);
  }
}

function keyOf({ file, query = '' }: SourceTarget): string {
  return file + query;
}

function exportsFor(module: SourceModule, specifier: string, importer: SourceModule): unknown {
  return module.isFinished ? checked(module.exports, specifier, importer, false) : module.exports;
}

/** In CommonJS a misspelt import is `undefined`, and in a model that becomes a wrong number. */
function checked(
  given: unknown,
  specifier: string,
  importer: SourceModule,
  isPackage: boolean,
): unknown {
  const requests = importer.compiled.requests.filter((request) => request.specifier === specifier);
  const usesDefault = requests.some(({ names }) => names.includes('default'));
  const exports = isPackage && usesDefault ? withDefault(given) : given;
  const needed = requests.flatMap(({ names, isNamespace }) => (isNamespace ? [] : names));
  const name = missingExport(exports, needed);
  if (name === undefined) return exports;
  throw invalid(
    `${shownPath(importer.file)} imports ${quote(name)} from ${quote(specifier)}, which does not export it.${didYouMean(name, Object.keys(Object(given) as object))}`,
  );
}

function invalid(message: string): WiretrixError {
  return new WiretrixError('INVALID_MODEL', message);
}
