import { createHash } from 'node:crypto';
import { relative } from 'node:path';
import { readText } from '../files/read-text';
import { type DecoratorStyle, styleOf } from './decorators';
import { compile, type CompiledFile } from './model-compiler';
import { resolveImport, type Target } from './model-imports';

const LARGEST_FILE = 256 * 2 ** 20;

interface Source {
  readonly text: string;
  readonly compiled: Partial<Record<DecoratorStyle, CompiledFile>>;
  readonly targets: Map<string, Target>;
}

/** The source files of one model. Each is read once, so that what ran is what was hashed. */
export class SourceFiles {
  /** In the order in which they were found, which depends on nothing but their text. */
  private readonly sources = new Map<string, Source>();
  private style: DecoratorStyle = 'experimental';

  /** Those that have been read so far. */
  get files(): string[] {
    return [...this.sources.keys()];
  }

  /** A hash of the files' text alone, whatever their folder, encoding and line ends. */
  fingerprint(): string {
    const texts = this.texts.map((text) => text.replace(/\r\n?/g, '\n'));
    return createHash('sha256').update(JSON.stringify(texts)).digest('hex');
  }

  /** Compiles `file`. A new one is read with all that it imports, lazily too. */
  compiled(file: string): CompiledFile {
    if (!this.sources.has(file)) {
      this.read(file);
      this.style = styleOf(this.texts);
    }
    const { text, compiled } = this.sources.get(file)!;
    return (compiled[this.style] ??= compile(text, file, shownPath(file), this.style));
  }

  resolve(specifier: string, importer: string): Target {
    const { targets } = this.sources.get(importer)!;
    const target = targets.get(specifier) ?? resolveImport(specifier, importer);
    // A run may yet write the file.
    if (target.kind !== 'missing') targets.set(specifier, target);
    return target;
  }

  private get texts(): string[] {
    return Array.from(this.sources.values(), ({ text }) => text);
  }

  private read(file: string): void {
    const text = readText(file, "a model's source", LARGEST_FILE);
    const style = styleOf([text]);
    const compiled = compile(text, file, shownPath(file), style);
    this.sources.set(file, { text, compiled: { [style]: compiled }, targets: new Map() });
    for (const { specifier } of compiled.requests) {
      const target = this.resolve(specifier, file);
      if (target.kind === 'source' && !this.sources.has(target.file)) this.read(target.file);
    }
  }
}

/** A path as the user would type it. */
export function shownPath(file: string): string {
  const path = relative(process.cwd(), file);
  return path === '' || path.startsWith('..') ? file : path;
}
