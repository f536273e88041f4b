/** One death may be chance, and so may two where machines come and go. */
export const MOST_DEATHS = 3;

/**
 * The runs that were under way when a whole worker died. Each is a batch of its own from then
 * on, so that one which kills workers is found, and does not take down all of them in turn.
 */
export class Suspects {
  private readonly deaths = new Map<string, number>();

  add(runs: string[]): void {
    for (const run of runs) this.deaths.set(run, (this.deaths.get(run) ?? 0) + 1);
  }

  isGuilty(run: string): boolean {
    return (this.deaths.get(run) ?? 0) >= MOST_DEATHS;
  }

  /** Whether the next death decides, so that no other run may be there to cause it. */
  isOnTrial(run: string): boolean {
    return this.deaths.get(run) === MOST_DEATHS - 1;
  }

  /** The leading runs that may go together. */
  sendable(runs: string[]): string[] {
    if (this.deaths.size === 0) return runs;
    const first = runs.findIndex((run) => this.deaths.has(run));
    return first === -1 ? runs : runs.slice(0, Math.max(first, 1));
  }
}
