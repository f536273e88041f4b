import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { quote } from '../../errors/show';
import { WiretrixError } from '../../errors/wiretrix-error';
import { writeAtomically } from '../../files/atomic-write';
import { attempt } from '../../files/file-errors';
import { fromExactJson, toExactJson } from './exact-json';
import { MANIFEST } from './file-names';
import { isObject } from './run-record';

export const FORMAT = 1;

// These types are the stored format, which docs/sweeps.md describes. Folders that exist must keep
// opening, so they borrow no type from elsewhere.

export interface StoredVector {
  name: string;
  style: string;
  steps: number;
  keys: string[];
  /** Of the labels and values of all its steps. */
  fingerprint: string;
}

export interface StoredLoop {
  sequence: string;
  method: string;
  vectors: StoredVector[];
}

/** The hash of each further file that runs have read, or null for one that they also write. */
export type StoredInputs = Record<string, string | null>;

/** What a results folder was made from. */
export interface Manifest {
  format: typeof FORMAT;
  wiretrix: string;
  model: { file: string; fingerprint: string; inputs?: StoredInputs };
  sweep: {
    file: string;
    set: string;
    runs: number;
    constants: Record<string, unknown>;
    loops: StoredLoop[];
  };
  params: Record<string, unknown>;
}

export function writeManifest(folder: string, manifest: Manifest): void {
  const indented = JSON.stringify(JSON.parse(toExactJson(manifest, 'manifest')), null, 2);
  writeAtomically(join(folder, MANIFEST), `${indented}\n`);
}

/** The folder's manifest, or `undefined` where it has none. */
export function readManifest(folder: string): Manifest | undefined {
  const file = join(folder, MANIFEST);
  if (!existsSync(file)) return undefined;
  const manifest = parse(attempt('read', file, () => readFileSync(file, 'utf8')));
  if (typeof manifest?.wiretrix === 'string' && Number(manifest.format) > FORMAT) {
    throw new WiretrixError(
      'RESULTS_INVALID',
      `${folder} has results in format ${manifest.format}, from wiretrix ${manifest.wiretrix}. This version reads format ${FORMAT}: update wiretrix.`,
    );
  }
  if (!isWhole(manifest)) {
    throw new WiretrixError(
      'RESULTS_INVALID',
      `${file} is damaged, or is not the manifest of a wiretrix sweep. Restore it, or choose another folder.`,
    );
  }
  return manifest;
}

/** How the two would give other results, if they would. The names of files do not count. */
export function difference(stored: Manifest, wanted: Manifest): string | undefined {
  if (stored.model.fingerprint !== wanted.model.fingerprint) {
    return `a different model: the source of ${wanted.model.file}, or of a file that it imports, is not the same`;
  }
  const param = valueDifference(stored.params, wanted.params);
  if (param) return `different parameters: ${param}`;
  const sweep =
    valueDifference(stored.sweep.constants, wanted.sweep.constants) ??
    loopDifference(stored.sweep.loops, wanted.sweep.loops);
  return sweep && `a different sweep (set ${quote(stored.sweep.set)}): ${sweep}`;
}

function valueDifference(stored: object, wanted: object): string | undefined {
  const [before, now] = [stored, wanted].map((values) => new Map(Object.entries(values)));
  const text = (value: unknown): string =>
    value === undefined ? 'not set' : toExactJson(value, 'value');
  const short = (value: unknown): string => text(value).replace(/^(.{60}).+/s, '$1…');
  for (const key of new Set([...before.keys(), ...now.keys()])) {
    if (text(before.get(key)) === text(now.get(key))) continue;
    return `${key} was ${short(before.get(key))} and is now ${short(now.get(key))}`;
  }
  return undefined;
}

function loopDifference(stored: StoredLoop[], wanted: StoredLoop[]): string | undefined {
  const outline = (loops: StoredLoop[]): unknown =>
    loops.map(({ sequence, method, vectors }) => [sequence, method, vectors.map((v) => v.name)]);
  if (!isDeepStrictEqual(outline(stored), outline(wanted))) return 'its sequences are not the same';
  const [before, now] = [stored, wanted].map((loops) => loops.flatMap((loop) => loop.vectors));
  const changed = now.find((vector, i) => vector.fingerprint !== before[i].fingerprint);
  return changed && `the vector ${quote(changed.name)} has other steps`;
}

function parse(text: string): Partial<Manifest> | undefined {
  try {
    return fromExactJson(text) as Partial<Manifest>;
  } catch {
    return undefined;
  }
}

function isWhole(manifest?: Partial<Manifest>): manifest is Manifest {
  const sweep = manifest?.sweep;
  return (
    manifest?.format === FORMAT &&
    [manifest.model, manifest.model?.inputs ?? {}, manifest.params, sweep?.constants].every(
      isObject,
    ) &&
    Number.isInteger(sweep?.runs) &&
    Array.isArray(sweep?.loops) &&
    sweep.loops.every((loop) => Array.isArray(loop?.vectors))
  );
}
