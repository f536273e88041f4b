// Finds a `#private` field or an outer variable that one run has changed for the next. Nothing can
// read it, so the source names it, and the model's course at one point shows the change.
import type { Point } from '../flat-model';
import type { Action } from '../model/actions';
import type { Effects } from '../model/source/effects';
import { carriedOver } from './carried-fields';
import type { Probe } from './probe';

/** It lasts as long as its model. */
export class CarriedPrivates {
  /** By name, the messages for those that an event assigns and the rates or guards read. */
  readonly #messages = new Map<string, string>();
  #known: { point: Point; first: number[]; left?: number[] } | undefined;
  #carried = false;

  constructor(
    private readonly effects: Effects,
    actions: readonly Action[],
    guards: readonly object[],
  ) {
    const { code, evaluation } = effects;
    for (const action of new Map(actions.map((each) => [each.code, each])).values()) {
      for (const { name, hidden } of code.reach([action.code]).assignments) {
        if (hidden && (evaluation.reads.has(name) || code.reach(guards).reads.has(name)))
          this.#messages.set(name, carriedOver(action.submodel.label(name)));
      }
    }
  }

  open(probe: Probe, start: Point, afresh: boolean): void {
    if (this.#messages.size === 0) return;
    const { point, first, left } = this.#known ?? {};
    const asLeft = left && probe.difference(left, probe.course(point!), point!) < 0;
    this.#carried = afresh && !!asLeft && probe.difference(first!, left, point!) >= 0;
    if (!asLeft) this.#known = { point: start, first: probe.course(start) };
  }

  close(probe: Probe): void {
    if (this.#known) this.#known.left = probe.course(this.#known.point);
  }

  /** The message for one that the run began with, and that the events which have `fired` did not reset. */
  find(fired: Iterable<Action>): string | undefined {
    if (!this.#carried) return undefined;
    const { assignments } = this.effects.code.reach(Array.from(fired, ({ code }) => code));
    const reset = new Set(assignments.filter(({ blind }) => blind).map(({ name }) => name));
    return [...this.#messages].find(([name]) => !reset.has(name))?.[1];
  }
}
