import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Gives each test of the enclosing `describe` an empty folder, and returns a way to paths in it. */
export function useFolder(): (...parts: string[]) => string {
  let folder: string;
  beforeEach(() => void (folder = mkdtempSync(join(tmpdir(), 'wiretrix sweep-'))));
  afterEach(() => rmSync(folder, { recursive: true, force: true }));
  return (...parts) => join(folder, ...parts);
}

/** The content of each file in a folder, by name. */
export function snapshot(folder: string): Record<string, string> {
  const names = readdirSync(folder);
  return Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, name), 'utf8')]));
}

/** The whole lines of a folder's log, read without the code under test. */
export function logged(out: string) {
  const lines = readFileSync(join(out, 'runs.jsonl'), 'utf8').split('\n');
  return lines.slice(0, -1).map((line) => JSON.parse(line));
}

export async function collect<T>(items: AsyncIterable<T>): Promise<T[]> {
  const all = [];
  for await (const item of items) all.push(item);
  return all;
}
