/** A change of more than this part of a guard's largest value is not rounding. */
const JUMP = 1e-9;
/** After this many steps without a movement, the model is holding a guard at zero. */
const STILL_STEPS = 3;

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
  /** Whether it has been on a side from which it can fire, since it last did. */
  armed = false;
  fired = false;
  private stillSteps = 0;
  private largest = 0;

  constructor(private readonly direction: 'rising' | 'falling' | 'both') {}

  /** Whether moving on to `values[index]` fires its event. */
  firesAt(values: Float64Array, index: number): boolean {
    const ignored = this.side > 0 ? 'rising' : 'falling';
    return this.crossesAt(values, index) && this.direction !== ignored;
  }

  /** Whether it is at zero, or past it in its direction. */
  get isReached(): boolean {
    return this.side === 0 || this.direction === (this.side > 0 ? 'rising' : 'falling');
  }

  /** Goes on from where a guard of an earlier run was left. */
  takeOver(earlier: Guard, reversed: boolean): void {
    Object.assign(this, earlier, { direction: this.direction });
    if (reversed) [this.heading, this.rebounding] = [0, false];
  }

  moveTo(values: Float64Array, index: number): void {
    const value = values[index];
    if (this.crossesAt(values, index)) this.side = -this.side;
    else if (this.side === 0 && Math.abs(value) > this.noise && !(value * this.heading > 0)) {
      this.side = value > 0 ? 1 : -1;
    }
    this.value = value;
    this.armed ||= !this.isReached;
    if (Math.abs(value) > this.noise) this.rebounding = false;
    if (Number.isFinite(value)) this.largest = Math.max(this.largest, Math.abs(value));
  }

  /**
   * Sets `noise` from the largest size that it has within an instant of its root, and from how much
   * it drifts in an instant. A residual that neither drift nor rounding explains is a jump.
   */
  measureNoise(residual: number, drift: number): void {
    const continuous = residual <= 4 * drift || residual <= JUMP * this.largest;
    this.noise =
      continuous && residual < Infinity ? 8 * (residual + Number.EPSILON * this.largest) : 0;
  }

  /** Forgets its scale if an event has moved it, as from a huge value that had switched it off. */
  rescale(before: number, after: number): void {
    if (Math.abs(after - before) > JUMP * this.largest) this.largest = 0;
  }

  /** Starts again after its event. If that left it at zero, its side is not yet known. */
  resume(value: number, heading: number): void {
    this.value = value;
    this.side = Math.abs(value) <= this.noise ? 0 : value > 0 ? 1 : -1;
    this.armed = !this.isReached;
    this.fired = true;
    this.heading = this.side === 0 ? heading : 0;
    this.rebounding = false;
    this.stillSteps = 0;
  }

  /** Takes the side to which it leaves zero in this step, or 0 if it does not. */
  leave(side: number): void {
    this.side = side;
    this.armed ||= !this.isReached;
    this.rebounding = side !== 0 && side === -this.heading;
    // One step may be too short to show a movement.
    if (side !== 0 || ++this.stillSteps === STILL_STEPS) this.heading = 0;
  }

  private crossesAt(values: Float64Array, index: number): boolean {
    // Just after a rebound it may still be on the wrong side by rounding, but is moving away.
    const distance = this.side * values[index];
    return distance <= 0 && distance < this.side * this.value;
  }
}
