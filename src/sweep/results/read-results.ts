import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { WiretrixError } from '../../errors/wiretrix-error';
import { checkPath } from '../../files/file-errors';
import { LOG, MANIFEST } from './file-names';
import { LogReader } from './log-reader';
import { readManifest } from './manifest';
import type { RunRecord } from './run-record';

/**
 * Reads the runs in a sweep's folder, one by one and in sweep order. Of a sweep that is unfinished
 * or still going, it gives those that have ended.
 *
 * @example
 * for await (const run of readResults<{ peak: number }>('out')) console.log(run.result?.peak);
 */
export async function* readResults<Result = Record<string, unknown>>(
  out: string,
): AsyncIterableIterator<RunRecord<Result>> {
  checkPath(out);
  const manifest = readManifest(out);
  if (!manifest) {
    throw new WiretrixError(
      'RESULTS_INVALID',
      `${out} is not the folder of a sweep: it has no ${MANIFEST}. Give the path that was the sweep's "out".`,
    );
  }
  const log = join(out, LOG);
  if (!existsSync(log)) return;
  using reader = new LogReader(log, manifest.sweep.runs);
  const { damagedLine } = await reader.scan();
  if (damagedLine !== undefined) {
    throw new WiretrixError(
      'RESULTS_INVALID',
      `${log}:${damagedLine} is damaged, or repeats a run. Run the same sweep on the folder again to mend it.`,
    );
  }
  for await (const records of reader.records()) yield* records as RunRecord<Result>[];
}
