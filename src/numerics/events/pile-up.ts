/** Two firings closer than this part of the time itself can hardly be told apart. */
const UNRESOLVED = 1024 * Number.EPSILON;
const MOST_UNRESOLVED = 4;
/** At gaps of this part of the run so far, a billion firings would only double it. */
const CROWDED = 1e-9;
const MOST_CROWDED = 1000;

/** Watches the times at which one event fires for signs that they will never get past some time. */
export class PileUpWatch {
  firings = 0;
  /** The time of the last firing. */
  last = NaN;
  private unresolved = 0;
  private crowded = 0;

  constructor(private readonly from: number) {}

  /** Notes a firing, and says whether they are piling up. */
  note(t: number): boolean {
    const gap = Math.abs(t - this.last);
    this.firings++;
    this.last = t;
    this.unresolved = gap <= UNRESOLVED * Math.abs(t) ? this.unresolved + 1 : 0;
    this.crowded = gap <= CROWDED * Math.abs(t - this.from) ? this.crowded + 1 : 0;
    return this.unresolved >= MOST_UNRESOLVED || this.crowded >= MOST_CROWDED;
  }
}
