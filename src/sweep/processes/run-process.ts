import { type ChildProcess, spawn } from 'node:child_process';
import type { Duplex } from 'node:stream';
import { WiretrixError } from '../../errors/wiretrix-error';
import type { Batch, BatchEnd, NoteListener, OutcomeListener } from '../executor';
import type { Outcome } from '../results/run-record';
import { type Assignment, BATCHES, onLines, type Report, REPORT_MARK, REPORTS } from './messages';
import { HAS_GROUPS, killGroup } from './process-group';

/** How often the outcomes of a busy process are handed on, and its time is checked. */
const POLL_MILLISECONDS = 50;
/** How long a daemon that a run has left may hold up the end, by keeping a pipe open. */
const DRAIN_MILLISECONDS = 500;
/** Enough to hold V8's last words and the native stack that follows them. */
const KEPT_CHARACTERS = 16_384;
const FATAL = /^(?:FATAL ERROR:|# Fatal) (.+)/m;
/** The options of Node that say what to run, or that only one process can have. */
const NOT_INHERITED =
  /^(-[epi]|-pe|--(eval|print|input-type|interactive|inspect|test|watch)\b.*)$/s;

/** How a process ended in the middle of a batch. */
export interface Death {
  /** Completes a sentence such as "The run …". */
  cause: string;
  /** Whether something else than the run may be to blame: an earlier run's leak, or a `kill`. */
  isDoubtful: boolean;
  during: 'loading' | 'run' | 'pause';
}

/** One child process, which makes the runs of one batch at a time. */
export class RunProcess {
  isAlive: boolean;
  /** Settles when it has ended, and all that it wrote has been read. */
  readonly ended: Promise<Death>;
  private readonly child: ChildProcess;
  private during: Death['during'] = 'loading';
  private outcomes: Outcome[] = [];
  /** Counts polls, where a clock would blame a run for the time that the machine slept. */
  private polls = 0;
  private hasMadeRuns = false;
  private lastWords = '';
  private waiting?: { resolve(end: BatchEnd | Death): void; reject(error: Error): void };

  constructor(
    assignment: Assignment,
    private readonly onNote: NoteListener,
  ) {
    const args = [...inheritedOptions(), require.resolve('./child'), JSON.stringify(assignment)];
    this.child = spawn(process.execPath, args, {
      stdio: ['ignore', 'inherit', 'pipe', 'pipe', 'pipe', 'pipe'],
      detached: HAS_GROUPS,
      windowsHide: true,
    });
    this.isAlive = this.child.pid !== undefined;
    this.ended = this.watchEnd();
    // Where the system has no descriptors left, there are no pipes, and an error follows.
    if (!this.isAlive) return;
    for (const pipe of this.child.stdio) pipe?.on('error', () => {});
    onLines(this.pipe(REPORTS), (line) => this.hear(line));
    this.child.stderr!.on('data', (bytes: Buffer) => {
      process.stderr.write(bytes);
      this.lastWords = (this.lastWords + bytes.toString()).slice(-KEPT_CHARACTERS);
    });
  }

  async run(batch: Batch, onOutcomes: OutcomeListener): Promise<BatchEnd | Death> {
    const handOn = (): void => {
      if (this.outcomes.length > 0) onOutcomes(this.outcomes.splice(0));
    };
    let overdue: Death | undefined;
    const poll = setInterval(() => {
      handOn();
      const seconds = (this.polls++ * POLL_MILLISECONDS) / 1000;
      if (this.during !== 'run' || !this.isAlive || seconds < (batch.timeout ?? Infinity)) return;
      const cause = `took longer than the timeout of ${batch.timeout} s`;
      overdue = { cause, isDoubtful: false, during: 'run' };
      // An outcome that comes now would shift the blame to the next run.
      this.pipe(REPORTS).destroy();
      this.kill();
    }, POLL_MILLISECONDS);
    try {
      this.lastWords = '';
      if (this.isAlive) this.pipe(BATCHES).write(`${JSON.stringify(batch)}\n`);
      const end = await new Promise<BatchEnd | Death>((resolve, reject) => {
        this.waiting = { resolve, reject };
      });
      return overdue ?? end;
    } finally {
      clearInterval(poll);
      handOn();
    }
  }

  kill(): void {
    if (this.isAlive) killGroup(this.child.pid!);
    this.isAlive = false;
  }

  private pipe(descriptor: number): Duplex {
    return this.child.stdio[descriptor] as Duplex;
  }

  private hear(line: string): void {
    if (!line.startsWith(REPORT_MARK)) {
      this.outcomes.push(line);
      this.hasMadeRuns = true;
      this.polls = 0;
      return;
    }
    const report = JSON.parse(line.slice(REPORT_MARK.length)) as Report;
    if ('note' in report) this.onNote(report.note);
    else if ('end' in report) this.waiting?.resolve(report.end);
    else if ('refusal' in report)
      this.waiting?.reject(new WiretrixError('INVALID_MODEL', report.refusal));
    else {
      this.during = report.running ? 'run' : 'pause';
      this.polls = 0;
    }
  }

  private async watchEnd(): Promise<Death> {
    const { child } = this;
    const cause = await new Promise<string>((resolve) => {
      child.on('error', (error) => resolve(`could not be started (${error.message})`));
      child.on('close', () => resolve(this.causeOfEnd()));
      child.on('exit', () => {
        this.kill();
        const giveUp = (): void => child.stdio.forEach((pipe) => pipe?.destroy());
        setTimeout(() => setImmediate(giveUp), DRAIN_MILLISECONDS).unref();
      });
    });
    const isOwnAbort = FATAL.test(this.lastWords) && !this.hasMadeRuns;
    const isDoubtful = child.signalCode !== null && !isOwnAbort;
    const death = { cause, isDoubtful, during: this.during };
    this.waiting?.resolve(death);
    return death;
  }

  private causeOfEnd(): string {
    const { exitCode, signalCode } = this.child;
    const [, fatal] = FATAL.exec(this.lastWords) ?? [];
    if (fatal !== undefined) {
      return /memory|invalid size/i.test(fatal)
        ? `ran out of memory (${fatal})`
        : `crashed Node (${fatal})`;
    }
    if (signalCode === null) return `exited its process with code ${exitCode}`;
    const hint =
      signalCode === 'SIGKILL' ? ', which the system also sends when memory runs out' : '';
    return `was ended by ${signalCode}${hint}`;
  }
}

/** Such as `--max-old-space-size` and `--require`. A word without a dash is an option's value. */
function inheritedOptions(): string[] {
  let isKept = true;
  return process.execArgv.filter((word) => {
    if (word.startsWith('-')) isKept = !NOT_INHERITED.test(word);
    return isKept;
  });
}
