// The methods that a run calls: where a guard crosses zero, or at known times.
import { quote, show } from '../../errors/show';
import { warn } from '../../errors/warnings';
import { WiretrixError } from '../../errors/wiretrix-error';
import { fieldsRead } from '../checks/guard-fields';
import { checkIgnoredResult } from '../checks/partial-checks';
import type { ActionMark, EventMark, ScheduleMark } from '../decorators/marks';
import type { FlatAction, FlatEvent, FlatSchedule } from '../flat-model';
import { beginEvaluation, endEvaluation } from './clock';
import type { Evaluator } from './evaluator';
import type { Slot } from './layout';
import type { Submodel } from './submodel';

export interface Action<Mark extends ActionMark = ActionMark> extends FlatAction {
  readonly submodel: Submodel;
  readonly mark: Mark;
  /** The user's method. */
  readonly code: object;
}

/** An assignment beyond a bound by this part of the value is down to the tolerance. */
const NEAR_BOUND = 1e-6;

export class Actions {
  readonly events: (Action<EventMark> & FlatEvent)[] = [];
  readonly schedules: (Action<ScheduleMark> & FlatSchedule)[] = [];
  /** Those that have run since it was last cleared. */
  readonly fired = new Set<Action>();
  /** Whether they read fields that an evaluation sets, and so need one at their own state. */
  needEvaluation = false;

  constructor(private readonly evaluator: Evaluator) {
    evaluator.layout.blocks.forEach(({ submodel }, owner) => {
      for (const mark of submodel.declaration.actions) {
        const { member, stop } = mark;
        const label = submodel.label(member);
        const code = submodel.instance[member] as object;
        const action = { name: submodel.prefix + member, label, owner, stop, submodel, code };
        if (mark.kind === 'when') {
          const { direction, atStart } = mark;
          const takesTime = mark.guard.length > 2;
          const readFields: FlatEvent['readFields'] = (t) => fieldsRead(submodel, mark, t);
          this.events.push({ ...action, mark, direction, atStart, takesTime, readFields });
          continue;
        }
        const schedule: Actions['schedules'][number] = {
          ...action,
          mark,
          readTiming: () =>
            mark.timing(
              `@${mark.kind} on ${label}`,
              mark.sources.map((source) =>
                typeof source === 'function'
                  ? (source as (self: object) => unknown)(submodel.instance)
                  : source,
              ),
            ),
          fire: (t, y, index) => this.fire(schedule, t, y, index),
        };
        this.schedules.push(schedule);
      }
    });
  }

  get all(): Action[] {
    return [...this.events, ...this.schedules];
  }

  /** The user's functions that they run. */
  get code(): object[] {
    return this.all.map(({ code }) => code);
  }

  /** Runs one method at the state `y`, and writes what it assigned to variables back into `y`. */
  fire(action: Action, t: number, y: Float64Array, index?: number): void {
    const { evaluator } = this;
    if (evaluator.limits) y.set(evaluator.limits.clip(y));
    if (this.needEvaluation) evaluator.aside(t, y);
    evaluator.load(y);
    this.call(action, t, index);
    this.readBack(y, action.label);
    evaluator.load(y);
  }

  /** Runs one method on the fields as they are. */
  call(action: Action, t: number, index?: number): void {
    const { submodel, mark, label } = action;
    const { run, layout } = this.evaluator;
    const method = submodel.instance[mark.member] as (...args: unknown[]) => unknown;
    const { instance, state } = submodel;
    this.fired.add(action);
    for (const discrete of layout.discretes) discrete.inUse = true;
    const outer = beginEvaluation(false);
    run.label = label;
    try {
      const result =
        index === undefined
          ? method.call(instance, state, t)
          : method.call(instance, state, t, index);
      checkIgnoredResult(label, result, submodel, 'an event');
    } finally {
      run.label = undefined;
      endEvaluation(outer);
    }
    for (const discrete of layout.discretes) {
      if (!discrete.suits(discrete.current))
        discrete.checkType(discrete.current, `was left by ${label} with the value`);
    }
  }

  /** Takes into `y`, which was last loaded, what `who` has assigned to variables since. */
  readBack(y: Float64Array, who: string): void {
    const { layout, limits } = this.evaluator;
    const before = limits && y.slice();
    for (const slot of layout.variables) this.#readSlot(slot, y, who);
    if (!limits) return;
    const clipped = limits.clip(y);
    const beyond = clipped.findIndex(
      (bound, i) =>
        Math.abs(y[i] - bound) > NEAR_BOUND * Math.max(Math.abs(bound), Math.abs(before![i])),
    );
    y.set(clipped);
    if (beyond >= 0) this.#warnOfBound(beyond, who);
  }

  #warnOfBound(element: number, who: string): void {
    const { layout } = this.evaluator;
    const { name } = layout.variables.findLast(({ start }) => start <= element)!;
    warn(
      'OUT_OF_BOUNDS',
      `${quote(name)} was left outside its bounds by ${who}, and has been put on the bound. Whatever was moved along with it no longer adds up. Limit the amount there, with Math.min or Math.max.`,
      layout.blocks[0].submodel.component.scope.onWarning,
    );
  }

  /** A variable is assigned in its field, or through `setVectors`. */
  #readSlot({ variable, start, length, vector }: Slot, y: Float64Array, who: string): void {
    const { values } = this.evaluator;
    let found = variable.current;
    if (!vector && values && Object.is(found, y[start])) found = values[start];
    if (!vector && Number.isFinite(found)) return void (y[start] = found as number);
    const value = variable.check(found, `was left by ${who} with the value`);
    if (typeof value === 'number' || !vector || value.length !== length) {
      throw new WiretrixError(
        'INVALID_VARIABLE',
        `${who} left ${show(value)} in the variable ${quote(variable.name)}, which holds ${vector ? `a list of ${length}` : 'a number'}.`,
      );
    }
    y.set(value, start);
  }
}
