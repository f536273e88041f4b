import { Breakdown } from '../breakdown';
import type { Interpolant } from '../interpolant';
import type { EventSource } from '../problem';

/** A guard that is larger than this part of its largest value at its root has jumped there. */
const JUMP = 1e-3;

/** What is known of one guard at the time up to which the run has been searched. */
export class Guard {
  /** The side of zero that it is on, or 0 while it rests at zero and has yet to leave. */
  side = 0;
  value = 0;
  /** How far from zero rounding alone may put it while it rests there. */
  noise = 0;
  /** The side that it was heading for when its event changed the state, until it has left zero. */
  heading = 0;
  /** Whether its event turned it back, and it has not yet been seen clear of zero. */
  rebounding = false;
  private largest = 0;

  constructor(private readonly direction: 'rising' | 'falling' | 'both') {}

  /** Whether moving on to `values[index]` fires its event. */
  firesAt(values: Float64Array, index: number): boolean {
    const ignored = this.side > 0 ? 'rising' : 'falling';
    return this.crossesAt(values, index) && this.direction !== ignored;
  }

  moveTo(values: Float64Array, index: number): void {
    const value = values[index];
    if (this.crossesAt(values, index)) this.side = -this.side;
    else if (this.side === 0 && Math.abs(value) > this.noise) this.side = value > 0 ? 1 : -1;
    this.value = value;
    if (Math.abs(value) > this.noise) this.rebounding = false;
    if (Number.isFinite(value)) this.largest = Math.max(this.largest, Math.abs(value));
  }

  /** Takes the largest size that it has within rounding of its root as the measure of its noise. */
  measureNoise(residual: number): void {
    const jumped = residual > JUMP * this.largest;
    this.noise = jumped ? 0 : 8 * (residual + Number.EPSILON * this.largest);
  }

  /** Starts again after its event. If that left it at zero, its side is not yet known. */
  resume(value: number, heading: number): void {
    this.value = value;
    this.side = Math.abs(value) <= this.noise ? 0 : value > 0 ? 1 : -1;
    this.heading = this.side === 0 ? heading : 0;
    this.rebounding = false;
  }

  private crossesAt(values: Float64Array, index: number): boolean {
    // Just after a rebound it may still be on the wrong side by rounding, but is moving away.
    const distance = this.side * values[index];
    return distance <= 0 && distance < this.side * this.value;
  }
}

/** Reads all guards, at a state or along the step in hand. */
export class GuardReader {
  private readonly state: Float64Array;
  private readonly earliest: number;
  private readonly latest: number;

  constructor(
    private readonly source: EventSource,
    readonly path: Interpolant,
    size: number,
    span: { readonly from: number; readonly to: number },
  ) {
    this.state = new Float64Array(size);
    this.earliest = Math.min(span.from, span.to);
    this.latest = Math.max(span.from, span.to);
  }

  /** New room for one value of each guard. */
  vector(): Float64Array {
    return new Float64Array(this.source.events.length);
  }

  /** Reads them at `path.time`, on the path. */
  readPath(out: Float64Array): void {
    this.path.read(this.state, 0);
    this.read(this.state, out);
  }

  /** Reads them at `path.time`, with the state `y`. */
  read(y: Float64Array, out: Float64Array): void {
    this.source.readGuards(Math.min(Math.max(this.path.time, this.earliest), this.latest), y, out);
    for (let event = 0; event < out.length; event++) {
      if (Number.isNaN(out[event])) throw new Breakdown({ kind: 'guard not a number', event });
    }
  }
}
