// Finds the plain fields and parameters that one run has changed, and that change the course of the next.
import { isList } from '../../runtime/plain-data';
import { HAS_PARSER } from '../../runtime/syntax';
import type { Point } from '../flat-model';
import type { Action } from '../model/actions';
import type { Reach } from '../model/source/code-index';
import { plainFieldsOf, type Effects } from '../model/source/effects';
import type { Holder } from '../model/source/holders';
import type { Assignment } from '../model/source/usage';
import type { Probe } from './probe';

/** A longer list is a table or a log, and only its length is compared. */
const MOST_ITEMS = 1000;

/** What a field holds, with a copy if that is a collection, which can change in place. */
class Held {
  readonly #copy: unknown;
  readonly size: number | undefined;

  constructor(readonly value: unknown) {
    this.size = sizeOf(value);
    if (this.size !== undefined && this.size <= MOST_ITEMS) this.#copy = copyOf(value);
  }

  is(value: unknown): boolean {
    if (sizeOf(value) !== this.size) return false;
    if (this.#copy === undefined) return Object.is(value, this.value);
    const [items, kept] = [itemsOf(value), itemsOf(this.#copy)];
    return items.every((item, i) => Object.is(item, kept[i]));
  }

  /** A value as it was, that a trial may change. */
  restored(): unknown {
    return this.#copy === undefined ? this.value : copyOf(this.#copy);
  }
}

function sizeOf(value: unknown): number | undefined {
  if (value instanceof Map || value instanceof Set) return value.size;
  return isList(value) ? value.length : undefined;
}

function itemsOf(value: unknown): unknown[] {
  return isList(value) ? (value as unknown[]) : [...(value as Iterable<unknown>)].flat();
}

function copyOf(value: unknown): unknown {
  if (value instanceof Map) return new Map(value);
  return value instanceof Set ? new Set(value) : (value as unknown[]).slice();
}

interface Change {
  readonly holder: Holder;
  readonly key: string;
  /** What it held before any run changed it, and what the last run left. */
  readonly first: Held;
  readonly left: Held;
}

/** It lasts as long as its model. */
export class CarriedFields {
  #changes: Change[] = [];
  /** Those of the changes with which the present run began, and that may yet prove to matter. */
  #suspects: Change[] = [];
  #before = new Map<Holder, Map<string, Held>>();

  constructor(
    private readonly effects: Effects,
    private readonly events: Reach,
  ) {}

  get suspected(): boolean {
    return this.#suspects.length > 0;
  }

  /** `afresh` is false for a run that is meant to go on from the last. */
  open(afresh: boolean): void {
    // What the user has assigned since is a new start.
    this.#changes = this.#changes.filter(({ holder, key, left }) => left.is(holder.object[key]));
    this.#suspects = afresh ? this.#changes : [];
    this.#before = new Map(
      this.effects.holders.map((holder) => [
        holder,
        new Map(this.#fieldsOf(holder).map(([key, value]) => [key, new Held(value)])),
      ]),
    );
    for (const { holder, key, first } of this.#changes) this.#before.get(holder)!.set(key, first);
  }

  /** Records what the run has left, in the fields whose names are `counted`. */
  close(counted: (key: string) => boolean): void {
    this.#changes = [...this.#before].flatMap(([holder, before]) =>
      this.#fieldsOf(holder).flatMap(([key, value]) => {
        const first = before.get(key) ?? new Held(undefined);
        const same = first.is(value) || !counted(key);
        return same ? [] : { holder, key, first, left: new Held(value) };
      }),
    );
  }

  /** Clears the fields that the events of the first instant have set anew. */
  clearReset(fired: Iterable<Action>): void {
    if (!this.suspected) return;
    const { assignments } = this.effects.code.reach(Array.from(fired, ({ code }) => code));
    this.#suspects = this.#suspects.filter(
      ({ holder, key, first }) =>
        !first.is(holder.object[key]) &&
        !(HAS_PARSER && assignments.some(({ name, blind }) => name === key && blind)),
    );
  }

  /** The message for a field whose change matters, by the evidence at `point`. It gives only one. */
  find(probe: Probe, point: Point): string | undefined {
    const steering = HAS_PARSER ? this.#suspects.find((each) => this.#steers(each)) : undefined;
    const found = steering ?? this.#moves(probe, point);
    if (!found) return undefined;
    this.#suspects = [];
    const { holder, key } = found;
    return carriedOver(holder.label(key), holder.parameter && 'parameter');
  }

  /**
   * A list that each evaluation fills is working space, and not worth its copy. And to put back only
   * some of what an evaluation has set would try a state that the model never has.
   */
  #fieldsOf(holder: Holder): [key: string, value: unknown][] {
    if (!HAS_PARSER) return plainFieldsOf(holder);
    const { sets, irreversible } = this.effects;
    return plainFieldsOf(holder).filter(
      ([key, value]) => !(sets.has(key) && (irreversible || isList(value))),
    );
  }

  /** Halves the suspects until one is left that changes the rates or the guards. */
  #moves(probe: Probe, point: Point): Change | undefined {
    const all = this.#suspects;
    const courseWith = (count: number): number[] => {
      const present = all.map(({ holder, key }) => holder.object[key]);
      all.forEach(({ holder, key, first, left }, i) => {
        holder.object[key] = (i < count ? first : left).restored();
      });
      try {
        return probe.course(point);
      } finally {
        all.forEach(({ holder, key }, i) => (holder.object[key] = present[i]));
      }
    };
    const carried = courseWith(0);
    const differs = (count: number): boolean =>
      probe.difference(carried, courseWith(count), point) >= 0;
    let [low, high] = [0, all.length];
    if (!differs(high)) return undefined;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (differs(middle)) high = middle;
      else low = middle;
    }
    return all[low];
  }

  /** Whether events steer the model by it. No trial may fire them, so the source says. */
  #steers({ holder: { submodel, object }, key, first, left }: Change): boolean {
    if (!HAS_PARSER) return false;
    const { effects, events } = this;
    const ofKey = ({ assignments }: Reach): Assignment[] =>
      assignments.filter(({ name }) => name === key);
    if (submodel) {
      const reach = effects.code.reach(submodel.actionCode);
      const own = ofKey(reach);
      if (own.some(({ blind }) => blind)) return false;
      if ((own.length > 0 || first.size !== left.size) && effects.steers(reach, key)) return true;
    }
    // Another object may hold a cache or working space, so it must be seen to advance or run down.
    const all = ofKey(events);
    if (all.some(({ blind }) => blind) || (first.size && events.reads.has('fill'))) return false;
    const moves = all.some(({ advances }) => advances) || left.size! < first.size!;
    return moves && effects.steers(events, key, object);
  }
}

export function carriedOver(label: string, kind = 'plain field'): string {
  return `${label} is a ${kind} that an earlier run has changed, so this one does not start as that did. Keep it in a @discrete() field of a partial, and each solve starts from its initial value.`;
}
