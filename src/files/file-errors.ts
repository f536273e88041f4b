import { quote, show } from '../errors/show';
import { messageOf, WiretrixError } from '../errors/wiretrix-error';

const SYSTEM_FAULTS: Record<string, string | undefined> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of its path is not a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied, or another program has it open',
  EBUSY: 'another program has it open',
  ENOSPC: 'the disk is full',
  EROFS: 'the disk is read-only',
};

/** A place in a file as it stands in a message: `params.yml:3`. */
export function place(file: string, line?: number): string {
  return line === undefined ? file : `${file}:${line}`;
}

/** The error for a file whose content is wrong. */
export function invalidFile(where: string, problem: string): WiretrixError {
  return new WiretrixError('FILE_INVALID', `${where}: ${problem}`);
}

export function givenTwice(key: string, first: string, second: string): WiretrixError {
  return invalidFile(second, `${quote(key)} is given twice, here and at ${first}. Remove one.`);
}

/** The error for a file that is past one of the limits. */
export function pastLimit(where: string, problem: string): WiretrixError {
  return new WiretrixError('LIMIT_EXCEEDED', `${where}: ${problem}`);
}

/** Runs a call to the file system, and puts its failure in plain words. */
export function attempt<T>(verb: 'read' | 'write', file: string, call: () => T): T {
  try {
    return call();
  } catch (cause) {
    if (cause instanceof WiretrixError) throw cause;
    const reason = SYSTEM_FAULTS[(cause as NodeJS.ErrnoException).code ?? ''] ?? messageOf(cause);
    const code = verb === 'read' ? 'FILE_UNREADABLE' : 'FILE_UNWRITABLE';
    throw new WiretrixError(code, `Cannot ${verb} ${file}: ${reason}.`, { cause });
  }
}

/** Refuses what is no path. Node would take a number for an open file. */
export function checkPath(file: unknown): asserts file is string {
  if (typeof file !== 'string' || file === '') {
    throw new WiretrixError('INVALID_ARGUMENT', `Expected a file's path, but got ${show(file)}.`);
  }
}
