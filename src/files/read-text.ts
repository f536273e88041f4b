import { decode } from './decode';
import { attempt, checkPath, pastLimit } from './file-errors';
import { reportRead } from './file-observers';
import { mebibytes } from './limits';
import { nodeModules } from './node';

const SMALLEST_READ = 1 << 16;

/** The text of a file of at most `limit` bytes. `kind` names such files in the refusal. */
export function readText(file: string, kind: string, limit: number): string {
  checkPath(file);
  const bytes = attempt('read', file, () => readUpTo(file, limit));
  if (!bytes) {
    throw pastLimit(file, `the file is larger than ${mebibytes(limit)}, the limit for ${kind}.`);
  }
  reportRead(file, bytes);
  return decode(bytes, file);
}

function readUpTo(file: string, limit: number): Buffer | undefined {
  const { fs } = nodeModules();
  const descriptor = fs.openSync(file, 'r');
  try {
    const { size } = fs.fstatSync(descriptor);
    if (size > limit) return undefined;
    // A pipe has no size, so the limit is also held while reading.
    let bytes = Buffer.allocUnsafe(size + SMALLEST_READ);
    let length = 0;
    while (length <= limit) {
      if (length === bytes.length) bytes = Buffer.concat([bytes], Math.min(2 * length, limit + 1));
      const count = fs.readSync(descriptor, bytes, length, bytes.length - length, null);
      if (count === 0) return bytes.subarray(0, length);
      length += count;
    }
    return undefined;
  } finally {
    fs.closeSync(descriptor);
  }
}
