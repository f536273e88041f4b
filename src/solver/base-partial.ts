import { checkOptions } from '../errors/check-options';
import { WiretrixError } from '../errors/wiretrix-error';
import { classMarks } from '../injection/decorators/marks';
import { Wired } from '../injection/resolve/stand-in';
import { declareNoDotkey } from '../params/view/class-dotkeys';
import { checkAtol } from './decorators/variable';
import { checkMarkOption, isName } from './decorators/marks';
import { participantOf } from './model/participant';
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
    const state = participantOf(this).state;
    if (state) return state as Variables;
    throw new WiretrixError(
      'INVALID_PARTIAL',
      `${this.constructor.name} read this.state before a Solver had laid it out. Pass it to solver.connect(), and call init().`,
    );
  }

  /** Declares a state variable, scalar or vector, with its initial value. */
  addVar(name: string, initial: number | ArrayLike<number>, options?: { atol?: number }): void {
    const where = `addVar in ${this.constructor.name}`;
    checkOptions(where, options, ['atol']);
    checkMarkOption(where, 'name', isName(name), 'text');
    checkAtol(where, options?.atol);
    participantOf(this).addVariable(name, initial, options?.atol);
  }

  /** Declares that `step` also returns derivatives for these variables of other partials. */
  drive(...names: string[]): void {
    checkMarkOption(`drive in ${this.constructor.name}`, 'name', names.every(isName), 'text');
    participantOf(this).addDrives(names);
  }
}

classMarks.on(BasePartial.prototype).role = PARTIAL;
declareNoDotkey(BasePartial.prototype);
