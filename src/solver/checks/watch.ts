// Looks for slips in the partials during a run, at a few of its points.
import type { WarningCode } from '../../errors/codes';
import { warningsAreMuted } from '../../errors/warnings';
import type { Tolerance } from '../../numerics/problem';
import { HAS_PARSER } from '../../runtime/syntax';
import type { Point, RunWatch } from '../flat-model';
import { copyData, sameData } from '../model/fields/data';
import type { Readings } from '../model/readings';
import { attempt } from './attempt';
import { Probe, type Probed } from './probe';
import { changedVariable, noRate, seenAssignment, unrepeatable } from './step-slips';
import type { Studied, Study } from './study';

interface Watched extends Probed, Studied {
  readonly study: Study;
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
  readonly #study: Study;
  readonly #quiet = warningsAreMuted();
  readonly #given = new Set<WarningCode>();
  readonly #evaluatedBefore: number;
  /** At the start, for a model that may remember. */
  #firstRates: Float64Array | undefined;
  #last: Point;
  #carriedOver: string | undefined;
  #steps = 0;
  #nextLook = 1;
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
    this.#model = model;
    const { carried, assignments } = (this.#study = model.study);
    this.#evaluatedBefore = model.evaluator.asides;
    this.#last = this.#start = { t: start.t, y: start.y.slice() };
    this.#probe = new Probe(model, this.#start, tolerance);
    if (carried) {
      const drawn = carried.generators?.find(model.actions.fired);
      model.actions.fired.clear();
      const afresh = !continued && !(earlier && earlier.#leadsTo(start)) && !this.#quiet;
      if (afresh) this.#carriedOver = drawn;
      carried.fields.open(afresh);
      carried.privates?.open(this.#probe, this.#start, afresh);
    }
    if (!this.#quiet || !earlier) this.#probeStart();
    for (const message of assignments) this.#warn('STEP_ASSIGNS', message);
  }

  get evaluations(): number {
    return this.#model.evaluator.asides - this.#evaluatedBefore;
  }

  readonly aside = (evaluate: () => void): void =>
    void this.#study.effects.preserving(() => attempt(evaluate));

  afterStep(point: Point): void {
    this.#last = point;
    if (++this.#steps === this.#nextLook) this.#look(point);
  }

  #look(point: Point): void {
    this.#nextLook = PROBED_STEPS.find((steps) => steps > this.#steps) ?? 0;
    if (this.#steps > 1) {
      if (this.#study.doubtful) this.probeAt(point);
    } else if (this.#study.carried) {
      const { fired } = this.#model.actions;
      this.#study.carried.fields.clearReset(fired);
      this.#carriedOver ??= this.#study.carried.privates?.find(fired);
    }
    this.#checkCarried(point);
  }

  finish(point: Point, failed = false): void {
    const { variables } = this.#model.layout;
    if (failed && this.#steps === 0 && variables.some(({ algebraic }) => algebraic)) {
      // A start is often in balance, where a sum that is never cleared gains nothing.
      const y = this.#start.y.map((value, i) => value + (Math.abs(value) || 1) / (100 + i));
      this.probeAt({ t: point.t, y });
      this.#probe.rates(point);
    }
    if (!this.#finished && this.#steps > 0) {
      this.#finished = true;
      this.#study.carried?.privates?.close(this.#probe);
      const rates = this.probeAt(point);
      this.#checkCarried(point);
      if (rates) this.#checkRates(point, rates);
    }
    this.#finishes++;
    const message = this.#carriedOver;
    this.#carriedOver = undefined;
    // A field that a step reads before it is set is carried over too, but has another remedy.
    if (message !== undefined && !this.#given.has('UNREPEATABLE_RATES'))
      this.#warn('FIELD_CARRIED_OVER', message);
  }

  /** Records what the run has left in plain fields, before the user can assign to them. */
  close(): void {
    const { carried, effects } = this.#study;
    if (this.#closed || !carried) return;
    this.#closed = true;
    this.#last = { t: this.#last.t, y: this.#last.y.slice() };
    if (this.#finishes <= 1) return carried.fields.close(() => true);
    if (!HAS_PARSER) return carried.fields.close(() => false);
    // Between the frames of a live run, the user may have assigned to fields too.
    const events = effects.code.reach(Array.from(this.#model.actions.fired, ({ code }) => code));
    const changed = effects.changedBy(events);
    carried.fields.close((key) => changed.has(key));
  }

  /** Evaluates at `point` before and after doing so at the start, and returns the rates there. */
  probeAt(point: Point): Float64Array | undefined {
    if (this.#quiet) return undefined;
    const { evaluator, layout, submodels, actions } = this.#model;
    const { effects, doubtful } = this.#study;
    const probe = this.#probe;
    const discretes = layout.discretes.map(({ current }) => copyData(current));
    // A model that remembers must go on as if it had not been probed.
    const [first, atStart, ...later] = effects.preserving(() => [
      probe.rates(point),
      probe.rates(this.#start),
      probe.rates(point),
      ...(doubtful ? [probe.rates(point)] : []),
    ]);
    if (!first) return undefined;

    const assigned =
      changedVariable(evaluator, point.y) ??
      layout.discretes.find(({ current }, i) => !sameData(current, discretes[i]));
    if (assigned && !this.#given.has('STEP_ASSIGNS'))
      this.#warn('STEP_ASSIGNS', seenAssignment(evaluator, point, assigned));
    // Only an event, or the user between frames, may change what the start gives.
    const undisturbed = actions.fired.size === 0 && this.#finishes === 0;
    const element = Math.max(
      ...later.map((rates) => probe.difference(first, rates ?? first, point)),
      undisturbed && atStart ? probe.difference(this.#firstRates ?? atStart, atStart, point) : -1,
    );
    if (element >= 0 && !this.#given.has('UNREPEATABLE_RATES')) {
      const slot = layout.variables.findLast(({ start }) => start <= element)!;
      this.#warn('UNREPEATABLE_RATES', unrepeatable(slot, submodels, effects));
    }
    return first;
  }

  #probeStart(): void {
    const { effects } = this.#study;
    const unsure = this.#study.unsure.filter((readings) => !readings.needEvaluation);
    const atStart = (): Float64Array | undefined => this.#probe.rates(this.#start);
    effects.preserving(
      () => (unsure.length > 0 ? this.#findReaders(unsure) : effects.remembers && atStart()),
      () => effects.remembers && (this.#firstRates = atStart()),
    );
  }

  /** Finds by trial the guards and outputs that read what an evaluation sets, where the source hides that. */
  #findReaders(unsure: readonly Readings[]): void {
    const { actions } = this.#model;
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
    if (this.#study.carried?.fields.suspected)
      this.#carriedOver ??= this.#study.carried.fields.find(this.#probe, point);
  }

  #checkRates({ y }: Point, rates: Float64Array): void {
    for (const [submodel, slots] of this.#study.withoutRates) {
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
