import { type Step, TINY } from './step';

export interface CourseOptions {
  readonly from: number;
  readonly to: number;
  /** Times that a step must end on, in any order. Those outside the run do not count. */
  readonly stops?: readonly number[];
  readonly maxStep?: number;
  /** The size of every step, if it is fixed. */
  readonly dt?: number;
}

/** A step grows by up to this factor to reach a stop, so as to leave no sliver before it. */
const STRETCH = 1.01;
/** The part of a step that is put down to rounding. */
const SLACK = 1e-9;

/** Decides where each step ends: by the method's proposal or a fixed grid, and never past a stop. */
export class Course {
  readonly direction: 1 | -1;
  /** The end of the leg in hand: the next stop, or the end of the run. */
  goal = 0;
  /** The stops still ahead, the nearest last. */
  private readonly ahead: number[];
  private readonly stops: ReadonlySet<number>;

  constructor(
    private readonly step: Step,
    private readonly options: CourseOptions,
  ) {
    const { from, to } = options;
    const direction = (this.direction = to < from ? -1 : 1);
    this.stops = new Set(options.stops);
    this.ahead = [...this.stops]
      .filter((stop) => direction * (stop - from) > 0 && direction * (to - stop) > 0)
      .sort((a, b) => direction * (b - a));
    step.t = from;
    this.beginLeg();
  }

  /**
   * Heads for the next stop. The model then sees only times strictly between the two stops, so a
   * jump at either one counts for the right side whether it was written with `<` or `<=`.
   */
  beginLeg(): void {
    const { step } = this;
    this.goal = this.ahead.pop() ?? this.options.to;
    const low = Math.min(step.t, this.goal);
    const high = Math.max(step.t, this.goal);
    const margin = (t: number): number =>
      this.stops.has(t) ? Math.min(4 * Number.EPSILON * Math.abs(t) + TINY, (high - low) / 2) : 0;
    step.earliest = low + margin(low);
    step.latest = high - margin(high);
  }

  /** Sets the `end` and `h` of the next attempt. */
  plan(): void {
    const { step, direction, goal } = this;
    const { from, dt, maxStep = Infinity } = this.options;
    if (dt === undefined) {
      const size = Math.max(Math.min(step.proposal, maxStep), step.shortest);
      const reach = Math.min(size * STRETCH, maxStep * (1 + SLACK));
      step.end = Math.abs(goal - step.t) <= reach ? goal : step.t + direction * size;
    } else {
      // Counting from the start keeps rounding from adding up, and the grid in place after a stop.
      const slack = SLACK * dt + step.shortest;
      const passed = Math.floor((Math.abs(step.t - from) + slack) / dt);
      const end = from + direction * (passed + 1) * dt;
      step.end = direction * (goal - end) <= slack ? goal : end;
    }
    step.h = step.end - step.t;
  }
}
