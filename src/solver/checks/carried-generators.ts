// Finds a generator that events draw from, and whose state lies in a closure or a `#private` field.
// Nothing can read that state, so it counts as changed only where an event is sure to draw from it,
// and no code could have put it back.
import { originalOf } from '../../injection/decorators/marks';
import { sourceOf } from '../../runtime/source';
import type { Action } from '../model/actions';
import { usageOf, type Reach } from '../model/source/code-index';
import type { Effects } from '../model/source/effects';
import { fieldsOf, prototypesOf } from '../model/source/holders';
import { carriedOver } from './carried-fields';

interface Generator {
  /** That of its state. */
  readonly name: string;
  /** The field that has the state, or the closure. */
  readonly key: string;
  readonly message: string;
  /** The closure and the helper object, where there are such. To replace one is to start afresh. */
  readonly keepers: readonly object[];
}

/** It lasts as long as its model. */
export class CarriedGenerators {
  readonly #generators: Generator[] = [];
  /** The events that earlier runs have fired. */
  readonly #fired = new Set<object>();

  constructor(
    private readonly effects: Effects,
    events: Reach,
  ) {
    const drawn = events.assignments.filter(({ hidden, advances }) => hidden && advances);
    for (const name of new Set(drawn.map((each) => each.name))) {
      if (!effects.steers(events, name)) continue;
      for (const holder of effects.holders) {
        const { object, submodel } = holder;
        const prototypes = prototypesOf(object);
        const members = [object, ...prototypes].flatMap((each) => Object.getOwnPropertyNames(each));
        const { assignments } = effects.code.reach(members);
        if (assignments.some((each) => each.name === name && each.blind)) continue;
        const written = (text: string): boolean =>
          prototypes.some((each) => sourceOf(originalOf(each)).includes(text));
        const add = (key: string, kind: string, ...keepers: object[]): unknown =>
          this.#generators.push({
            key,
            name,
            keepers: submodel ? keepers : [...keepers, object],
            message: carriedOver(holder.label(key), kind),
          });
        if (name.startsWith('#')) {
          if (written(name)) add(name, 'plain field');
          continue;
        }
        for (const [key, fn] of fieldsOf(object)) {
          // What a function in the class's own text shares with its module, the module can reset.
          if (typeof fn !== 'function' || written(sourceOf(fn))) continue;
          if (usageOf(fn).assignments.some((each) => each.name === name))
            add(key, 'function with a state', fn);
        }
      }
    }
  }

  /** The message for one that the events which the last run `fired`, or earlier ones, drew from. */
  find(fired: Iterable<Action>): string | undefined {
    if (this.#generators.length === 0) return undefined;
    for (const { code } of fired) this.#fired.add(code);
    const { effects } = this;
    const events = effects.code.reach(this.#fired);
    const sure = effects.code.sureReads(this.#fired);
    return this.#generators.find(
      ({ name, key, keepers }) =>
        sure.has(key) &&
        [undefined, ...keepers].every((keeper) => effects.steers(events, name, keeper)),
    )?.message;
  }
}
