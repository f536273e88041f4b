import { show } from '../../../errors/show';
import { copyData, findForeign, sameData } from './data';
import type { FieldMark } from '../../decorators/marks';
import { Field } from './field';

/** A field that only events change. */
export class Discrete extends Field<FieldMark> {
  /** Whether a run may have changed the field since the last `settle`. */
  inUse = false;
  #left: unknown;

  /** The type of a field that is a column. */
  get type(): 'number' | 'boolean' | undefined {
    const type = typeof this.initial;
    return type === 'number' || type === 'boolean' ? type : undefined;
  }

  startAt(value: unknown, verb: string): void {
    this.initial = this.copy(value, verb);
  }

  /** A value from outside, as the field holds it: a column shows a boolean as 1 or 0. */
  fromColumn(value: unknown): unknown {
    return this.type === 'boolean' && (value === 0 || value === 1) ? value === 1 : value;
  }

  /** Puts a copy of `value` into the field. */
  restore(value: unknown): void {
    const verb = 'is given the value';
    const copy = this.copy(this.fromColumn(value), verb);
    this.checkType(copy, verb);
    this.holder[this.mark.member] = copy;
    this.inUse = true;
  }

  settle(): void {
    if (this.inUse) this.#left = copyData(this.current);
    this.inUse = false;
  }

  /** A deep copy of `value`, which must be plain data. */
  copy(value: unknown, verb: string): unknown {
    const foreign = findForeign(value);
    if (foreign === undefined) return copyData(value);
    this.refuse(
      'discrete field',
      `${verb} ${foreign}. It must be a number, a boolean, text, or plain lists and objects of these.`,
    );
  }

  /** Whether `value` can stand in the field's column, if it has one. */
  suits(value: unknown): boolean {
    const { type } = this;
    return type === undefined || (typeof value === type && !Number.isNaN(value));
  }

  checkType(value: unknown, verb: string): void {
    if (!this.suits(value))
      this.refuse('discrete field', `${verb} ${show(value)}, but holds a ${this.type}.`);
  }

  protected wasAssigned(): boolean {
    return !this.inUse && !sameData(this.current, this.#left);
  }
}
