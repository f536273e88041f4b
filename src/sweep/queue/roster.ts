import type { Notify } from '../executor';
import type { Greeting } from './board';

/** A worker greets several times between two reviews. After this many without, it counts as gone. */
const SILENT_REVIEWS = 4;

/** Which workers serve a sweep, as it has heard from them. */
export class Roster {
  /** Why each worker that does not serve it cannot, by name. */
  readonly refusals: Record<string, string> = {};
  private readonly serving = new Map<string, { capacity: number; silence: number }>();
  private saidWaiting = false;

  constructor(
    private readonly notify: Notify,
    private readonly waitingNotice: string,
  ) {}

  /** How many runs the workers make at once. */
  get capacity(): number {
    let sum = 0;
    for (const { capacity } of this.serving.values()) sum += capacity;
    return sum;
  }

  has(worker: string): boolean {
    return this.serving.has(worker);
  }

  hear({ worker, capacity, refusal }: Greeting): void {
    if (worker in this.refusals) return;
    if (refusal !== undefined) return this.refuse(worker, refusal);
    if (!this.has(worker)) this.notify(`Worker ${worker} joined.`);
    this.serving.set(worker, { capacity, silence: 0 });
    this.saidWaiting = false;
  }

  refuse(worker: string, reason: string): void {
    this.refusals[worker] = reason;
    this.serving.delete(worker);
    this.notify(`Worker ${worker} refuses this sweep: ${reason}.`);
  }

  /** Drops the workers that have gone silent, and says so when none is left. */
  review(): void {
    for (const [worker, state] of this.serving) {
      if (++state.silence < SILENT_REVIEWS) continue;
      this.serving.delete(worker);
      this.notify(`Worker ${worker} has gone.`);
    }
    if (this.serving.size > 0 || this.saidWaiting) return;
    this.saidWaiting = true;
    this.notify(this.waitingNotice);
  }
}
