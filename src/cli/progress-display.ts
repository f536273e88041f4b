import type * as CliProgress from 'cli-progress';
import type { SweepProgress, SweepSummary } from '../sweep/options';
import type { RunRecord } from '../sweep/results/run-record';
import { tell } from './output';
import { TimeLeft } from './time-left';

const LINE_MILLISECONDS = 5000;
const MOST_FAILURES = 100;

/** Shows a sweep's progress on standard error: a bar on a terminal, and plain lines elsewhere. */
export class ProgressDisplay {
  /** The latest counts, once the sweep has started. */
  summary?: SweepSummary;
  private readonly bar = process.stderr.isTTY && process.env.TERM !== 'dumb' ? newBar() : undefined;
  private readonly timeLeft = new TimeLeft();
  private lineAt = performance.now();

  show({ failure, notice, ...summary }: SweepProgress): void {
    const { total, done, failed, skipped } = summary;
    if (!this.summary?.skipped && skipped > 0)
      this.say(`Resuming: ${skipped} of ${total} runs are done.`);
    this.summary = summary;
    this.timeLeft.note(done + failed, performance.now());
    if (notice !== undefined) this.say(notice);
    if (failure && failed <= MOST_FAILURES) this.say(describeFailure(failure));
    if (failure && failed === MOST_FAILURES + 1) {
      this.say('Further failures are only counted here. results.csv will have them all.');
    }
    this.draw(summary);
  }

  stop(): void {
    if (this.bar?.isActive) this.bar.stop();
  }

  private say(text: string): void {
    this.stop();
    tell(text);
  }

  private draw({ total, done, failed, skipped }: SweepSummary): void {
    const ended = done + failed + skipped;
    const left = this.timeLeft.for(total - ended);
    const parts = [
      `${ended} of ${total} runs`,
      failed && `${failed} failed`,
      left && `${left} left`,
    ];
    const status = parts.filter(Boolean).join(', ');
    if (this.bar?.isActive) this.bar.update(ended, { status });
    else if (this.bar) this.bar.start(total, ended, { status });
    else if (performance.now() - this.lineAt >= LINE_MILLISECONDS) {
      this.lineAt = performance.now();
      tell(status);
    }
  }
}

function newBar(): CliProgress.SingleBar {
  const { SingleBar } = require('cli-progress') as typeof CliProgress;
  return new SingleBar({
    format: '[{bar}] {percentage}%  {status}',
    barsize: 24,
    clearOnComplete: true,
    // Cuts a long line, in place of a terminal setting that a killed sweep could not change back.
    linewrap: true,
  });
}

function describeFailure({ index, method, labels, error }: RunRecord): string {
  const steps = Object.entries(labels).map(([vector, label]) => `, ${vector}: ${label}`);
  return `Run ${index} (${method}${steps.join('')}) failed: ${error}`;
}
