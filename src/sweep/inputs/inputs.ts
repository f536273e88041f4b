import { existsSync, readFileSync } from 'node:fs';
import type { WarningHandler } from '../../errors/warnings';
import { WiretrixError } from '../../errors/wiretrix-error';
import { attempt } from '../../files/file-errors';
import type { StoredInputs } from '../results/manifest';
import { hashOf, pathOf, type Reading, shownInput } from './input-names';

/** The inputs of a sweep. The first reading of each fixes what all later ones must find. */
export class Inputs {
  /** Whether the runs start other programs, whose writes cannot be told from an edit. */
  hasPrograms = false;
  private readonly hashes: Map<string, string | null>;
  private readonly written = new Set<string>();
  /** The hashes of files that were new when they were first read. */
  private readonly made = new Map<string, string>();
  private hasNews = false;

  /** `model` is the path of the model's file on this machine. */
  constructor(
    private readonly model: string,
    stored: StoredInputs = {},
  ) {
    this.hashes = new Map(Object.entries(stored));
  }

  /** How this machine's copies differ, if they do. Only one that makes runs needs to have them. */
  difference(makesRuns: boolean): string | undefined {
    for (const [name, hash] of this.hashes) {
      const here = hash === null ? undefined : this.hashHere(name);
      if (here === undefined || here === hash || (here === null && !makesRuns)) continue;
      return `${shownInput(name)}, which its runs read, is ${here ? 'not the same' : 'missing'}`;
    }
    return undefined;
  }

  /** Whether a worker has read another copy than earlier runs did, or else than this machine has. */
  rejects(reading: Reading): boolean {
    const { name, hash, isNew } = reading;
    const isFirst = !this.hashes.has(name) && !this.written.has(name) && !isNew;
    if (this.contradicts(reading)) return !this.mayBeRewritten(reading);
    return isFirst && (this.hashHere(name) ?? hash) !== hash;
  }

  /** Throws where earlier runs have read something else, unless a program of theirs may be why. */
  read(reading: Reading, onWarning: WarningHandler): void {
    const { name, hash, isNew } = reading;
    if (this.contradicts(reading)) {
      const changed = `${shownInput(name)} has changed since earlier runs read it`;
      if (!this.mayBeRewritten(reading)) {
        throw new WiretrixError(
          'RESULTS_MISMATCH',
          `${changed}, so the results would be those of two models. Undo the change to resume, or choose another folder.`,
        );
      }
      onWarning({
        code: 'CHANGED_INPUT',
        message: `${changed}. That is taken for the work of a program that the runs start, and the file is not compared from here on. If you edited it, the results are those of two models: start again in another folder.`,
      });
      this.set(name, null);
    }
    if (this.hashes.has(name)) return;
    // A file that is new at its first reading was made by the runs, maybe through another program.
    if (isNew) this.made.set(name, hash);
    else this.set(name, this.written.has(name) ? null : hash);
  }

  wrote(name: string): void {
    this.written.add(name);
    if (this.hashes.get(name)) this.set(name, null);
  }

  /** All of them, if there is anything that the last call did not give. */
  takeNews(): StoredInputs | undefined {
    if (!this.hasNews) return undefined;
    this.hasNews = false;
    return Object.fromEntries([...this.hashes].sort(([a], [b]) => (a < b ? -1 : 1)));
  }

  private contradicts({ name, hash, isNew }: Reading): boolean {
    if (this.hashes.has(name)) return (this.hashes.get(name) ?? hash) !== hash;
    // A long run may tell of the old content after a short one has told of the edit.
    return !isNew && !this.written.has(name) && (this.made.get(name) ?? hash) !== hash;
  }

  /** Another machine's copy is not new, and so is never excused. */
  private mayBeRewritten({ name, isNew }: Reading): boolean {
    return this.hasPrograms && (isNew || !this.hashes.has(name));
  }

  private set(name: string, hash: string | null): void {
    this.hashes.set(name, hash);
    this.hasNews = true;
  }

  /** Null where the file is missing, and `undefined` where only loading the model could tell. */
  private hashHere(name: string): string | null | undefined {
    const path = pathOf(name, this.model);
    if (path === undefined) return undefined;
    return existsSync(path) ? hashOf(attempt('read', path, () => readFileSync(path))) : null;
  }
}
