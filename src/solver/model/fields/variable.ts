import { show } from '../../../errors/show';
import { sameValue } from '../../../params/container/value-kind';
import { isList } from '../../../runtime/plain-data';
import type { VariableMark } from '../../decorators/marks';
import { Field } from './field';

type Value = number | Float64Array;

/** A field whose number or vector is part of the state vector. */
export class Variable extends Field<VariableMark, Value> {
  /** What the solver last left in the field. */
  #left: Value | undefined = undefined;

  startAt(value: unknown, verb: string): void {
    const initial = this.check(value, verb);
    const { min, max } = this.mark;
    if (min !== undefined || max !== undefined) {
      (typeof initial === 'number' ? [initial] : initial).forEach((item, i) => {
        const limit = item < min! ? `below its min of ${min}` : `above its max of ${max}`;
        const at = typeof initial === 'number' ? '' : ` at [${i}]`;
        if (item < min! || item > max!)
          this.refuse('variable', `${verb} ${item}${at}, which is ${limit}.`);
      });
    }
    this.initial = initial;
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
    const hint = typeof value === 'boolean' ? ' For a switch, use @discrete().' : '';
    this.refuse(
      'variable',
      `${verb} ${found}. It must be a finite number, or a list of them.${hint}`,
    );
  }

  protected wasAssigned(settled: boolean): boolean {
    return settled && !sameValue(this.current, this.#left);
  }
}
