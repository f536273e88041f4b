import type { Sizing } from './problem';
import { measureNoise } from './noise';
import { type Step, TINY } from './step';

/** While values grow, their size is taken from where they are heading: up to this far ahead. */
const MOST_HEADROOM = 1000;
/** A value whose rate would give this many times its size in a step has only begun to rise. */
const ONSET = 4;
/** Only a tolerance this far below the loosest is taken to be at risk from noise. */
const TIGHT = 1e-3;
/** The tolerance of an element over the noise that one step puts into it. */
const ABOVE_NOISE = 100;

/**
 * Keeps an absolute tolerance that follows the sizes of the values right during a run. Elements
 * that start at 0 show their size only as they move, and rounding noise is no size at all.
 */
export class SizeWatch {
  /** The tolerance that the elements which start at 0 have from the others, and the one in force. */
  private readonly borrowed: number;
  private shared: number;
  /** The largest magnitude that one of them has reached. */
  private peak = 0;
  private floors: Float64Array | undefined;
  private suspended: Float64Array | undefined;
  private rejections = 0;
  private nextProbe = 1;

  constructor(
    private readonly step: Step,
    private readonly sizing: Sizing,
  ) {
    this.shared = this.borrowed = sizing.unsized.length > 0 ? step.atol[sizing.unsized[0]] : 0;
  }

  /** Learns from a good attempt. False if that has shown its tolerance to be too loose for it. */
  admits(to: number): boolean {
    const { step, sizing, borrowed } = this;
    if (this.suspended) {
      step.atol.set(this.suspended);
      this.suspended = undefined;
      return true;
    }
    if (sizing.unit * this.peak >= borrowed) return true;

    const { y, next, nextSlope, h } = step;
    let [before, after, rate] = [this.peak, 0, 0];
    for (const i of sizing.unsized) {
      before = Math.max(before, Math.abs(y[i]));
      after = Math.max(after, Math.abs(next[i]));
      rate = Math.max(rate, Math.abs(nextSlope[i]));
    }
    const peak = Math.max(before, after);
    if (peak === 0) return true;
    const heading = peak + (peak - before) * Math.abs((to - step.end) / h);
    const size = before > 0 ? Math.min(heading, MOST_HEADROOM * peak) : heading;
    const rising = after > before && rate * Math.abs(h) > ONSET * peak;
    const wanted = rising ? borrowed : Math.min(borrowed, sizing.unit * size);
    const tighter = wanted < this.shared / 2;
    if (tighter || wanted > 2 * this.shared) this.share(wanted);
    if (tighter) {
      step.measure(step.error);
      if (step.norm > 1) return false;
    }
    this.peak = peak;
    return true;
  }

  /** Looks for noise after a rejected attempt: ever more seldom, for as long as it finds none. */
  afterRejection(): void {
    if (this.suspended || ++this.rejections < this.nextProbe) return;
    this.nextProbe = this.rejections + (this.raiseAboveNoise() ? 1 : this.rejections);
  }

  /** Sets the sizes aside for one step, which cannot be taken otherwise. False if they are already. */
  suspend(): boolean {
    const { atol } = this.step;
    const { loosest } = this.sizing;
    if (!atol.some((value, i) => value < loosest[i])) return false;
    this.suspended = atol.slice();
    loosest.forEach((value, i) => (atol[i] = Math.max(atol[i], value)));
    return true;
  }

  private share(atol: number): void {
    this.shared = atol;
    for (const i of this.sizing.unsized) {
      this.step.atol[i] = Math.max(atol, this.floors?.[i] ?? 0, TINY);
    }
  }

  private raiseAboveNoise(): boolean {
    const { atol, rtol, y } = this.step;
    const { loosest } = this.sizing;
    const tight: number[] = [];
    for (let i = 0; i < atol.length; i++) if (atol[i] < TIGHT * loosest[i]) tight.push(i);
    if (tight.length === 0) return false;
    const noise = measureNoise(this.step, tight);
    let raised = false;
    for (const i of tight) {
      const floor = Math.min(ABOVE_NOISE * noise[i], loosest[i]);
      if (!(floor > atol[i] + rtol * Math.abs(y[i]))) continue;
      (this.floors ??= this.step.vector())[i] = atol[i] = floor;
      raised = true;
    }
    return raised;
  }
}
