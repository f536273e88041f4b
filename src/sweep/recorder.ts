import type { SweepProgress, SweepSummary } from './options';
import type { ResultsFolder } from './results/results-folder';
import { isFailure, type Outcome, parseRecord, recordLine } from './results/run-record';

/** Stores runs as they end, counts them, and only then tells of them. */
export class Recorder {
  readonly summary: SweepSummary;

  constructor(
    private readonly folder: ResultsFolder,
    private readonly onProgress: (progress: SweepProgress) => void,
  ) {
    this.summary = {
      total: folder.earlier.total,
      done: 0,
      failed: 0,
      skipped: folder.earlier.size,
    };
  }

  record(runs: string[], outcomes: Outcome[]): void {
    const lines = outcomes.map((outcome, i) => recordLine(runs[i], outcome));
    this.folder.append(lines.join(''));
    const failures = lines.filter((_, i) => isFailure(outcomes[i]));
    this.summary.done += lines.length - failures.length;
    if (failures.length === 0) this.tell();
    for (const line of failures) {
      this.summary.failed++;
      this.tell({ failure: parseRecord(line) });
    }
  }

  tell(news?: Pick<SweepProgress, 'failure' | 'notice'>): void {
    this.onProgress({ ...this.summary, ...news });
  }
}
