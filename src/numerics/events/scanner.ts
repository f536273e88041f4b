import type { Step } from '../step';
import type { Guard } from './guard';
import type { GuardReader } from './guard-reader';

/** Where a panel is sampled after its start: the extremes of the Chebyshev polynomial T4. */
const NODES = [(1 - Math.SQRT1_2) / 2, 1 / 2, (1 + Math.SQRT1_2) / 2, 1];
/** The narrowest panel, as a part of the step. */
const NARROWEST = 2 ** -24;
/** Bounds the work in one step on a guard that is nothing but noise. */
const MOST_HALVINGS = 10_000;

/**
 * Walks along a step to the first two samples between which an event fires.
 *
 * The method sizes its steps for the state, so a guard may cross zero many times in one. The walk
 * therefore has panels of its own size. One is halved until the quartic through its samples shows
 * each guard to be clear of zero or to run one way, and the next is twice as wide.
 */
export class Scanner {
  /** The two times, after `scan` has returned true. The guards have then moved to `before`. */
  before = 0;
  after = 0;
  /** The width of the next panel, which lasts from step to step. */
  width = 0;
  private readonly samples: Float64Array[];
  private readonly times = new Float64Array(NODES.length);

  constructor(
    private readonly guards: readonly Guard[],
    private readonly reader: GuardReader,
    private readonly step: Step,
  ) {
    this.samples = NODES.map(() => reader.vector());
  }

  scan(): boolean {
    const { step } = this;
    const narrowest = Math.max(NARROWEST * Math.abs(step.h), 16 * step.shortest);
    this.width = Math.max(this.width || Math.abs(step.h), narrowest);
    this.before = step.t;
    for (let halvings = 0; this.before !== step.end;) {
      const isLast = Math.abs(step.end - this.before) <= this.width;
      this.after = isLast ? step.end : this.before + Math.sign(step.h) * this.width;
      const width = Math.abs(this.after - this.before);
      this.sample();
      if (width > 2 * narrowest && halvings < MOST_HALVINGS && this.mayHideCrossing()) {
        this.width = width / 2;
        halvings++;
      } else {
        this.width = Math.max(this.width, 2 * width);
        if (this.crossPanel()) return true;
      }
    }
    return false;
  }

  private sample(): void {
    const { reader, samples, times, before, after } = this;
    for (let k = 0; k < NODES.length; k++) {
      times[k] = reader.time[0] = NODES[k] === 1 ? after : before + NODES[k] * (after - before);
      reader.read(samples[k]);
    }
  }

  private mayHideCrossing(): boolean {
    const { guards, samples } = this;
    for (let i = 0; i < guards.length; i++) {
      if (guards[i].side === 0) continue;
      const outerSum = (samples[3][i] + guards[i].value) / 2;
      const outerGap = (samples[3][i] - guards[i].value) / 2;
      const innerSum = samples[2][i] + samples[0][i];
      const innerGap = (samples[2][i] - samples[0][i]) * Math.SQRT1_2;
      const centre = samples[1][i];
      // The sizes of the quartic's Chebyshev coefficients. The last two count extra, as they also
      // stand for all that five samples cannot show.
      const c0 = Math.abs(outerSum + centre + innerSum) / 4;
      const c1 = Math.abs(outerGap + innerGap) / 2;
      const c2 = Math.abs(outerSum - centre) / 2;
      const c3 = Math.abs(outerGap - innerGap) / 2;
      const c4 = Math.abs(outerSum + centre - innerSum) / 4;
      const mayReachZero = c0 < c1 + c2 + 4 * (c3 + c4);
      const mayTurn = c1 < 4 * c2 + 2 * (9 * c3 + 16 * c4);
      if (mayReachZero && mayTurn) return true;
    }
    return false;
  }

  /** Moves the guards from sample to sample, and stops before one at which an event fires. */
  private crossPanel(): boolean {
    const { guards, samples, times } = this;
    for (let k = 0; k < NODES.length; k++) {
      this.after = times[k];
      for (let i = 0; i < guards.length; i++) if (guards[i].firesAt(samples[k], i)) return true;
      for (let i = 0; i < guards.length; i++) guards[i].moveTo(samples[k], i);
      this.before = times[k];
    }
    return false;
  }
}
