import { readFileSync, type Stats, statSync } from 'node:fs';
import { basename, isAbsolute, resolve } from 'node:path';
import type { ErrorCode } from '../../errors/codes';
import { WiretrixError } from '../../errors/wiretrix-error';
import { observeFiles } from '../../files/file-observers';
import type { NoteListener } from '../executor';
import type { Assignment } from '../processes/messages';
import { hashOf, nameFromCwd, nameOfFile, nameOfModule, type Reading } from './input-names';
import { LinkedModules } from './linked-modules';
import { watchPrograms, watchWrites } from './side-effects';

/** Runs that each have files of their own must not fill the memory. Forgetting only repeats a note. */
const MOST_REMEMBERED = 10_000;

/** A file written just before the sweep may bear a time just after. No process starts this fast. */
const MARGIN_MILLISECONDS = 10;

const REFUSALS: readonly ErrorCode[] = ['FILE_INVALID', 'INVALID_MODEL'];

/** Tells, from a child process, which files its runs read and write. */
export class InputWatcher {
  /** A run may change the folder of its process. */
  private readonly cwd = process.cwd();
  private readonly modules: LinkedModules;
  /** What has been read since the last run that succeeded, and from where. */
  private readonly held = new Map<Reading, string>();
  /** The hash that was last noted for each name. */
  private readonly noted = new Map<string, string>();
  private readonly written = new Set<string>();
  private isLoaded = false;
  private startsPrograms = false;

  constructor(
    private readonly assignment: Assignment,
    private readonly tell: NoteListener,
  ) {
    const model = assignment.file;
    const nameOf = (path: string): string =>
      isAbsolute(path) ? nameOfFile(path, model) : nameFromCwd(path, this.cwd);
    observeFiles({ read: (path, bytes) => this.read(nameOf(path), path, bytes) });
    this.modules = new LinkedModules((file, bytes) =>
      this.read(nameOfModule(file, model), file, bytes),
    );
    watchWrites((path) => this.write(resolve(path)));
    watchPrograms(() => {
      if (!this.isLoaded || this.startsPrograms) return;
      this.startsPrograms = true;
      tell({ startsPrograms: true });
    });
  }

  /** Takes a file that is handed to Node's `import`. */
  imported(file: string): void {
    this.modules.add(file);
  }

  /** Tells what the model read as it loaded, but for the `sources` of its fingerprint. */
  loaded(sources: readonly string[]): void {
    for (const [reading, path] of this.held) if (sources.includes(path)) this.held.delete(reading);
    this.flush();
    this.isLoaded = true;
  }

  /** A file that wiretrix has refused gave no run anything, and so may be mended. */
  threw(error: unknown): void {
    if (!(error instanceof WiretrixError)) return;
    if (!REFUSALS.includes(error.code)) return this.threw(error.cause);
    for (const [reading, path] of this.held) {
      if (!error.message.includes(basename(path))) continue;
      this.held.delete(reading);
      this.noted.delete(reading.name);
    }
  }

  /**
   * Comes before the outcome of a run that has succeeded. A failed run is made again, so what it
   * read only counts from here on, where it may have come from a cache.
   */
  flush(): void {
    for (const [read, path] of this.held) {
      this.tell({ read });
      if (this.startsPrograms && !read.isNew) this.readAgain(read.name, path);
    }
    this.held.clear();
  }

  /** A file that a program has changed may never be read again, and would then bar a resume. */
  private readAgain(name: string, path: string): void {
    const stats = statsOf(path);
    if (stats && !this.isNew(stats)) return;
    const hash = stats?.isFile() ? hashOf(readFileSync(path)) : '';
    this.tell({ read: { name, hash, isNew: true } });
  }

  private read(name: string, path: string, bytes: Uint8Array): void {
    if (this.written.has(resolve(path))) return;
    const hash = hashOf(bytes);
    if (this.noted.get(name) === hash) return;
    const stats = statsOf(path);
    // A pipe or a device has no content to keep to.
    if (!stats?.isFile()) return;
    if (this.noted.size === MOST_REMEMBERED) this.noted.clear();
    this.noted.set(name, hash);
    this.held.set({ name, hash, isNew: this.isNew(stats) }, resolve(path));
  }

  private write(path: string): void {
    if (this.written.has(path)) return;
    if (this.written.size === MOST_REMEMBERED) this.written.clear();
    this.written.add(path);
    const stats = statsOf(path);
    // A file that is new was never taken for an input.
    if (!stats || this.isNew(stats)) return;
    const { file: model } = this.assignment;
    const names = [nameOfFile(path, model), nameFromCwd(path, this.cwd), nameOfModule(path, model)];
    this.tell({ wrote: names });
  }

  private isNew({ ctimeMs }: Stats): boolean {
    return ctimeMs > this.assignment.since + MARGIN_MILLISECONDS;
  }
}

function statsOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}
