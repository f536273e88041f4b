import type { Notify } from '../executor';
import type { Greeting } from './board';

/** A worker greets several times a second. After this long without, it counts as gone. */
const SILENT_MILLISECONDS = 3000;

/** Which workers serve a sweep, as it has heard from them. */
export class Roster {
  private readonly serving = new Map<string, { threads: number; heardAt: number }>();
  private readonly refusing = new Set<string>();
  private readonly startedAt = performance.now();
  private saidWaiting = false;

  constructor(
    private readonly notify: Notify,
    private readonly waitingNotice: string,
  ) {}

  get threads(): number {
    let sum = 0;
    for (const { threads } of this.serving.values()) sum += threads;
    return sum;
  }

  hear({ worker, threads, refusal }: Greeting): void {
    if (refusal === undefined) {
      const isNew = !this.serving.has(worker);
      this.serving.set(worker, { threads, heardAt: performance.now() });
      this.saidWaiting = false;
      if (isNew) this.notify(`Worker ${worker} joined.`);
    } else if (!this.refusing.has(worker)) {
      this.refusing.add(worker);
      this.notify(`Worker ${worker} refuses this sweep: ${refusal}.`);
    }
  }

  /** Drops the workers that have gone silent, and says so when none is left. */
  review(): void {
    const now = performance.now();
    for (const [worker, { heardAt }] of this.serving) {
      if (now - heardAt < SILENT_MILLISECONDS) continue;
      this.serving.delete(worker);
      this.notify(`Worker ${worker} has gone.`);
    }
    if (this.serving.size > 0 || this.saidWaiting || now - this.startedAt < 1000) return;
    this.saidWaiting = true;
    this.notify(this.waitingNotice);
  }
}
