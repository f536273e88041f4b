import type { Sizing } from './problem';
import { noiseOfRates, noiseOfValues } from './noise';
import { type Step, TINY } from './step';

/** While values grow, their size is taken from where they are heading: up to this far ahead. */
const MOST_HEADROOM = 1000;
/** A value whose rate would give this many times its size in a step has only begun to rise. */
const ONSET = 4;
/** Only a tolerance this far below the loosest is taken to be at risk from noise. */
const TIGHT = 1e-3;
/** The tolerance of an element over the noise that one step puts into it. */
const ABOVE_NOISE = 100;
/** Noise that has held steps back is allowed for in steps this much longer, within a part of the run. */
const RELIEF = 1e4;
const RELIEF_PART = 1 / 50;

/**
 * Keeps an absolute tolerance that follows the sizes of the values right during a run. Elements
 * that start at 0 show their size only as they move, and rounding noise is no size at all.
 */
export class SizeWatch {
  /** Whether `admits` has nothing more to learn that would change the tolerance by much. */
  idle = false;
  /** The element for whose sake the sizes were given up. */
  relented: number | undefined;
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
    private readonly span: { readonly from: number; readonly to: number },
  ) {
    this.shared = this.borrowed = sizing.unsized.length > 0 ? step.atol[sizing.unsized[0]] : 0;
  }

  /** Learns from a good attempt. False if that has shown its tolerance to be too loose for it. */
  admits(): boolean {
    const { step, sizing, borrowed } = this;
    if (this.suspended) {
      step.atol.set(this.suspended);
      this.suspended = undefined;
      return true;
    }
    this.idle = 4 * sizing.unit * this.peak >= borrowed && 2 * this.shared >= borrowed;
    if (this.idle) return true;

    const { y, next, nextSlope, h } = step;
    const { to } = this.span;
    let before = this.peak;
    let after = 0;
    let rate = 0;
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
    const risen = rising ? MOST_HEADROOM * rate * Math.abs(to - step.t) : 0;
    const wanted = Math.min(borrowed, sizing.unit * Math.max(size, risen));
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
    this.idle = false;
    loosest.forEach((value, i) => (atol[i] = Math.max(atol[i], value)));
    return true;
  }

  /** Gives up the sizes for good, if one of them is what limits the steps. */
  relent(): boolean {
    const { step } = this;
    const { loosest } = this.sizing;
    const worst = step.worstElement();
    if (!(
      step.atol[worst] < loosest[worst] && step.rtol * Math.abs(step.y[worst]) < loosest[worst]
    ))
      return false;
    step.atol.set((this.floors = loosest.slice()));
    this.relented = worst;
    return true;
  }

  private share(atol: number): void {
    this.shared = atol;
    for (const i of this.sizing.unsized) {
      this.step.atol[i] = Math.max(atol, this.floors?.[i] ?? 0, TINY);
    }
  }

  private raiseAboveNoise(): boolean {
    const { step } = this;
    const { atol, rtol, y } = step;
    const { loosest } = this.sizing;
    const tight: number[] = [];
    for (let i = 0; i < atol.length; i++) if (atol[i] < TIGHT * loosest[i]) tight.push(i);
    if (tight.length === 0) return false;
    const span = Math.abs(this.span.to - this.span.from);
    // Noise that was allowed for, and still holds the steps back, is judged over a long step.
    const worst = step.worstElement();
    const again = Math.abs(y[worst]) < ABOVE_NOISE * (this.floors?.[worst] ?? 0);
    const h = Math.max(Math.abs(step.h), again ? RELIEF_PART * span : 0);
    const ofRates = noiseOfRates(step, span);
    const noise = noiseOfValues(step, ofRates, tight, h);
    const noisy = tight.filter((i) => ABOVE_NOISE * noise[i] > atol[i] + rtol * Math.abs(y[i]));
    if (noisy.length === 0) return false;
    const longer = Math.max(h, Math.min(RELIEF * h, RELIEF_PART * span));
    const ahead = noiseOfValues(step, ofRates, tight, longer);
    for (const i of noisy) {
      const floor = Math.min(ABOVE_NOISE * Math.max(noise[i], ahead[i] || 0), loosest[i]);
      (this.floors ??= step.vector())[i] = atol[i] = floor;
    }
    return true;
  }
}
