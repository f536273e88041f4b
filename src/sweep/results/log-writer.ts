import { closeSync, fdatasyncSync, openSync, writeFileSync } from 'node:fs';
import { attempt } from '../../files/file-errors';

/** A killed process loses nothing that it wrote. Only a power cut needs the slow wait for the disk. */
const SYNC_MILLISECONDS = 5000;

/** Appends to `runs.jsonl`. */
export class LogWriter {
  private readonly descriptor: number;
  private syncedAt = performance.now();

  constructor(private readonly file: string) {
    this.descriptor = attempt('write', file, () => openSync(file, 'a'));
  }

  append(lines: string): void {
    attempt('write', this.file, () => writeFileSync(this.descriptor, lines));
    if (performance.now() - this.syncedAt > SYNC_MILLISECONDS) this.sync();
  }

  sync(): void {
    attempt('write', this.file, () => fdatasyncSync(this.descriptor));
    this.syncedAt = performance.now();
  }

  close(): void {
    closeSync(this.descriptor);
  }
}
