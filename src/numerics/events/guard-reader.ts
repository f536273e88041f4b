import { Breakdown } from '../breakdown';
import type { Interpolant } from '../interpolant';
import type { EventSource } from '../problem';
import type { Step } from '../step';

/** Reads all guards along the step in hand. */
export class GuardReader {
  /** The time to read at. It is not an argument, for the reason given at `Step`. */
  readonly time = new Float64Array(1);
  private readonly state: Float64Array;

  constructor(
    private readonly source: EventSource,
    private readonly step: Step,
    private readonly path: Interpolant,
    private readonly span: { readonly from: number; readonly to: number },
  ) {
    this.state = step.vector();
  }

  /** New room for one value of each guard. */
  vector(): Float64Array {
    return new Float64Array(this.source.events.length);
  }

  /** The state at `time`. */
  readState(): Float64Array {
    const { step, time, state } = this;
    if (time[0] === step.t) return step.y;
    // The path ends at `next` only to within rounding, and the following step starts from `next`.
    if (time[0] === step.end) return step.next;
    this.path.read(time, 0, 1, state, 0);
    return state;
  }

  /** Writes the value of each guard at `time` into `out`. */
  read(out: Float64Array): void {
    const { from, to } = this.span;
    const t = Math.min(Math.max(this.time[0], Math.min(from, to)), Math.max(from, to));
    this.source.readGuards(t, this.readState(), out);
    for (let event = 0; event < out.length; event++) {
      if (Number.isNaN(out[event])) throw new Breakdown({ kind: 'guard not a number', event });
    }
  }
}
