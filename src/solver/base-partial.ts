import { checkOptions } from '../errors/check-options';
import { WiretrixError } from '../errors/wiretrix-error';
import { classMarks } from '../injection/decorators/marks';
import { Wired } from '../injection/resolve/wrapper';
import { declareNoDotkey } from '../params/view/class-dotkeys';
import { checkedOptions, isName, refuseOption } from './decorators/mark-options';
import type { VariableOptions } from './decorators/variable';
import { submodelOf } from './model/submodel';
import type { State } from './model/state';
import { PARTIAL } from './solver';

/**
 * A partial without decorators. `Variables` is the type of `this.state`.
 *
 * @example
 * class Decay extends BasePartial {
 *   constructor() { super(); this.addVar('y', 1); }
 *   step() { return { y: -this.state.y }; }
 * }
 * new Solver().connect([new Decay()]).solve({ to: 1 });
 */
export class BasePartial<Variables extends object = State> extends Wired {
  /** Every variable of the model, with its current value. */
  get state(): Variables {
    const state = submodelOf(this).state;
    if (state) return state as Variables;
    throw new WiretrixError(
      'INVALID_PARTIAL',
      `${this.constructor.name} read this.state before a Solver had laid it out. Pass it to solver.connect(), and call init().`,
    );
  }

  /** Declares a state variable, scalar or vector, with its initial value. */
  addVar(
    name: string,
    initial: number | ArrayLike<number>,
    options?: Omit<VariableOptions, 'name' | 'from'>,
  ): void {
    const where = `addVar in ${this.constructor.name}`;
    checkOptions(where, options, ['atol', 'min', 'max', 'unit']);
    if (!isName(name)) refuseOption(where, 'name', 'text');
    submodelOf(this).addVariable(name, initial, checkedOptions(where, options));
  }

  /** Declares that `step` also returns derivatives for these variables of other partials. */
  drive(...names: string[]): void {
    if (!names.every(isName)) refuseOption(`drive in ${this.constructor.name}`, 'name', 'text');
    submodelOf(this).addDrives(names);
  }
}

classMarks.on(BasePartial.prototype).role = PARTIAL;
declareNoDotkey(BasePartial.prototype);
