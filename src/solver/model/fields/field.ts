import { quote } from '../../../errors/show';
import { WiretrixError } from '../../../errors/wiretrix-error';
import type { FieldMark } from '../../decorators/marks';
import { copyData, sameData } from './data';

/** What a field needs to know of the instance that has it. */
export interface Owner {
  readonly className: string;
  readonly prefix: string;
  readonly declaration: { readonly id: number };
  parameter(name: string): unknown;
}

/** A variable or a discrete field of one instance. It outlives any layout, and knows its start. */
export abstract class Field<Mark extends FieldMark = FieldMark, Value = unknown> {
  /** With the instance's path in front, if it has one. */
  readonly name: string;
  initial: Value | undefined = undefined;
  /** Whether a test has given its start, which then wins over the parameter of `from`. */
  given = false;
  /** With `from`, what construction left in the field. */
  readonly #declared: unknown;

  constructor(
    readonly owner: Owner,
    readonly mark: Mark,
    /** The object whose field `mark.member` has the current value. */
    readonly holder: Record<string, unknown>,
  ) {
    this.name = owner.prefix + mark.name;
    if (mark.from !== undefined) this.#declared = copyData(this.current);
  }

  get current(): unknown {
    return this.holder[this.mark.member];
  }

  /**
   * A run leaves its last value in the field, so after the first time the field is taken as the
   * initial value only if the user has assigned to it.
   */
  readInitial(settled: boolean): void {
    const { from } = this.mark;
    if (from !== undefined && !this.given) {
      const verb = `gets from its parameter ${quote(from)} the initial value`;
      this.startAt(this.owner.parameter(from), verb);
    } else if (this.initial === undefined || this.wasAssigned(settled)) {
      this.startAt(this.current, 'has the initial value');
    }
  }

  /** After `readInitial`, the message for an assignment that it has passed over for `from`. */
  passedOver(run: { readonly settled: boolean } | undefined): string | undefined {
    const { current, mark } = this;
    if (mark.from === undefined || this.given || sameData(current, this.initial)) return undefined;
    if (run ? !this.wasAssigned(run.settled) : sameData(current, this.#declared)) return undefined;
    const name = quote(this.name);
    return `The value assigned to ${name} of ${this.owner.className} is ignored, as it starts from its parameter ${quote(mark.from)}. Set that parameter, or give solve { initial: { ${name}: … } }.`;
  }

  /** Checks a value, and keeps a copy as the initial one. `verb` says in an error how it came. */
  abstract startAt(value: unknown, verb: string): void;

  /** Records what the solver leaves in the field. */
  abstract settle(): void;

  /** `settled` says that the model has not been evaluated since the last `settle`. */
  protected abstract wasAssigned(settled: boolean): boolean;

  protected refuse(kind: string, fault: string): never {
    throw new WiretrixError(
      'INVALID_VARIABLE',
      `The ${kind} ${quote(this.name)} of ${this.owner.className} ${fault}`,
    );
  }
}
