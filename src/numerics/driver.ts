import { Breakdown } from './breakdown';
import { Course, type CourseOptions } from './course';
import { Events, type Firing } from './events/events';
import { proposeFirstStep } from './first-step';
import type { History } from './history';
import { Interpolant } from './interpolant';
import { createMethod, type MethodOptions } from './methods/create-method';
import type { Method } from './methods/method';
import { firstNotFinite, type Problem, type Tolerance } from './problem';
import type { Recorder } from './recorder';
import { Step } from './step';

export interface DriverOptions extends CourseOptions, MethodOptions, Tolerance {
  /** Called after each further hundredth of the run. */
  readonly onProgress?: (progress: { t: number; fraction: number }) => void;
}

/** Joins a method, the stops, the events and the recording into one run. */
export class Driver {
  readonly step: Step;
  readonly firings: Firing[] = [];
  steps = 0;
  rejected = 0;
  private readonly course: Course;
  private readonly method: Method;
  private readonly path: Interpolant;
  private readonly events: Events | undefined;
  private percentReported = 0;

  constructor(
    problem: Problem,
    private readonly options: DriverOptions,
    private readonly recorder?: Recorder,
    private readonly history?: History,
  ) {
    this.step = new Step(problem, options);
    this.course = new Course(this.step, options);
    this.method = createMethod(this.step, options);
    this.path = new Interpolant(this.step.size);
    if (problem.events.length > 0) {
      this.events = new Events(problem, this.step, this.path, options, this.firings);
    }
  }

  /** Runs to the end or to an event that stops it, or throws a `Breakdown`. */
  run(): 'done' | 'stopped' {
    const { step, course, path, events, recorder, history } = this;
    const { to, onProgress } = this.options;
    recorder?.recordStart(step);
    this.restart();
    events?.start();
    while (step.t !== to) {
      this.takeStep();
      const eventful = events !== undefined && events.cutStep();
      recorder?.recordInside(step, path);
      history?.add(path);
      step.advance();
      this.steps++;
      const stopped = eventful && events.fire();
      recorder?.recordStart(step);
      if (onProgress) this.report(onProgress);
      if (stopped) {
        recorder?.finish(step);
        return 'stopped';
      }
      if (step.t === to) break;
      const atStop = step.t === course.goal;
      if (atStop) course.beginLeg();
      if (atStop || eventful) this.restart();
    }
    return 'done';
  }

  /** Starts afresh, because the model or the state may have jumped. */
  private restart(): void {
    const { step, method } = this;
    step.evaluate(0, step.y, step.slope);
    const element = firstNotFinite(step.slope);
    if (element >= 0) {
      const t = Math.min(Math.max(step.t, step.earliest), step.latest);
      throw new Breakdown({ kind: 'derivative not finite', element, t, y: step.y });
    }
    method.restart();
    const reach = this.course.goal - step.t;
    if (this.options.dt === undefined && reach !== 0) {
      proposeFirstStep(step, method.errorPower, reach);
    }
  }

  /** Makes attempts until one is good, and leaves its dense output in `path` if that is needed. */
  private takeStep(): void {
    const { step } = this;
    if (this.steps >= this.options.maxSteps) {
      this.events?.checkCrowding(this.steps);
      throw new Breakdown({ kind: 'too many steps', element: step.worstElement() });
    }
    for (;;) {
      this.course.plan();
      if (this.attempt()) return;
      this.rejected++;
      if (this.options.dt !== undefined || !(step.proposal >= step.shortest)) throw this.diagnose();
    }
  }

  private attempt(): boolean {
    const { step, method, path } = this;
    if (!method.attempt()) return false;
    if (!this.events && !this.history && !this.recorder?.isDueInside(step)) return true;
    path.start = step.t;
    path.h = step.h;
    if (method.interpolate(path)) return true;
    step.proposal = Math.abs(step.h) / 2;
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
