import type { Outcome } from '../results/run-record';

const TEXT_BYTES = 1 << 20;
const HEADER_BYTES = 8;
const LENGTH = 0;
const BEGUN = 1;
const EXCUSED = -1;

/**
 * Memory in which a thread leaves each outcome as it has it, and says which run it is in. The pool
 * can read it while the thread is busy and after it has died, which messages would allow only at
 * the price of one for each run.
 */
export class Outbox {
  private readonly header: Int32Array;
  private readonly text: Buffer;
  private bytesTaken = 0;
  private outcomesTaken = 0;

  constructor(readonly memory = new SharedArrayBuffer(HEADER_BYTES + TEXT_BYTES)) {
    this.header = new Int32Array(memory, 0, 2);
    this.text = Buffer.from(memory, HEADER_BYTES);
  }

  // The thread's side

  begin(position: number): void {
    Atomics.store(this.header, BEGUN, position + 1);
  }

  /** Returns false where the outcome may not fit. */
  put(outcome: Outcome): boolean {
    const length = this.header[LENGTH];
    if (length + 3 * outcome.length + 1 > TEXT_BYTES) return false;
    Atomics.store(this.header, LENGTH, length + this.text.write(`${outcome}\n`, length));
    return true;
  }

  /** Says that the thread is ending through no fault of the run that it is in. */
  excuse(): void {
    Atomics.store(this.header, BEGUN, EXCUSED);
  }

  // The pool's side

  /** The outcomes that have been put since the last call. */
  take(): Outcome[] {
    const length = Atomics.load(this.header, LENGTH);
    if (length === this.bytesTaken) return [];
    const outcomes = this.text.toString('utf8', this.bytesTaken, length - 1).split('\n');
    this.bytesTaken = length;
    this.outcomesTaken += outcomes.length;
    return outcomes;
  }

  /** The position of the run after those taken, if the thread is in it. */
  get running(): number | undefined {
    const position = this.outcomesTaken;
    return Atomics.load(this.header, BEGUN) === position + 1 ? position : undefined;
  }

  get isUntouched(): boolean {
    return Atomics.load(this.header, BEGUN) === 0;
  }

  clear(): void {
    this.header.fill(0);
    this.bytesTaken = this.outcomesTaken = 0;
  }
}
