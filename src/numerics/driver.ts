import { Barriers } from './barriers';
import { clip, landOnBounds, reachesBound } from './bounds';
import { Breakdown } from './breakdown';
import { Course, type CourseOptions } from './course';
import { Events } from './events/events';
import type { Guard } from './events/guard';
import type { Timing } from './events/timings';
import { proposeFirstStep } from './first-step';
import type { History } from './history';
import type { Aside, Inputs } from './inputs';
import { Interpolant } from './interpolant';
import { createMethod, type MethodOptions } from './methods/create-method';
import type { Method } from './methods/method';
import { firstNotFinite, type Problem, type Tolerance } from './problem';
import type { Recorder } from './recorder';
import { readsDuring, seriesReads } from './series-reads';
import { SizeWatch } from './sizing';
import { Step } from './step';

export interface DriverOptions extends CourseOptions, MethodOptions, Tolerance {
  /** The times of each of the problem's schedules. */
  readonly timings?: readonly Timing[];
  /** Given for a run that goes on from another. */
  readonly earlier?: {
    readonly guards: readonly (Guard | undefined)[];
    readonly direction: 1 | -1;
    /** How many entries of each schedule fired at its last instant. */
    readonly taken: readonly number[];
  };
  /** Called after each further hundredth of the run. */
  readonly onProgress?: (progress: { t: number; fraction: number }) => void;
}

/** Those who follow a run. */
export interface Keepers {
  readonly recorder?: Recorder;
  readonly history?: History;
  readonly watch?: { afterStep(step: Step): void; aside?: Aside };
  readonly gauge?: { see(y: Float64Array): void };
}

const STEPS_PER_CORNER = 20;

export type Outcome = 'done' | 'stopped';

/** Joins a method, the stops, the events and the recording into one run. */
export class Driver {
  readonly step: Step;
  readonly course: Course;
  readonly events: Events | undefined;
  inputs: Inputs | undefined = undefined;
  steps = 0;
  rejected = 0;
  private readonly method: Method;
  private readonly path: Interpolant;
  readonly sizes: SizeWatch | undefined;
  private readonly barriers: Barriers | undefined;
  /** The count of steps at which the run gives up. */
  private lastStep = 0;
  /** Steps beyond that, for the stops that the run has added itself. */
  private freeSteps = 0;
  /** Whether the model or the state may have jumped since the last step. */
  private jumped = true;
  private stopped = false;
  private percentReported = 0;
  /** How many entries of each schedule have fired at the time `takenAt`. */
  private readonly taken: number[];
  private takenAt = 0;
  /** Where an instant is met again: how many entries of each schedule to pass over. */
  private spent: number[] | undefined;

  constructor(
    private readonly problem: Problem,
    private readonly options: DriverOptions,
    private readonly keepers: Keepers = {},
  ) {
    const step = (this.step = new Step(problem, options));
    this.course = new Course(step, options);
    this.taken = (options.timings ?? []).map((_, i) => options.earlier?.taken[i] ?? 0);
    this.takenAt = options.from;
    this.method = createMethod(step, options);
    this.path = new Interpolant(step.size);
    if (options.dt === undefined) {
      this.sizes = options.sizing && new SizeWatch(step, options.sizing, this.course);
      this.barriers = new Barriers(step);
    }
    if (problem.events.length > 0) {
      this.events = new Events(problem, step, this.path, this.course, this.reconcile);
    }
  }

  /** Runs to the end or to an event that stops it, or throws a `Breakdown`. */
  run(): Outcome {
    const { course, options } = this;
    const { timings = [], earlier } = options;
    this.follow(timings);
    course.headFor(options.to);
    this.reconcile();
    this.events?.start(earlier?.guards, earlier?.direction !== course.direction);
    this.passInstant();
    if (!this.stopped) this.restart();
    return this.advance(options.maxSteps);
  }

  /**
   * Goes on from the end to a later one. Meanwhile the model may have been changed, or the state,
   * which is now `y`. Guards that this has carried across zero fire first.
   */
  runOn(to: number, y: Float64Array, maxSteps: number): Outcome {
    const { step, course } = this;
    const assigned = y.some((value, i) => value !== step.y[i]);
    step.y.set(y);
    course.headFor(to);
    if (assigned || this.spent || this.method.reconcile?.() || this.events?.haveMoved()) {
      this.passInstant();
    } else if (!this.jumped && this.slopeHasJumped()) {
      this.jumped = true;
    }
    return this.advance(maxSteps);
  }

  /** Takes these times from here on. At the present instant, only further entries fire. */
  follow(timings: readonly Timing[]): void {
    this.course.follow(timings);
    this.spent = this.course.timetable?.touches(this.step.t) ? this.takenNow() : undefined;
  }

  /** How many entries of each schedule have fired at the present instant. */
  takenNow(): number[] {
    const isNow = Math.abs(this.step.t - this.takenAt) <= this.course.rounding;
    return this.taken.map((count) => (isNow ? count : 0));
  }

  private advance(maxSteps: number): Outcome {
    const { step, course, path, events } = this;
    const { recorder, history, watch, gauge } = this.keepers;
    const { onProgress } = this.options;
    const { bounds } = this.problem;
    this.lastStep = this.steps + maxSteps;
    while (step.t !== course.to && !this.stopped) {
      if (this.jumped) this.restart();
      this.takeStep();
      const eventful = events !== undefined && events.cutStep();
      recorder?.recordInside(step, path);
      history?.add(path);
      if (bounds && reachesBound(bounds, step)) this.jumped = true;
      step.advance();
      this.steps++;
      if (bounds) clip(bounds, step.y);
      watch?.afterStep(step);
      gauge?.see(step.y);
      if (eventful || (step.t === course.goal && course.jumpsAt(step.t))) {
        this.passInstant(eventful);
        step.proposal = 0;
      } else {
        recorder?.recordStart(step);
      }
      if (onProgress) this.report(onProgress);
    }
    if (!this.stopped) return 'done';
    recorder?.finish(step, course.rounding);
    return 'stopped';
  }

  /** Fires all that is due at the start of the step, and records the state that this leaves. */
  private passInstant(eventful = false): void {
    const { step, course, events } = this;
    if (events) {
      if (events.fire(this.fireTimed)) this.stopped = true;
    } else {
      this.fireTimed();
      this.reconcile();
    }
    this.jumped = true;
    const rounding = eventful || course.timetable?.touches(step.t) ? course.rounding : 0;
    this.keepers.recorder?.recordInstant(step, rounding);
    this.keepers.history?.addInstant(step.t, rounding);
  }

  private readonly fireTimed = (): void => {
    const { step, course, taken, spent } = this;
    this.spent = undefined;
    if (Math.abs(step.t - this.takenAt) > course.rounding) taken.fill(0);
    this.takenAt = step.t;
    for (const [number, index] of course.timetable?.take(step.t) ?? []) {
      if (spent && spent[number]-- > 0) continue;
      taken[number]++;
      const schedule = this.problem.schedules![number];
      schedule.fire(step.t, step.y, index);
      if (schedule.stop) this.stopped = true;
    }
    course.beginLeg();
  };

  private readonly reconcile = (): void => void this.method.reconcile?.();

  /** Takes the slope anew, and says whether that matters to the next step. */
  private slopeHasJumped(): boolean {
    const { step } = this;
    const { size, slope, nextSlope: change, proposal } = step;
    change.set(slope);
    step.evaluate(0, step.y, slope);
    for (let i = 0; i < size; i++) change[i] = (slope[i] - change[i]) * proposal;
    step.measure(change);
    return !(step.norm <= 1);
  }

  /** Starts afresh, because the model or the state may have jumped. */
  private restart(): void {
    const { step, method, course } = this;
    const reads = readsDuring(() => step.evaluate(0, step.y, step.slope));
    if (reads.length > 0 && this.stopAt(this.followInputs().cornersAtStart(reads, course.goal)))
      return this.restart();
    const element = firstNotFinite(step.slope);
    if (element >= 0) {
      const t = Math.min(Math.max(step.t, step.earliest), step.latest);
      throw new Breakdown({ kind: 'derivative not finite', element, t, y: step.y });
    }
    const reach = this.course.goal - step.t;
    if (reach === 0) return;
    this.jumped = false;
    step.restart();
    method.restart();
    if (this.options.dt === undefined) proposeFirstStep(step, method.errorPower, reach);
  }

  private followInputs(): Inputs {
    return (this.inputs ??= seriesReads.inputsFor!(this.step, this.keepers.watch?.aside));
  }

  /** Ends steps on the corners of a new input, and says whether there are any. */
  private stopAt(corners: readonly number[]): boolean {
    if (corners.length === 0 || this.options.dt !== undefined) return false;
    this.course.addStops(corners);
    this.course.beginLeg();
    this.freeSteps += STEPS_PER_CORNER * corners.length;
    return true;
  }

  /** Makes attempts until one is good, and leaves its dense output in `path` if that is needed. */
  private takeStep(): void {
    const { step, course } = this;
    if (this.steps >= this.lastStep + this.freeSteps) {
      this.events?.checkCrowding(this.steps);
      if (!this.sizes?.relent())
        throw new Breakdown({ kind: 'too many steps', element: step.worstElement() });
      this.lastStep += this.steps;
    }
    for (;;) {
      const wanted = step.proposal;
      course.plan();
      if (this.attempt()) {
        // A sliver before the goal says nothing about the steps beyond it.
        if (step.end === course.goal && 10 * Math.abs(step.h) < wanted) step.proposal = wanted;
        // A step that only the default limit asks for is free, and so is the detour that it causes.
        if (course.capped) this.lastStep += 2;
        return;
      }
      this.rejected++;
      if (this.options.dt === undefined && step.proposal >= step.finest) continue;
      if (!this.sizes?.suspend()) throw this.diagnose();
      step.proposal = 100 * step.shortest;
    }
  }

  private attempt(): boolean {
    const { step, method, path } = this;
    const { evaluations } = step;
    const { sum } = seriesReads;
    if (!method.attempt()) {
      const { bounds } = this.problem;
      if (bounds && landOnBounds(bounds, step)) return this.retry(1);
      this.sizes?.afterRejection();
      return false;
    }
    if (seriesReads.sum !== sum && this.options.dt === undefined) {
      const mean = (seriesReads.sum - sum) / (step.evaluations - evaluations);
      const span = this.course.to - this.course.from;
      if (this.stopAt(this.followInputs().cornersAtEnd(mean, span))) return this.retry(1);
    }
    if (this.sizes?.idle === false && !this.sizes.admits()) return this.retry(1);
    if (this.barriers && !this.barriers.admits()) return this.retry(1 / 2);
    if (!this.events && !this.keepers.history && !this.keepers.recorder?.isDueInside(step))
      return true;
    path.start = step.t;
    path.h = step.h;
    if (method.interpolate(path)) return true;
    step.proposal = Math.abs(step.h) / 2;
    return false;
  }

  /** Throws an attempt away behind the method's back. Its start may have been moved a little. */
  private retry(part: number): false {
    const { step } = this;
    step.evaluate(0, step.y, step.slope);
    this.method.restart();
    step.proposal = part * Math.abs(step.h);
    return false;
  }

  /** Repeats the attempt that failed while watching the model, which is too slow to do always. */
  private diagnose(): Breakdown {
    const { step } = this;
    const { rhs } = step;
    const worst = step.worstElement();
    let found: Breakdown | undefined;
    step.rhs = (t, y, out) => {
      rhs(t, y, out);
      if (found) return;
      const overflowed = firstNotFinite(y);
      const element = firstNotFinite(out);
      if (overflowed >= 0) {
        found = new Breakdown({ kind: 'state not finite', element: overflowed });
      } else if (element >= 0) {
        found = new Breakdown({ kind: 'derivative not finite', element, t, y: y.slice() });
      }
    };
    this.attempt();
    step.rhs = rhs;
    return found ?? new Breakdown({ kind: 'step too small', element: worst });
  }

  private report(onProgress: NonNullable<DriverOptions['onProgress']>): void {
    const { from, to } = this.options;
    const fraction = (this.step.t - from) / (to - from);
    const percent = Math.floor(100 * fraction);
    if (percent <= this.percentReported) return;
    this.percentReported = percent;
    onProgress({ t: this.step.t, fraction });
  }
}
