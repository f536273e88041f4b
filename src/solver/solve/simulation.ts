import { show } from '../../errors/show';
import { WiretrixError } from '../../errors/wiretrix-error';
import { Recorder } from '../../numerics/recorder';
import { checkContinuation } from '../checks/continuation';
import { checkGuardsArmed, checkSchedulesKept, checkSchedulesMet } from '../checks/idle-events';
import type { FlatModel } from '../flat-model';
import { Integration } from './integration';
import { type NamedValues, valuesByName } from './named-values';
import { type FiredEvent, Solution } from './solution';
import { planSimulation, type SimulateOptions } from './solve-options';
import type { Surroundings } from './surroundings';

/** After so many frames, a variable that is still lost in `atol` is not just about to outgrow it. */
const SETTLED_FRAMES = 256;

/** A run that goes on call by call, for a page, a game or a co-simulation. See `simulate`. */
export class Simulation {
  readonly #run: Integration;
  /** The state as the fields hold it between calls. */
  readonly #fields: Float64Array;
  #status: Simulation['status'] = 'running';
  #last: NamedValues | undefined;
  #paramsChanged = false;
  #paramsUnchecked = false;
  /** What rounding has taken from the sum of the calls to `advance`. */
  #lostTime = 0;
  #frames = 0;
  #nextCheck = 1;

  /** @internal */
  constructor(run: Integration, options: SimulateOptions) {
    const { model, surroundings, driver } = (this.#run = run);
    this.#fields = driver.step.vector();
    const checkStart = checkContinuation(run, options);
    this.#settle(run.run(this.#failed));
    (checkStart ?? checkSchedulesMet)(run);
    surroundings.checkParams();
    run.events = [];
    const changed = new Set<string>();
    surroundings.onOutsideChange((keys) => {
      this.#paramsChanged = model.schedules.length > 0;
      // A slider sets its key in every frame, and one check of it is enough.
      this.#paramsUnchecked ||= keys.some((key) => !changed.has(key));
      for (const key of keys) changed.add(key);
    });
    surroundings.onEnd.unshift(() => {
      if (this.#status === 'running') this.#status = 'ended';
      this.#last = Object.freeze(valuesByName(model, driver.step.t, driver.step.y));
      model.load(driver.step.y);
    });
  }

  /** The time that it has reached. */
  get t(): number {
    return this.#run.driver.step.t;
  }

  /** `'stopped'` by an event, `'failed'` by an error, or `'ended'` by `end` or by another run. */
  get status(): 'running' | 'stopped' | 'failed' | 'ended' {
    return this.#status;
  }

  /** The variables, discrete numbers and outputs at `t`, as in a solution's `final`. A copy. */
  get values(): Readonly<NamedValues> {
    if (this.#last) return this.#last;
    this.#run.model.readFields(this.#fields);
    return Object.freeze(valuesByName(this.#run.model, this.t, this.#fields));
  }

  /** Goes on by `dt`, and returns the events that fired. */
  advance(dt: number): FiredEvent[] {
    if (!(Number.isFinite(dt) && dt >= 0)) {
      throw invalid(`advance takes a length of time, 0 or more, but got ${show(dt)}.`);
    }
    // Kahan's summation, so that any number of equal frames stays in step with a schedule.
    const { t } = this;
    const length = dt + this.#lostTime;
    const to = Math.max(t + length, t);
    const events = this.advanceTo(to);
    this.#lostTime = length - (to - t);
    return events;
  }

  /** Goes on to exactly the time `t`, and returns the events that fired. */
  advanceTo(t: number): FiredEvent[] {
    if (this.#status === 'stopped') return [];
    const run = this.#run;
    this.#checkCanReach(t);
    run.model.readFields(this.#fields);
    if (this.#paramsChanged) run.reschedule();
    this.#paramsChanged = false;
    this.#lostTime = 0;
    try {
      this.#settle(run.runOn(Math.max(t, this.t), this.#fields, this.#failed));
    } catch (error) {
      this.#status = 'failed';
      run.model.load(run.driver.step.y);
      throw error;
    }
    if (this.#paramsUnchecked) {
      this.#paramsUnchecked = false;
      run.surroundings.checkParams();
    }
    if (++this.#frames === this.#nextCheck && !checkSchedulesKept(run)) this.#nextCheck *= 2;
    const { events, step } = run.driver;
    if (this.status === 'stopped') checkGuardsArmed(run);
    else if (events) run.lists.check(step, events.guards, false);
    if (this.status === 'stopped' || this.#frames % SETTLED_FRAMES === 0) run.looseAtol.finish();
    return run.events.splice(0);
  }

  /** Ends the run, and puts back the parameters that its events have set. */
  end(): void {
    const { surroundings } = this.#run;
    if (surroundings.ended) return;
    if (surroundings.busy)
      throw invalid(
        'A simulation cannot be ended from inside its own model. Give the event { stop: true }.',
      );
    surroundings.end();
    if (this.#status !== 'stopped') checkGuardsArmed(this.#run);
    this.#run.looseAtol.finish();
  }

  #checkCanReach(t: number): void {
    const { surroundings, driver } = this.#run;
    if (surroundings.busy)
      throw invalid('A simulation cannot be advanced from inside its own model.');
    if (this.#status !== 'running') {
      const cause = this.#status === 'ended' ? ', by end() or by another use of its Solver' : '';
      throw invalid(`The simulation has ${this.#status}${cause}. Start a new one with simulate.`);
    }
    if (!(Number.isFinite(t) && t >= this.t - driver.course.rounding)) {
      throw invalid(`advanceTo takes a time of ${this.t} or later, but got ${show(t)}.`);
    }
  }

  #settle(outcome: 'done' | 'stopped'): void {
    if (outcome === 'stopped') this.#status = 'stopped';
    this.#run.model.load(this.#run.driver.step.y);
  }

  readonly #failed = (): Solution => {
    const run = this.#run;
    const { step } = run.driver;
    const recorder = new Recorder(run.model, step.size, new Float64Array(1));
    recorder.finish(step, 0);
    return new Solution({ run, recorder, history: undefined, warnings: [] }, 'failed');
  };
}

function invalid(message: string): WiretrixError {
  return new WiretrixError('INVALID_ARGUMENT', message);
}

/** @internal */
export function startSimulation(
  model: FlatModel,
  options: SimulateOptions | undefined,
  surroundings: Surroundings,
): Simulation {
  const plan = planSimulation(model, options);
  surroundings.checkStarted();
  return new Simulation(new Integration(model, plan, surroundings), options ?? {});
}
