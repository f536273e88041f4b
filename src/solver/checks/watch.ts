// Looks for slips in the partials during a run, at a few of its points.
import type { WarningCode } from '../../errors/codes';
import { warningsAreMuted } from '../../errors/warnings';
import type { Tolerance } from '../../numerics/problem';
import type { Point, RunWatch } from '../flat-model';
import type { Actions } from '../model/actions';
import { sameData } from '../model/fields/data';
import type { Layout } from '../model/layout';
import type { Readings } from '../model/readings';
import type { Effects } from '../model/source/effects';
import type { Submodel } from '../model/submodel';
import { CarriedFields, carriedOver } from './carried-fields';
import { CarriedPrivates } from './carried-privates';
import { Probe, type Probed } from './probe';
import {
  changedVariable,
  noRate,
  seenAssignment,
  unrepeatable,
  withoutRates,
  writtenAssignments,
} from './step-slips';

interface Watched extends Probed {
  readonly layout: Layout;
  readonly submodels: readonly Submodel[];
  readonly effects: Effects;
  readonly actions: Actions;
  readonly columns: Readings;
  warn(code: WarningCode, message: string): void;
}

/**
 * Every run is probed at its end. Where the source leaves a doubt, it is also probed after these
 * steps: a slip makes the steps short where it acts, so they tend to fall there.
 */
const PROBED_STEPS = [4, 32, 256];

export class Watch implements RunWatch {
  readonly #model: Watched;
  readonly #start: Point;
  readonly #probe: Probe;
  /** Absent where no code of the model can change a plain field. */
  readonly #carried: { fields: CarriedFields; privates: CarriedPrivates } | undefined;
  readonly #doubtful: boolean;
  readonly #quiet = warningsAreMuted();
  readonly #given = new Set<WarningCode>();
  readonly #evaluatedBefore: number;
  #last: Point;
  #carriedLabel: string | undefined;
  #steps = 0;
  #finishes = 0;
  #finished = false;
  #closed = false;

  constructor(
    model: Watched,
    start: Point,
    tolerance: Tolerance,
    continued: boolean,
    earlier?: Watch,
  ) {
    const { effects, actions, guards, evaluator, submodels } = (this.#model = model);
    this.#evaluatedBefore = evaluator.asides;
    this.#last = this.#start = { t: start.t, y: start.y.slice() };
    this.#probe = new Probe(model, this.#start, tolerance);
    this.#doubtful = effects.evaluation.opaque || effects.feeds(effects.evaluation);
    actions.fired.clear();
    if (this.#doubtful || actions.all.length > 0) {
      this.#carried = (earlier && earlier.#carried) ?? {
        fields: new CarriedFields(effects),
        privates: new CarriedPrivates(effects, actions.all, guards.code),
      };
      const afresh = !continued && !(earlier && earlier.#leadsTo(start)) && !this.#quiet;
      this.#carried.fields.open(afresh);
      this.#carried.privates.open(this.#probe, this.#start, afresh);
    }
    this.#findReaders();
    if (this.#quiet) return;
    for (const message of writtenAssignments(submodels)) this.#warn('STEP_ASSIGNS', message);
  }

  get evaluations(): number {
    return this.#model.evaluator.asides - this.#evaluatedBefore;
  }

  afterStep(point: Point): void {
    this.#last = point;
    if (++this.#steps > PROBED_STEPS[PROBED_STEPS.length - 1]) return;
    if (this.#steps === 1 && this.#carried) {
      const { fired } = this.#model.actions;
      this.#carried.fields.clearReset(fired);
      this.#carriedLabel = this.#carried.privates.find(fired);
      this.#checkCarried(point);
    } else if (PROBED_STEPS.includes(this.#steps)) {
      if (this.#doubtful) this.probeAt(point);
      this.#checkCarried(point);
    }
  }

  finish(point: Point): void {
    this.#finishes++;
    if (!this.#finished && this.#steps > 0) {
      this.#finished = true;
      this.#carried?.privates.close(this.#probe);
      const rates = this.probeAt(point);
      this.#checkCarried(point);
      if (rates) this.#checkRates(point, rates);
    }
    const label = this.#carriedLabel;
    this.#carriedLabel = undefined;
    // A field that a step reads before it is set is carried over too, but has another remedy.
    if (label !== undefined && !this.#given.has('UNREPEATABLE_RATES'))
      this.#warn('FIELD_CARRIED_OVER', carriedOver(label));
  }

  /** Records what the run has left in plain fields, before the user can assign to them. */
  close(): void {
    if (this.#closed) return;
    this.#closed = true;
    this.#last = { t: this.#last.t, y: this.#last.y.slice() };
    if (this.#finishes <= 1) return this.#carried?.fields.close(() => true);
    // Between the frames of a live run, the user may have assigned to fields too.
    const { effects, actions } = this.#model;
    const events = effects.code.reach(Array.from(actions.fired, ({ code }) => code));
    this.#carried?.fields.close(
      (key) => events.touches.has(key) || events.assignments.some(({ name }) => name === key),
    );
  }

  /** Evaluates twice at `point` after doing so at the start, and returns the rates there. */
  probeAt(point: Point): Float64Array | undefined {
    if (this.#quiet) return undefined;
    const { evaluator, layout, submodels, effects } = this.#model;
    const probe = this.#probe;
    const discretes = layout.discretes.map(({ current }) => current);
    if (this.#steps > 0) probe.rates(this.#start);
    const [first, second] = [probe.rates(point), probe.rates(point)];
    if (!first || !second) return undefined;

    const assigned =
      changedVariable(evaluator, point.y) ??
      layout.discretes.find(({ current }, i) => !Object.is(current, discretes[i]));
    if (assigned && !this.#given.has('STEP_ASSIGNS'))
      this.#warn('STEP_ASSIGNS', seenAssignment(evaluator, point, assigned));
    const element = probe.difference(first, second, point);
    if (element >= 0 && !this.#given.has('UNREPEATABLE_RATES')) {
      const slot = [...layout.slots.values()].findLast(({ start }) => start <= element)!;
      this.#warn('UNREPEATABLE_RATES', unrepeatable(slot, submodels, effects));
    }
    return second;
  }

  /** Finds by trial the guards and outputs that read what an evaluation sets, where the source hides that. */
  #findReaders(): void {
    const { guards, columns, actions, effects } = this.#model;
    const hidden = this.#doubtful || effects.evaluation.touches.size > 0;
    const unsure = [guards, columns].filter(
      ({ needEvaluation, code }) =>
        !needEvaluation &&
        code.length > 0 &&
        (hidden || (effects.sets.size > 0 && effects.code.reach(code).opaque)),
    );
    if (unsure.length === 0) return;
    const atStart = (): unknown[][] => unsure.map((readings) => readings.sample(this.#start));
    let point = this.#start;
    let rates = this.#probe.rates(point);
    const right = atStart();
    // The first nudge may move only a velocity, and the second then its position.
    for (let i = 0; i < 2 && rates; i++)
      rates = this.#probe.rates((point = this.#probe.nudged(point, rates)));
    atStart().forEach((values, i) => {
      if (!sameData(values, right[i])) unsure[i].needEvaluation = actions.needEvaluation = true;
    });
  }

  /** Whether a run from this point goes on where this one has ended. */
  #leadsTo({ t, y }: Point): boolean {
    const last = this.#last;
    const atEnd = Math.abs(t - last.t) < 1e-9 * Math.abs(last.t - this.#start.t);
    return atEnd || (sameData(y, last.y) && !sameData(y, this.#start.y));
  }

  #checkCarried(point: Point): void {
    if (this.#carried?.fields.suspected)
      this.#carriedLabel ??= this.#carried.fields.find(this.#probe, point);
  }

  #checkRates({ y }: Point, rates: Float64Array): void {
    const { layout, effects } = this.#model;
    for (const [submodel, slots] of withoutRates(layout, effects)) {
      // Another partial may have written its rate through `setVectors`.
      const idle = slots.find(({ start, length }) =>
        y
          .subarray(start, start + length)
          .every((value, i) => value === this.#start.y[start + i] && rates[start + i] === 0),
      );
      if (idle) this.#warn('NO_RATE', noRate(submodel, idle));
    }
  }

  #warn(code: WarningCode, message: string): void {
    this.#given.add(code);
    this.#model.warn(code, message);
  }
}
