import { createRequire, Module } from 'node:module';
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { compileFunction } from 'node:vm';
import { unfinished } from './exports';
import type { CompiledFile } from './model-compiler';
import { urlOf } from './model-imports';
import { OWN_IMPORT, OWN_REQUIRE } from './module-code';

/** Yields the specifier of each static import, and takes its exports. */
export type Evaluation = Generator<string, void, unknown>;

/** One run of one source file: its `module`, and what else its code finds around it. */
export class SourceModule {
  /** Set where `import` started it. */
  running?: Promise<void>;
  /** The modules that it is waiting for. */
  readonly awaited = new Set<SourceModule>();
  private readonly module: Module;

  constructor(
    readonly file: string,
    readonly compiled: CompiledFile,
  ) {
    this.module = Object.assign(new Module(file), { filename: file });
  }

  get isFinished(): boolean {
    return this.module.loaded;
  }

  get exports(): unknown {
    const exports: unknown = this.module.exports;
    return this.isFinished ? exports : unfinished(exports);
  }

  /** Where the file has a top-level `await`, each step of the result is a promise. */
  begin(
    require: (id: string) => unknown,
    importLater: (id: unknown, options?: ImportCallOptions) => Promise<unknown>,
  ): Evaluation {
    const { file, module } = this;
    const { resolve, cache, main, extensions } = createRequire(file);
    module.require = Object.assign(require, { resolve, cache, main, extensions });
    module.paths = resolve.paths('package') ?? [];
    const around = {
      exports: module.exports as unknown,
      module,
      require,
      [OWN_REQUIRE]: require,
      [OWN_IMPORT]: Object.assign(importLater, { meta: importMeta(file) }),
      __filename: file,
      __dirname: dirname(file),
    };
    const code = `return ${this.compiled.code}\n${registerSourceMap(file, this.compiled.sourceMap)}`;
    const make = compileFunction(code, Object.keys(around), { filename: file }) as (
      ...values: unknown[]
    ) => () => Evaluation;
    return make(...Object.values(around)).call(module.exports);
  }

  finish(): void {
    this.module.loaded = true;
  }

  /** Whether it cannot finish before `other` does, so that `other` must not wait for it. */
  waitsFor(other: SourceModule, seen = new Set<SourceModule>()): boolean {
    if (this === other) return true;
    seen.add(this);
    return [...this.awaited].some((module) => !seen.has(module) && module.waitsFor(other, seen));
  }
}

function importMeta(filename: string): object {
  const url = pathToFileURL(filename).href;
  const resolve = (specifier: unknown): string => urlOf(String(specifier), filename);
  return { url, filename, dirname: dirname(filename), main: false, resolve };
}

/** Makes stacks show the lines that the user wrote, and returns the comment that tells a debugger. */
function registerSourceMap(file: string, map?: string): string {
  if (map === undefined) return '';
  const comment = `//# sourceMappingURL=data:application/json;base64,${Buffer.from(map).toString('base64')}`;
  process.setSourceMapsEnabled(true);
  try {
    // Node takes note of a source map in `eval`, but not in `vm`. This runs two comments.
    (0, eval)(`//# sourceURL=${pathToFileURL(file).href}\n${comment}`);
  } catch {
    // Where `eval` is forbidden, stacks show the lines of the compiled code.
  }
  return comment;
}
