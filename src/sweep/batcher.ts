import type { RunSet } from './results/run-set';

/** Long enough to hide the cost of sending a batch, short enough to share work out evenly. */
const BATCH_MILLISECONDS = 50;
const MOST_RUNS = 2000;
const MOST_CHARACTERS = 1 << 20;
/** How fast batches may grow, since a few quick runs say little about the rest. */
const MOST_GROWTH = 8;

/** Deals out the runs that are still to be made, in batches sized by how long runs have taken. */
export class Batcher {
  private size = 1;
  private cursor = 0;
  private undealt: number;
  private readonly returned: string[][] = [];

  constructor(
    private readonly skipped: RunSet,
    private readonly encodedRun: (index: number) => string,
  ) {
    this.undealt = skipped.total - skipped.size;
  }

  /** How many runs are neither made nor under way. */
  get remaining(): number {
    return this.undealt;
  }

  /** The next batch: no more than one share of what is left, so that all workers end together. */
  take(shares: number): string[] {
    const most = Math.min(this.size, Math.ceil(this.undealt / shares));
    const runs = this.returned.length > 0 ? this.takeReturned(most) : this.takeNew(most);
    this.undealt -= runs.length;
    return runs;
  }

  /** Learns from a batch of which the first `made` runs were made, and takes the others back. */
  finish(runs: string[], made: number, milliseconds?: number): void {
    if (made < runs.length) {
      this.returned.unshift(runs.slice(made));
      this.undealt += runs.length - made;
    }
    if (made === 0 || milliseconds === undefined) return;
    const fitting = Math.floor((made * BATCH_MILLISECONDS) / milliseconds);
    this.size = Math.max(1, Math.min(fitting, made * MOST_GROWTH, MOST_RUNS));
  }

  private takeReturned(most: number): string[] {
    const runs = this.returned[0].splice(0, most);
    if (this.returned[0].length === 0) this.returned.shift();
    return runs;
  }

  private takeNew(most: number): string[] {
    const runs: string[] = [];
    for (let characters = 0; runs.length < most && characters < MOST_CHARACTERS; this.cursor++) {
      if (this.skipped.has(this.cursor)) continue;
      const run = this.encodedRun(this.cursor);
      runs.push(run);
      characters += run.length;
    }
    return runs;
  }
}
