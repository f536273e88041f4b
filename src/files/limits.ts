import { grouped } from '../errors/show';
import type { WiretrixError } from '../errors/wiretrix-error';
import { pastLimit } from './file-errors';

const MIB = 2 ** 20;

/** The most that one file may hold. Past a limit comes a quick refusal that names it. */
export const LIMITS = {
  yamlBytes: 16 * MIB,
  yamlLevels: 64,
  /** Counted with anchors expanded. The lists and mappings that hold them may be as many again. */
  yamlValues: 1_000_000,
  /** Each value has a copy of the names of its groups, so these must not be long. */
  dotkeyLength: 1000,
  csvBytes: 256 * MIB,
  csvLineLength: 16_000_000,
} as const;

/** A size limit as it stands in a message. */
export function mebibytes(bytes: number): string {
  return `${bytes / MIB} MiB`;
}

export function tooDeep(where: string): WiretrixError {
  return pastLimit(where, `the nesting is deeper than ${LIMITS.yamlLevels} levels, the limit.`);
}

export function tooManyValues(where: string): WiretrixError {
  return pastLimit(
    where,
    `there are more than ${grouped(LIMITS.yamlValues)} values once anchors are expanded, which is the limit for YAML and JSON. Put long tables in a CSV file.`,
  );
}

export function checkDotkey(key: string, where: string): void {
  if (key.length > LIMITS.dotkeyLength) {
    throw pastLimit(
      where,
      `a dotkey is longer than ${grouped(LIMITS.dotkeyLength)} characters, the limit.`,
    );
  }
  if (key.length >= LIMITS.yamlLevels && key.split('.').length > LIMITS.yamlLevels) {
    throw tooDeep(where);
  }
}
