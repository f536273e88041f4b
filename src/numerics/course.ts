import { roundingAt } from './events/instant';
import { Timetable } from './events/timetable';
import type { Timing } from './events/timings';
import { shortestAt, type Step } from './step';

export interface CourseOptions {
  readonly from: number;
  readonly to: number;
  /** Where the first of several joined runs began. Default: `from`. */
  readonly origin?: number;
  /** Times that a step must end on, in any order. Those outside the run do not count. */
  readonly stops?: ArrayLike<number>;
  readonly maxStep?: number;
  /** Keeps every step to this part of the run, or less. */
  readonly longestPart?: number;
  /** The size of every step, if it is fixed. */
  readonly dt?: number;
}

/** A step grows by up to this factor to reach a stop, so as to leave no sliver before it. */
const STRETCH = 1.01;
/** The part of a step that is put down to rounding. */
const SLACK = 1e-9;
/** Below this many of the shortest steps, the rounding of the time would distort a step's size. */
const FINE = 1024;

/**
 * Decides where each step ends: by the method's proposal or a fixed grid, and never past a stop or
 * a timed event.
 */
export class Course {
  readonly direction: 1 | -1;
  readonly from: number;
  readonly origin: number;
  /** The end of the run, which a live run moves on. */
  to = 0;
  /** The end of the leg in hand: the next stop or timed event, or the end of the run. */
  goal = 0;
  /** Whether `longestPart` has shortened the attempt in hand. */
  capped = false;
  timetable: Timetable | undefined;
  private longest = Infinity;
  /** From this size on, no step of the leg has to mind a grid or the rounding of the time. */
  private coarse = Infinity;
  /** The stops in the order of the run, and how many of them it has reached. */
  private stops = new Float64Array();
  private reached = 0;

  constructor(
    private readonly step: Step,
    private readonly options: CourseOptions,
  ) {
    const { from, to, origin = from } = options;
    this.direction = to < from ? -1 : 1;
    this.from = step.t = from;
    this.origin = origin;
    if (options.stops?.length) this.addStops(options.stops);
  }

  /** They count from the next `beginLeg`. */
  addStops(times: ArrayLike<number>): void {
    this.stops = Float64Array.from([...this.stops, ...Array.from(times)]).sort();
    if (this.direction < 0) this.stops.reverse();
    this.reached = 0;
  }

  /** How far from the start of the step a time is still the same instant. */
  get rounding(): number {
    return roundingAt(this.step.t, this.origin);
  }

  /** Takes the timed events from the present instant on. */
  follow(timings: readonly Timing[]): void {
    if (timings.length === 0) return;
    this.timetable = new Timetable(timings, this.direction, this.origin);
    this.timetable.skipTo(this.step.t);
  }

  headFor(to: number): void {
    const { maxStep = Infinity, longestPart } = this.options;
    this.to = to;
    this.longest = longestPart ? longestPart * Math.abs(to - this.from) : maxStep;
    this.beginLeg();
  }

  /** Whether the model may jump at `t`, which is one end of the leg in hand. */
  jumpsAt(t: number): boolean {
    const { stops, reached } = this;
    if (reached < stops.length && stops[reached] === t) return true;
    return (reached > 0 && stops[reached - 1] === t) || this.timetable?.touches(t) === true;
  }

  /**
   * Heads for the next stop. The model then sees only times strictly between the two stops, so a
   * jump at either one counts for the right side whether it was written with `<` or `<=`.
   */
  beginLeg(): void {
    const { step, direction, stops, to, timetable } = this;
    let { reached } = this;
    while (reached < stops.length && direction * (stops[reached] - step.t) <= 0) reached++;
    this.reached = reached;
    let goal = to;
    if (timetable && direction * (to - timetable.next) > roundingAt(to, this.origin)) {
      // An entry of the present instant may lie just behind it.
      goal = direction * (timetable.next - step.t) > 0 ? timetable.next : step.t;
    }
    if (reached < stops.length && direction * (goal - stops[reached]) > 0) goal = stops[reached];
    this.goal = goal;
    const low = Math.min(step.t, goal);
    const high = Math.max(step.t, goal);
    if (this.options.dt === undefined) this.coarse = FINE * shortestAt(Math.max(-low, high));
    step.earliest = low + this.marginAt(low, high - low);
    step.latest = high - this.marginAt(high, high - low);
  }

  /** Sets the `end` and `h` of the next attempt. */
  plan(): void {
    const { step, longest } = this;
    const size = step.proposal > longest ? longest : step.proposal;
    const isOrdinary = size >= this.coarse && Math.abs(this.goal - step.t) > size * STRETCH;
    if (!isOrdinary) return this.planWithCare();
    this.capped = size < step.proposal && this.options.longestPart !== undefined;
    step.end = step.t + this.direction * size;
    step.h = step.end - step.t;
  }

  /** For a step on a grid, near the goal or near the rounding of the time. */
  private planWithCare(): void {
    const { step, direction, goal, from, longest } = this;
    const { dt, longestPart } = this.options;
    if (dt === undefined) {
      const size = Math.max(Math.min(step.proposal, Math.max(longest, step.shortest)), step.finest);
      const reach = Math.min(size * STRETCH, Math.max(size, longest * (1 + SLACK)));
      this.capped = longestPart !== undefined && size < step.proposal;
      if (Math.abs(goal - step.t) <= reach) step.end = goal;
      else if (size < FINE * step.shortest) return this.planFine(direction * size);
      else step.end = step.t + direction * size;
    } else {
      // Counting from the start keeps rounding from adding up, and the grid in place after a stop.
      const slack = SLACK * dt + step.shortest;
      const passed = Math.floor((Math.abs(step.t - from) + slack) / dt);
      const end = from + direction * (passed + 1) * dt;
      step.end = direction * (goal - end) <= slack ? goal : end;
    }
    step.h = step.end - step.t;
  }

  /** A fast start needs the same steps at any time, so they add up apart from the time itself. */
  private planFine(h: number): void {
    const { step, goal } = this;
    const end = step.origin + (step.elapsed + h);
    step.end = Math.min(Math.max(end, Math.min(step.t, goal)), Math.max(step.t, goal));
    step.h = h;
  }

  private marginAt(t: number, leg: number): number {
    return this.jumpsAt(t) ? Math.min(shortestAt(t), leg / 2) : 0;
  }
}
