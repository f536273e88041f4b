import { quote, show } from '../../errors/show';
import { WiretrixError } from '../../errors/wiretrix-error';
import { sameValue } from '../../params/container/value-kind';
import { isList } from '../../runtime/plain-data';
import type { VariableMark } from '../decorators/marks';
import type { Participant } from './participant';

export type Value = number | Float64Array;

/** One state variable of one instance. It outlives any layout, and remembers where it starts. */
export class Variable {
  /** With the instance's name in front, if it has one. */
  readonly name: string;
  initial: Value | undefined = undefined;
  /** What the solver last left in the field. */
  #left: Value | undefined = undefined;

  constructor(
    readonly owner: Participant,
    readonly mark: VariableMark,
    /** The object whose field `mark.member` has the current value. */
    readonly holder: Record<string, unknown>,
  ) {
    this.name = owner.prefix + mark.name;
  }

  get current(): unknown {
    return this.holder[this.mark.member];
  }

  /**
   * A run leaves its last state in the field, so after the first time the field is taken as the
   * initial value only if the user has assigned to it. That shows only while the run is settled.
   */
  readInitial(): void {
    const { from } = this.mark;
    if (from !== undefined) {
      this.initial = this.check(
        this.owner.member.parameter(from),
        `gets from its parameter ${quote(from)} the initial value`,
      );
    } else if (
      this.initial === undefined ||
      (this.owner.run?.settled && !sameValue(this.current, this.#left))
    ) {
      this.initial = this.check(this.current, 'has the initial value');
    }
  }

  settle(): void {
    const { current } = this;
    this.#left = isList(current)
      ? Float64Array.from(current as ArrayLike<number>)
      : (current as number);
  }

  /** A copy of `value`, which must be a finite number or a list of them. */
  check(value: unknown, verb: string): Value {
    if (Number.isFinite(value)) return value as number;
    let found = show(value);
    if (isList(value)) {
      const index = Array.prototype.findIndex.call(value, (item) => !Number.isFinite(item));
      if (index < 0) return Float64Array.from(value as ArrayLike<number>);
      found = `${show(value[index])} at [${index}]`;
    }
    throw new WiretrixError(
      'INVALID_VARIABLE',
      `The variable ${quote(this.name)} of ${this.owner.className} ${verb} ${found}. It must be a finite number, or a list of them.`,
    );
  }
}
