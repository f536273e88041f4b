import { WiretrixError } from '../../errors/wiretrix-error';
import type { Batch, BatchEnd, Executor, NoteListener, OutcomeListener } from '../executor';
import { failure, type Outcome } from '../results/run-record';
import type { Assignment } from './messages';
import { RunProcess } from './run-process';

/**
 * Runs the batches of one sweep in child processes of this machine, which it starts as it needs
 * them. No pool of npm fits: piscina has only threads, and a busy child of tinypool or workerpool
 * lives on when its parent is killed.
 */
export class ProcessPool implements Executor {
  private readonly processes = new Set<RunProcess>();
  private readonly idle: RunProcess[] = [];
  private isClosed = false;

  constructor(
    private readonly assignment: Assignment,
    readonly capacity: number,
    private readonly onNote: NoteListener,
  ) {}

  run(batch: Batch, onOutcomes: OutcomeListener): Promise<BatchEnd | undefined> {
    return this.attempt(batch, onOutcomes, false);
  }

  async close(): Promise<void> {
    this.isClosed = true;
    for (const child of this.processes) child.kill();
    await Promise.all(Array.from(this.processes, (child) => child.ended));
  }

  private async attempt(
    batch: Batch,
    onOutcomes: OutcomeListener,
    isRetry: boolean,
  ): Promise<BatchEnd | undefined> {
    if (this.isClosed) return undefined;
    const child = (!isRetry && this.takeIdle()) || this.start();
    let made = 0;
    const end = await child.run(batch, (outcomes: Outcome[]) => {
      made += outcomes.length;
      onOutcomes(outcomes);
    });
    if (!('cause' in end)) {
      this.idle.push(child);
      return end;
    }
    if (this.isClosed || end.during === 'pause' || made === batch.runs.length) return undefined;
    if (end.isDoubtful && !isRetry) {
      // Alone in a new process, a run has only itself to blame.
      await this.attempt({ ...batch, runs: [batch.runs[made]] }, onOutcomes, true);
    } else if (end.during === 'run') {
      onOutcomes([failure(`The run ${end.cause}.`)]);
    } else {
      throw new WiretrixError(
        'WORKER_FAILED',
        `Before it made any run, the model ${end.cause}. The model file must load in a child process as it does in the main one.`,
      );
    }
    return undefined;
  }

  private takeIdle(): RunProcess | undefined {
    const child = this.idle.pop();
    return !child || child.isAlive ? child : this.takeIdle();
  }

  private start(): RunProcess {
    const child = new RunProcess(this.assignment, this.onNote);
    this.processes.add(child);
    void child.ended.then(() => this.processes.delete(child));
    return child;
  }
}
