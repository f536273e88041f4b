import { attempt, checkPath } from './file-errors';
import { nodeModules } from './node';

/** Small chunks are gathered up to this many characters, to spare a system call for each row. */
const BATCH_LENGTH = 1 << 16;
const OPEN_STREAM = /^\/dev\/(stdout|stderr|fd\/\d+)$/;
/** On Windows, a virus scanner or an indexer holds a new file open for a moment. */
const BRIEF_FAULTS = ['EPERM', 'EACCES', 'EBUSY'];
const RETRY_MILLISECONDS = [10, 20, 50, 100, 200, 500, 1000];

/**
 * Writes a whole text, or its chunks in turn, beside `file` and then renames it, so that a crash
 * never leaves half a file. Missing folders are made.
 */
export function writeAtomically(file: string, content: string | Iterable<string>): void {
  const draft = new Draft(file);
  try {
    for (const chunk of typeof content === 'string' ? [content] : content) draft.write(chunk);
    draft.commit();
  } finally {
    draft.close();
  }
}

/** `writeAtomically` for chunks that arrive over time. */
export async function streamAtomically(file: string, chunks: AsyncIterable<string>): Promise<void> {
  const draft = new Draft(file);
  try {
    for await (const chunk of chunks) draft.write(chunk);
    draft.commit();
  } finally {
    draft.close();
  }
}

/** The next content of a file, which takes the file's place only when it is complete. */
class Draft {
  private readonly fs = nodeModules().fs;
  private target: string;
  private temporary?: string;
  private descriptor?: number;
  private batch = '';

  constructor(private readonly file: string) {
    checkPath(file);
    this.target = file;
    this.descriptor = attempt('write', file, () => this.open());
  }

  write(chunk: string): void {
    this.batch += chunk;
    if (this.batch.length >= BATCH_LENGTH) this.flush();
  }

  commit(): void {
    this.flush();
    attempt('write', this.file, () => {
      if (this.temporary === undefined) return;
      this.fs.fsyncSync(this.descriptor!);
      this.release();
      rename(this.temporary, this.target);
      this.temporary = undefined;
    });
  }

  /** Removes the draft, unless it was committed. */
  close(): void {
    attempt('write', this.file, () => {
      this.release();
      if (this.temporary !== undefined) this.fs.rmSync(this.temporary, { force: true });
    });
  }

  private open(): number {
    const { fs, path } = nodeModules();
    const present = fs.statSync(this.file, { throwIfNoEntry: false });
    // A device or a pipe must be written to and not replaced, even one that leads to a file.
    if (present && (!present.isFile() || OPEN_STREAM.test(this.file)))
      return fs.openSync(this.file, 'a');
    // A rename alone would replace a read-only file, and a link in place of what it points to.
    if (present) fs.accessSync(this.file, fs.constants.W_OK);
    this.target = followLinks(this.file);
    const folder = path.dirname(this.target);
    fs.mkdirSync(folder, { recursive: true });
    this.temporary = path.join(folder, `.wiretrix-${Math.random().toString(36).slice(2)}.tmp`);
    const descriptor = fs.openSync(this.temporary, 'wx', present?.mode);
    try {
      // The mode given to `open` is narrowed by the umask.
      if (present) fs.fchmodSync(descriptor, present.mode);
    } catch {
      // Some file systems, such as FAT, have no modes to keep.
    }
    return descriptor;
  }

  private flush(): void {
    attempt('write', this.file, () => this.fs.writeFileSync(this.descriptor!, this.batch));
    this.batch = '';
  }

  private release(): void {
    const { descriptor } = this;
    this.descriptor = undefined;
    if (descriptor !== undefined) this.fs.closeSync(descriptor);
  }
}

/** Where a path leads, also if nothing is there yet. A ring of links has failed `stat` before. */
function followLinks(file: string): string {
  const { fs, path } = nodeModules();
  if (!fs.lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink()) return file;
  const folder = fs.realpathSync(path.dirname(file));
  return followLinks(path.resolve(folder, fs.readlinkSync(file)));
}

function rename(from: string, to: string): void {
  const { fs } = nodeModules();
  for (const pause of process.platform === 'win32' ? RETRY_MILLISECONDS : []) {
    try {
      return fs.renameSync(from, to);
    } catch (error) {
      if (!BRIEF_FAULTS.includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  }
  fs.renameSync(from, to);
}
