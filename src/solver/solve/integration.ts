import { quote } from '../../errors/show';
import { Breakdown } from '../../numerics/breakdown';
import { Driver, type Keepers, type Outcome } from '../../numerics/driver';
import type { Timing } from '../../numerics/events/timings';
import { LooseAtol } from '../checks/loose-atol';
import { checkSlip, checkWrap } from '../checks/slipped-guards';
import { StalledLists } from '../checks/stalled-lists';
import type { DiscreteValues, FlatAction, FlatModel, RunWatch } from '../flat-model';
import type { Ending, Initials } from './ending';
import { explainBreakdown } from './explain-breakdown';
import { problemOf } from './flat-problem';
import type { FiredEvent, Solution } from './solution';
import { SolveError } from './solve-error';
import type { RunPlan } from './solve-options';
import type { Surroundings } from './surroundings';

/** One run of a model, as `solve` and `simulate` share it: from its start to its ending. */
export class Integration {
  readonly driver: Driver;
  readonly watch: RunWatch;
  readonly lists: StalledLists;
  readonly looseAtol: LooseAtol;
  /** The times of each schedule, as they were last read. */
  timings: Timing[];
  /** The events that have fired. A live run takes them away. */
  events: FiredEvent[] = [];
  readonly initials: Initials;
  #maxSteps: number;
  /** The guards that have fired since the last timed event. */
  readonly #answered = new Set<number>();

  /** @param keep Makes what records the run, once the model's columns are known. */
  constructor(
    readonly model: FlatModel,
    readonly plan: RunPlan,
    readonly surroundings: Surroundings,
    keep?: () => Keepers,
  ) {
    const { from, to, earlier, initialValues, discretes } = plan;
    if (earlier || model.events.length + model.schedules.length > 0) {
      surroundings.keepJournals(earlier?.params);
    }
    const source = model.initialValues;
    this.initials = { source, y: source.slice(), discretes: discretesOf(model) };
    if (discretes) model.restoreDiscretes(discretes);
    if (initialValues !== model.initialValues) model.load(initialValues);
    this.timings = model.schedules.map((schedule) => schedule.readTiming());
    this.#maxSteps = plan.mostSteps(from, to, this.timings);
    this.watch = model.begin({ t: from, y: initialValues }, plan.tolerance, earlier !== undefined);
    this.lists = new StalledLists(model);
    this.looseAtol = new LooseAtol(model, plan.tolerance, initialValues);

    const problem = Object.assign(problemOf(model, initialValues), {
      fire: (event: number, t: number, y: Float64Array): void => {
        this.lists.fire(event, t, y);
        this.#answered.add(event);
        this.#note(model.events[event], t);
      },
      slipped: (event: number): void => {
        if (!this.#answered.has(event)) checkSlip(model, event, this.driver);
      },
      wrapped: (event: number): void => checkWrap(model, event, this.driver),
      queues: this.lists.queues,
      schedules: model.schedules.map((schedule) => ({
        stop: schedule.stop,
        fire: (t: number, y: Float64Array, index: number): void => {
          schedule.fire(t, y, index);
          if (this.#answered.size > 0) this.#answered.clear();
          this.#note(schedule, t);
        },
      })),
    });
    const { method, stops, maxStep, longestPart, dt, bandwidth, onProgress } = plan;
    const { rtol, atol, sizing } = plan.tolerance;
    // prettier-ignore
    const options = {
      from, to, method, stops, maxStep, longestPart, dt, bandwidth, onProgress, rtol, atol, sizing,
      origin: earlier?.origin,
      maxSteps: this.#maxSteps,
      timings: this.timings,
      algebra: problem.algebra,
      earlier: earlier && {
        direction: earlier.direction,
        taken: model.schedules.map(({ name }, i) =>
          earlier.taken[i]?.name === name ? earlier.taken[i].count : 0,
        ),
        guards: model.events.map(({ name }, i) =>
          earlier.guards[i]?.name === name ? earlier.guards[i].guard : undefined,
        ),
      },
    };
    const { recorder, history } = keep?.() ?? {};
    this.driver = new Driver(problem, options, {
      recorder,
      history,
      watch: this.watch,
      gauge: sizing || dt ? undefined : this.looseAtol,
    });
  }

  /** Runs from the start to the planned end. `failed` gives the solution for a `SolveError`. */
  run(failed: () => Solution): Outcome {
    return this.#explaining(() => this.driver.run(), failed);
  }

  /** Goes on to a later end, from the state `y`. */
  runOn(to: number, y: Float64Array, failed: () => Solution): Outcome {
    const { driver } = this;
    this.#maxSteps = this.plan.mostSteps(driver.step.t, to, this.timings);
    return this.#explaining(() => driver.runOn(to, y, this.#maxSteps), failed);
  }

  /** Reads the schedules again. */
  reschedule(): void {
    this.timings = this.model.schedules.map((schedule) => schedule.readTiming());
    this.driver.follow(this.timings);
  }

  ending(): Ending {
    const { model, events, initials } = this;
    const { step, course } = this.driver;
    const { from, origin, direction, rounding } = course;
    let first = events.length;
    while (first > 0 && Math.abs(events[first - 1].t - step.t) <= rounding) first--;
    // prettier-ignore
    return {
      from, origin, direction, initials,
      t: step.t,
      y: step.y,
      variables: model.variables.map(({ name, start, length, vector, unit, atol }) => ({
        name, start, length, vector, unit, atol,
      })),
      discretes: discretesOf(model),
      taken: this.driver.takenNow().map((count, i) => ({ name: model.schedules[i].name, count })),
      params: this.surroundings.changes(),
      guards: this.driver.events?.guards.map((guard, i) => ({ name: model.events[i].name, guard })) ?? [],
      lastEvents: events.slice(first).map(({ name }) => name),
    };
  }

  #warnIfRelented(): void {
    const { sizes } = this.driver;
    if (sizes?.relented === undefined) return;
    const name = quote(this.model.names[sizes.relented]);
    sizes.relented = undefined;
    this.model.warn(
      'LOOSE_ATOL',
      `Following ${name} at its small size took all of "maxSteps", so the run went on with an "atol" that ignores sizes, and small values may have no right digit. Give it an "atol" of its own, or raise "maxSteps".`,
    );
  }

  #note({ name }: FlatAction, t: number): void {
    this.events.push({ name, t });
  }

  #explaining(action: () => Outcome, failed: () => Solution): Outcome {
    const { model, surroundings, driver } = this;
    try {
      const outcome = surroundings.during(action);
      this.watch.finish(driver.step);
      this.#warnIfRelented();
      return outcome;
    } catch (error) {
      if (!(error instanceof Breakdown)) throw error;
      const { method, dt } = this.plan;
      const limits = { method, dt, to: driver.course.to, maxSteps: this.#maxSteps };
      const [code, message] = explainBreakdown(error.reason, model, limits, driver.step);
      const doubts = code === 'NOT_FINITE' ? surroundings.doubts() : [];
      try {
        surroundings.checkParams();
        this.looseAtol.finish(true);
        this.watch.finish(driver.step, true);
      } catch {
        // A strict handler of warnings must not hide the failure.
      }
      throw new SolveError(code, [message, ...doubts].join(' '), driver.step.t, failed());
    }
  }
}

function discretesOf(model: FlatModel): DiscreteValues {
  return model.discretes.length > 0 ? model.saveDiscretes() : {};
}
