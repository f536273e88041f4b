import type { WarningCode } from '../../errors/codes';
import { quote } from '../../errors/show';
import { didYouMean } from '../../errors/suggest';
import { warn } from '../../errors/warnings';
import { WiretrixError } from '../../errors/wiretrix-error';
import type { Tolerance } from '../../numerics/problem';
import { HAS_PARSER } from '../../runtime/syntax';
import { attempt } from '../checks/attempt';
import { checkPartial } from '../checks/partial-checks';
import { Study } from '../checks/study';
import { Watch } from '../checks/watch';
import type { DiscreteValues, FlatModel, FlatSlice, Point } from '../flat-model';
import { Actions } from './actions';
import { Evaluator } from './evaluator';
import { Layout, type Slot } from './layout';
import { Readings } from './readings';
import { Run, type Rhs } from './run';
import { createStates, createVectorMaps, type Naming } from './state';
import { scopesOf, type Submodel } from './submodel';

/** Reads the initial values and restarts `model`, or else a new one if that no longer fits. */
export function prepareModel(
  submodels: readonly Submodel[],
  model: CompiledModel | undefined,
  retry: Rhs,
): CompiledModel {
  if (model?.run.stale) model = undefined;
  let ignored: string | undefined;
  for (const submodel of submodels) {
    if (!model) checkPartial(submodel);
    for (const field of submodel.fields) {
      field.readInitial(submodel.run?.settled ?? false);
      ignored ??= field.passedOver(submodel.run);
    }
  }
  if (!model?.layout.fits) {
    model?.run.retire();
    model = new CompiledModel(new Layout(submodels), retry);
  }
  for (const scope of scopesOf(submodels)) scope.warm();
  model.restart();
  model.ignored ??= ignored;
  return model;
}

function columnsOf(slices: readonly FlatSlice[]): string[] {
  return slices.flatMap(({ name, vector, length }) =>
    vector ? Array.from({ length }, (_, i) => `${name}[${i}]`) : name,
  );
}

/** A layout of partials, made to run. */
export class CompiledModel implements FlatModel {
  readonly submodels: readonly Submodel[];
  readonly variables: readonly Slot[];
  readonly initialValues: Float64Array;
  readonly bounds: FlatModel['bounds'];
  readonly rhs: Rhs;
  readonly load: (y: ArrayLike<number>) => void;

  /** The message for an assignment that was passed over, until a run gives it. */
  ignored: string | undefined;
  readonly run: Run;
  readonly evaluator: Evaluator;
  readonly #naming: Naming;
  readonly #algebraic: Slot | undefined;
  // A model that only gives its `rhs` to an outside solver needs none of these.
  #actions: Actions | undefined;
  #guards: Readings | undefined;
  #columns: Readings | undefined;
  #study: Study | undefined;
  #watch: Watch | undefined;
  #names: string[] | undefined;
  #measured: { slices: FlatSlice[]; names: string[] } | undefined;

  /** `remedy` ends the error for an unknown variable. */
  constructor(
    readonly layout: Layout,
    retry: Rhs,
    remedy?: (name: string) => string,
  ) {
    if (layout.faults.length > 0) throw layout.faults[0];
    const run = (this.run = new Run(layout.size, retry));
    this.submodels = layout.submodels;
    this.variables = layout.variables;
    this.initialValues = new Float64Array(layout.size);
    this.#naming = {
      who: () => run.label ?? layout.labelOf(run.stepping) ?? 'The code',
      remedy,
    };
    createStates(this.#naming, this.submodels).forEach((state, i) =>
      this.submodels[i].join(run, state),
    );

    const evaluator = (this.evaluator = new Evaluator(layout, run));
    ({ rhs: this.rhs, load: this.load, limits: this.bounds } = evaluator);
    this.#algebraic = this.variables.find((slot) => slot.algebraic);
  }

  get actions(): Actions {
    return (this.#actions ??= new Actions(this.evaluator));
  }

  get guards(): Readings {
    return (this.#guards ??= Readings.ofGuards(this.evaluator));
  }

  get columns(): Readings {
    return (this.#columns ??= Readings.ofOutputs(this.evaluator));
  }

  get events(): Actions['events'] {
    return this.actions.events;
  }

  get schedules(): Actions['schedules'] {
    return this.actions.schedules;
  }

  get readGuards(): FlatModel['readGuards'] {
    return this.guards.read;
  }

  get readOutputs(): FlatModel['readOutputs'] {
    return this.columns.read;
  }

  get discretes(): FlatModel['discretes'] {
    return this.layout.discretes.map(({ name, type }) => ({ name, column: !!type }));
  }

  get study(): Study {
    return (this.#study ??= new Study(this));
  }

  /** For an outside solver. */
  get publicRhs(): Rhs {
    this.#checkExplicit();
    return this.evaluator.publicRhs;
  }

  get names(): readonly string[] {
    return (this.#names ??= columnsOf(this.variables));
  }

  get outputs(): readonly string[] {
    return (this.#measured ?? this.#measureAtRest()).names;
  }

  get outputSlices(): readonly FlatSlice[] {
    return (this.#measured ?? this.#measureAtRest()).slices;
  }

  /** Puts the model at the initial values that its fields have read. */
  restart(): void {
    for (const { variable, start } of this.variables) {
      if (typeof variable.initial === 'number') this.initialValues[start] = variable.initial;
      else this.initialValues.set(variable.initial!, start);
    }
    for (const discrete of this.layout.discretes) discrete.restore(discrete.initial);
    this.#measured = undefined;
    this.load(this.initialValues);
    this.#shareVectors();
    this.settle();
  }

  /** Records what is in the fields, so that the next `init()` can tell what the user has assigned. */
  settle(): void {
    for (const { fields } of this.submodels) for (const field of fields) field.settle();
    this.#watch?.close();
    this.run.settled = true;
    this.run.stepping = -1;
  }

  /** The derivatives as a new array. Each `step` gets `args` after the time. */
  step(y: ArrayLike<number>, t: number, args: readonly unknown[]): Float64Array {
    this.#checkExplicit();
    this.evaluator.checkLength('y', y);
    const out = new Float64Array(y.length);
    try {
      if (args.length === 0) this.rhs(t, y, out);
      else this.evaluator.evaluatePlainly(y, out, [t, ...args]);
    } finally {
      this.settle();
    }
    return out;
  }

  /** Calls each `step` at the state `y` with `args`, and ignores the results. */
  oneWayStep(y: ArrayLike<number>, args: readonly unknown[]): void {
    this.evaluator.checkLength('y', y);
    this.load(y);
    this.evaluator.stepAll(args);
    this.settle();
  }

  readonly fire = (event: number, t: number, y: Float64Array): void =>
    this.actions.fire(this.events[event], t, y);

  readonly blame = (t: number, y: Float64Array): string | undefined => {
    let found: string | undefined;
    this.evaluator.evaluatePlainly(y, new Float64Array(y.length), [t], ({ submodel }, sums) => {
      const i =
        found === undefined ? (sums as Float64Array).findIndex((sum) => !Number.isFinite(sum)) : -1;
      if (i >= 0)
        found = `${submodel.label('step')} returned ${sums[i]} for ${quote(this.names[i])}`;
    });
    return found;
  };

  saveDiscretes(): DiscreteValues {
    return Object.fromEntries(
      this.layout.discretes.map((each) => [each.name, each.copy(each.current, 'has the value')]),
    );
  }

  restoreDiscretes(values: DiscreteValues): void {
    const byName = new Map(this.layout.discretes.map((each) => [each.name, each]));
    for (const [name, value] of Object.entries(values)) {
      const discrete = byName.get(name);
      if (!discrete) {
        throw new WiretrixError(
          'UNKNOWN_VARIABLE',
          `The model has no discrete field ${quote(name)}.${didYouMean(name, byName.keys())}`,
        );
      }
      discrete.restore(value);
    }
  }

  readFields(y: Float64Array): void {
    this.actions.readBack(y, 'the code between two calls');
  }

  begin(start: Point, tolerance: Tolerance, continued: boolean): Watch {
    const { ignored } = this;
    this.ignored = undefined;
    if (ignored) this.warn('IGNORED_ASSIGNMENT', ignored);
    for (const discrete of this.layout.discretes) discrete.inUse = true;
    this.#watch?.close();
    this.#watch = new Watch(this, start, tolerance, continued, this.#watch);
    this.load(start.y);
    this.#measure(start.t, () => this.evaluator.aside(start.t, start.y));
    return this.#watch;
  }

  setsGuard(schedule: number, event: number): boolean {
    if (!HAS_PARSER) return false;
    const [timed, guarded] = [this.schedules[schedule], this.events[event]];
    if (timed.owner !== guarded.owner) return false;
    const { code } = this.study.effects;
    const { reads } = code.reach([guarded.mark.guard]);
    return code.reach([timed.code]).assignments.some(({ name }) => reads.has(name));
  }

  setsRates(schedule: number): boolean {
    if (!HAS_PARSER) return false;
    const { code, evaluation } = this.study.effects;
    const { assignments } = code.reach([this.schedules[schedule].code]);
    return assignments.some(({ name }) => evaluation.reads.has(name));
  }

  warn(code: WarningCode, message: string): void {
    warn(code, message, this.submodels[0]?.component.scope.onWarning);
  }

  /** Outside a run, the fields may hold what the user has assigned since, and that must stay. */
  #measureAtRest(): { slices: FlatSlice[]; names: string[] } {
    return this.#measure(0, () => this.evaluator.stepAll([0]));
  }

  /** Only its value shows that an output is a vector. One that fails here fails again in its run. */
  #measure(t: number, evaluate: () => void): { slices: FlatSlice[]; names: string[] } {
    const { columns } = this;
    if (!this.#study && columns.code.length > 0) this.#study = new Study(this);
    if (columns.needEvaluation) attempt(evaluate);
    columns.measure(t);
    const { slices } = columns;
    return (this.#measured = { slices, names: columnsOf(slices) });
  }

  /** An outside solver would take a residual for a rate. */
  #checkExplicit(): void {
    if (!this.#algebraic) return;
    throw new WiretrixError(
      'INVALID_ARGUMENT',
      `rhs, step and tstep give rates, and the algebraic variable ${quote(this.#algebraic.name)} has none. Use solve, simulate or steadyState, with the method 'auto', 'radau' or 'bdf'.`,
    );
  }

  #shareVectors(): void {
    const { values, rates } = this.evaluator;
    if (!rates) return;
    const [valueMaps, rateMaps] = [values!, rates].map((all) =>
      createVectorMaps(this.#naming, this.submodels, (_, i) =>
        this.layout.blocks[i].own.map(({ name, start, length }) => ({
          name,
          vector: all.subarray(start, start + length),
        })),
      ),
    );
    try {
      this.submodels.forEach((submodel, i) => {
        this.run.label = submodel.label('setVectors');
        submodel.instance.setVectors?.(valueMaps[i], rateMaps[i]);
      });
    } finally {
      this.run.label = undefined;
    }
  }
}
