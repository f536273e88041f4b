import { attempt, checkPath } from './file-errors';
import { nodeModules } from './node';

/** Small chunks are gathered up to this many characters, to spare a system call for each row. */
const BATCH_LENGTH = 1 << 16;
const OPEN_STREAM = /^\/dev\/(stdout|stderr|fd\/\d+)$/;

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
      this.fs.renameSync(this.temporary, this.target);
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
    if (present) {
      // A rename alone would replace a read-only file, and a link in place of what it points to.
      fs.accessSync(this.file, fs.constants.W_OK);
      this.target = fs.realpathSync(this.file);
    }
    const folder = path.dirname(this.target);
    fs.mkdirSync(folder, { recursive: true });
    this.temporary = path.join(folder, `.wiretrix-${Math.random().toString(36).slice(2)}.tmp`);
    return fs.openSync(this.temporary, 'wx', present?.mode);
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
