import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

/** Gives each spec of the enclosing `describe` an empty folder, and a way to put files in it. */
export function useScratch() {
  const scratch = {
    folder: '',
    path: (name) => join(scratch.folder, name),
    write(name, content) {
      mkdirSync(dirname(scratch.path(name)), { recursive: true });
      writeFileSync(scratch.path(name), content);
      return scratch.path(name);
    },
  };
  beforeEach(() => void (scratch.folder = mkdtempSync(join(tmpdir(), 'wiretrix-'))));
  afterEach(() => rmSync(scratch.folder, { recursive: true }));
  return scratch;
}
