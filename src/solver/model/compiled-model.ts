import { quote, show } from '../../errors/show';
import { didYouMean } from '../../errors/suggest';
import { WiretrixError } from '../../errors/wiretrix-error';
import type { WarningCode } from '../../errors/codes';
import { warn } from '../../errors/warnings';
import type { FlatEvent, FlatModel, FlatSlice, RunWatch } from '../flat-model';
import type { EventMark } from '../decorators/marks';
import { beginEvaluation, endEvaluation, evaluate } from './clock';
import { Evaluator, type Rhs } from './evaluator';
import { generate } from './generate';
import type { Layout, Place } from './layout';
import { checkEventResult } from '../checks/partial-checks';
import type { Participant } from './participant';
import { Run } from './run';
import { createState, Guarded, type Naming } from './state';

/** A guard or an output. */
interface Reading {
  readonly label: string;
  read(t: number): unknown;
}

interface ModelEvent extends FlatEvent {
  readonly participant: Participant;
  readonly mark: EventMark;
}

type Method = (state: object, t: number) => unknown;

/** A layout of partials, made to run. */
export class CompiledModel implements FlatModel {
  readonly variables: readonly Place[];
  readonly initialValues: Float64Array;
  readonly outputs: string[] = [];
  readonly events: ModelEvent[] = [];
  readonly bounds = undefined;
  readonly discretes = [];
  readonly schedules = [];
  readonly state: object;
  readonly run: Run;
  readonly evaluator: Evaluator;
  /** For an outside solver. */
  readonly publicRhs: Rhs;
  readonly rhs: Rhs;
  readonly load: (y: ArrayLike<number>) => void;
  readonly #outputs: Reading[] = [];
  readonly #guards: Reading[] = [];
  readonly #naming: Naming;
  #names: string[] | undefined;

  /** `remedy` ends the error for an unknown variable. */
  constructor(
    readonly layout: Layout,
    retry: Rhs,
    remedy?: (name: string) => string,
  ) {
    if (layout.faults.length > 0) throw layout.faults[0];
    const run = (this.run = new Run(layout.size, retry));
    this.variables = [...layout.places.values()];
    this.initialValues = new Float64Array(layout.size);
    this.#naming = {
      who: () => run.label ?? layout.seats[run.stepping]?.participant.label('step') ?? 'The code',
      hint: (name) => didYouMean(name, layout.places.keys()) + (remedy?.(name) ?? ''),
    };
    this.state = createState(
      this.#naming,
      this.variables.map((place) => place.variable),
    );
    for (const { participant } of layout.seats) this.#enlist(participant);

    const evaluator = (this.evaluator = new Evaluator(layout, this.state, run));
    const generated = generate(evaluator);
    this.load = generated?.load ?? ((y) => evaluator.load(y));
    this.publicRhs =
      generated?.rhs ??
      ((t, y, out) => (run.stale ? retry(t, y, out) : evaluator.rhs(y, out, [t])));
    this.rhs = generated?.unboxedRhs ?? this.publicRhs;
  }

  get names(): readonly string[] {
    return (this.#names ??= this.variables.flatMap(({ name, vector, length }) =>
      vector ? Array.from({ length }, (_, i) => `${name}[${i}]`) : name,
    ));
  }

  get outputSlices(): FlatSlice[] {
    return this.outputs.map((name, start) => ({ name, start, length: 1, vector: false }));
  }

  saveDiscretes: FlatModel['saveDiscretes'] = () => ({});

  restoreDiscretes: FlatModel['restoreDiscretes'] = () => {};

  begin: FlatModel['begin'] = (): RunWatch => ({ afterStep() {}, finish() {} });

  readFields(y: Float64Array): void {
    for (const place of this.variables) this.#readBack(place, y, 'The code');
  }

  warn(code: WarningCode, message: string): void {
    warn(code, message, this.layout.seats[0]?.participant.member.scope.onWarning);
  }

  /** Puts the model at the initial values that its variables have read. */
  restart(): void {
    for (const { variable, start } of this.variables) {
      if (typeof variable.initial === 'number') this.initialValues[start] = variable.initial;
      else this.initialValues.set(variable.initial!, start);
    }
    this.load(this.initialValues);
    this.#shareVectors();
    this.settle();
  }

  /** Records what is in the fields, so that the next `init()` can tell what the user has assigned. */
  settle(): void {
    for (const { variable } of this.variables) variable.settle();
    this.run.settled = true;
    this.run.stepping = -1;
  }

  readonly readOutputs = (t: number, y: Float64Array, out: Float64Array): void =>
    this.#read(this.#outputs, t, y, out);

  readonly readGuards = (t: number, y: Float64Array, out: Float64Array): void =>
    this.#read(this.#guards, t, y, out);

  readonly fire = (event: number, t: number, y: Float64Array): void => {
    const { participant, mark, label } = this.events[event];
    this.load(y);
    const method = (): unknown => (participant.instance[mark.member] as Method)(this.state, t);
    checkEventResult(
      label,
      this.#as(label, () => evaluate(method, false)),
      participant,
    );
    for (const place of this.variables) this.#readBack(place, y, label);
    this.load(y);
  };

  readonly blame = (t: number, y: Float64Array): string | undefined => {
    let found: string | undefined;
    this.evaluator.rhs(y, new Float64Array(y.length), [t], ({ participant }, sums) => {
      const i =
        found === undefined ? (sums as Float64Array).findIndex((sum) => !Number.isFinite(sum)) : -1;
      if (i >= 0)
        found = `${participant.label('step')} returned ${sums[i]} for ${quote(this.names[i])}`;
    });
    return found;
  };

  #enlist(participant: Participant): void {
    const { instance, declaration, prefix } = participant;
    const { state } = this;
    participant.run?.retire();
    participant.run = this.run;
    participant.state = state;
    for (const { member, name, getter } of declaration.outputs) {
      this.outputs.push(prefix + name);
      this.#outputs.push({
        label: participant.label(member),
        read: getter ? () => instance[member] : (t) => (instance[member] as Method)(state, t),
      });
    }
    for (const mark of declaration.events) {
      const { member, direction, stop } = mark;
      const label = participant.label(member);
      const guard: Reading = {
        label: `The guard of ${label}`,
        read: (t) => mark.guard(instance, state, t),
      };
      this.#guards.push(guard);
      const owner = this.layout.seats.findIndex((seat) => seat.participant === participant);
      this.events.push({
        name: prefix + member,
        label,
        owner,
        direction,
        stop,
        atStart: undefined,
        participant,
        mark,
      });
    }
  }

  #shareVectors(): void {
    const { values, rates } = this.evaluator;
    if (!rates) return;
    const [valuesByName, ratesByName] = [values!, rates].map((all) => {
      const byName = new Guarded(this.#naming);
      for (const { name, start, length } of this.variables) {
        Object.defineProperty(byName, name, {
          value: all.subarray(start, start + length),
          enumerable: true,
        });
      }
      return byName;
    });
    for (const { participant } of this.layout.seats) {
      this.#as(participant.label('setVectors'), () =>
        participant.instance.setVectors?.(valuesByName, ratesByName),
      );
    }
  }

  #as(label: string, action: () => unknown): unknown {
    this.run.label = label;
    try {
      return action();
    } finally {
      this.run.label = undefined;
    }
  }

  #read(readings: readonly Reading[], t: number, y: Float64Array, out: Float64Array): void {
    this.load(y);
    const outer = beginEvaluation();
    try {
      for (let i = 0; i < readings.length; i++) {
        this.run.label = readings[i].label;
        const value = readings[i].read(t);
        if (typeof value !== 'number') {
          throw new WiretrixError(
            'INVALID_PARTIAL',
            `${readings[i].label} gave ${show(value)}, but must give a number.`,
          );
        }
        out[i] = value;
      }
    } finally {
      this.run.label = undefined;
      endEvaluation(outer);
    }
  }

  /** Takes what an event has assigned to a variable: to its field, or through `setVectors`. */
  #readBack({ variable, start, length, vector }: Place, y: Float64Array, label: string): void {
    const { values } = this.evaluator;
    const untouched = !vector && values && Object.is(variable.current, y[start]);
    const value = variable.check(
      untouched ? values[start] : variable.current,
      `was left by ${label} with the value`,
    );
    if (typeof value === 'number' ? vector : !vector || value.length !== length) {
      throw new WiretrixError(
        'INVALID_VARIABLE',
        `${label} left ${show(value)} in the variable ${quote(variable.name)}, which holds ${vector ? `a list of ${length}` : 'a number'}.`,
      );
    }
    if (typeof value === 'number') y[start] = value;
    else y.set(value, start);
  }
}
