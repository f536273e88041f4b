import { quote } from '../../errors/show';
import { didYouMean, nearest } from '../../errors/suggest';
import { warn } from '../../errors/warnings';
import { WiretrixError } from '../../errors/wiretrix-error';
import type { WeakHold } from '../../runtime/weak-hold';
import { Contexts } from '../container/contexts';
import { copyValue, flatten, prefixesOf } from '../container/dotkeys';
import type { Lookup } from '../container/key-store';
import type { Follower, ParamContainer } from '../container/param-container';
import { ViewFace, type FaceSource } from './face';
import { homeKey, type ViewPlan } from './plan';
import { checkSlots, gatherSlots, Slot, type Slots } from './slots';

/** Keeps one view, and the views of its groups, in step with a container. */
export class ViewBinding implements Follower, FaceSource {
  readonly face: ViewFace;
  /** By full name, such as `engine.power`. */
  slots: Slots;
  /** Says why the container lacks these keys, where its owner knows. */
  explain: ((keys: readonly string[]) => string) | undefined;
  #live = true;
  /** Why it cannot show the values that a restore has brought back. Reading it throws this. */
  #refusal: WiretrixError | undefined;
  #contexts: Contexts<unknown> | undefined;
  readonly #hold: WeakHold<Follower>;

  /** With `strong` the container keeps the view alive, which is cheaper where both end together. */
  constructor(
    readonly container: ParamContainer,
    readonly plan: ViewPlan,
    strong = false,
  ) {
    this.slots = this.#gather();
    this.#record();
    if (plan.instance !== undefined) container.fallbacks.addInstance(plan.instance);
    this.face = new ViewFace(this, '', this.slots);
    this.#hold = container.follow(this, strong);
  }

  get reader(): string | undefined {
    return this.plan.reader;
  }

  get live(): boolean {
    return this.#live;
  }

  set live(live: boolean) {
    if (live) this.refresh();
    else this.#show(this.#withValues(new Map()));
    this.#live = live;
  }

  refresh(): void {
    this.#show(this.#gather());
  }

  /** Stops following the container for good. The view keeps its values. */
  release(): void {
    this.#live = false;
    this.#hold.release();
  }

  prepare(keys: readonly string[], lookup: Lookup, forced: boolean): (() => void) | undefined {
    const affected = (prefix: string): boolean => keys.some((key) => key.startsWith(prefix));
    if (!this.#live || !this.plan.levels.some((level) => level.some(affected))) return undefined;
    try {
      const slots = gatherSlots(this.plan, lookup);
      return () => this.#show(slots);
    } catch (error) {
      if (!(error instanceof WiretrixError && (forced || this.#refusal))) throw error;
      return () => this.#show(new Map(), error);
    }
  }

  checkUsable(): void {
    if (this.#refusal) throw this.#refusal;
  }

  /** The slot of a name, which must exist and be unambiguous. */
  slot(name: string): Slot {
    const slot = this.slots.get(name);
    if (!slot) throw this.#refusal ?? this.#unknown(name);
    if (slot.rival !== undefined) {
      throw new WiretrixError(
        'AMBIGUOUS_PARAMETER',
        `${this.#subject} finds ${quote(name)} at both ${quote(slot.rival)} and ${quote(slot.key)}. Rename one, or give each dotkey a view of its own.`,
      );
    }
    return slot;
  }

  /** Writes `values`, whose names are relative to `prefix`. */
  write(prefix: string, values: object): void {
    const byKey = this.#byKey(prefix, values);
    if (!this.#live) return this.#show(this.#withValues(byKey));
    if (this.plan.instance !== undefined) this.#warnIfShared(byKey);
    this.container.dset(byKey);
  }

  context<R>(prefix: string, values: object, action: () => R): R {
    const byKey = this.#byKey(prefix, values);
    if (this.#live) return this.container.context(byKey, action);
    const earlier = new Map<string, unknown>();
    for (const { key, input } of this.slots.values()) if (byKey.has(key)) earlier.set(key, input);
    this.#show(this.#withValues(byKey));
    return (this.#contexts ??= new Contexts()).run(earlier, action, () => {
      if (!this.#live) this.#show(this.#withValues(earlier));
    });
  }

  /** `this.p.gain = 2` in one of several instances looks as if it changed that one alone. */
  #warnIfShared(byKey: ReadonlyMap<string, unknown>): void {
    const { instance } = this.plan;
    for (const [name, { key }] of this.slots) {
      const ownKey = homeKey(this.plan, name);
      if (!byKey.has(key) || key === ownKey) continue;
      const isOther = (view: Follower): boolean =>
        view instanceof ViewBinding &&
        view.plan.instance !== instance &&
        view.plan.instance !== undefined &&
        view.slots.get(name)?.key === key;
      if (!this.container.followers().some(isOther)) continue;
      warn(
        'SHARED_PARAMETER_SET',
        `An instance of ${this.#subject} set its parameter ${quote(name)}, and so ${quote(key)}, which other instances have too. Keep the value in a @discrete field, or give each instance its own key. To change them all, set ${quote(key)} in the container.`,
        this.container.onWarning,
      );
    }
  }

  #gather(): Slots {
    return gatherSlots(this.plan, (prefix) => this.container.under(prefix));
  }

  #byKey(prefix: string, values: object): Map<string, unknown> {
    const byKey = new Map<string, unknown>();
    flatten(values, (name, value) => byKey.set(this.slot(prefix + name).key, value));
    return byKey;
  }

  /** A private copy of the slots, with some values replaced. */
  #withValues(byKey: ReadonlyMap<string, unknown>): Slots {
    const slots: Slots = new Map();
    for (const [name, { key, input, source, rival }] of this.slots) {
      const slot = byKey.has(key)
        ? new Slot(key, copyValue(byKey.get(key)), 'code')
        : new Slot(key, copyValue(input), source);
      slot.rival = rival;
      slots.set(name, slot);
    }
    return checkSlots(this.plan, slots);
  }

  #show(slots: Slots, refusal?: WiretrixError): void {
    this.#refusal = refusal;
    for (const slot of this.slots.values()) slot.usage.fallback = undefined;
    const before = this.slots;
    this.slots = slots;
    this.#record();
    for (const [name, slot] of slots) if (!before.has(name)) slot.usage.late = true;
    this.face.show(slots);
  }

  /** Tells the container what this view may read, and at which other keys it would take a value. */
  #record(): void {
    const { log, fallbacks } = this.container;
    const { levels, defaults, reader } = this.plan;
    fallbacks.addLevels(levels);
    for (const [name, slot] of this.slots) {
      slot.usage = log.usage(slot.key, reader);
      slot.usage.typed = slot.typed || defaults.has(name);
      if (slot.source === undefined) slot.usage.fallback = slot.value;
      const fallback = slot.source === undefined ? slot.input : defaults.get(name);
      if (fallback !== undefined) fallbacks.addDefault(levels, name, fallback);
    }
  }

  get #subject(): string {
    return this.plan.reader ?? 'The view';
  }

  #unknown(name: string): WiretrixError {
    const names = [...this.slots.keys()];
    const groups = names.flatMap(prefixesOf).map((prefix) => prefix.slice(0, -1));
    const dotkeys = this.plan.levels.flat().filter((prefix) => prefix !== '');
    const places = dotkeys.map((prefix) => quote(prefix.slice(0, -1))).join(' or ');
    let hint = groups.includes(name)
      ? ' That is a group: name a value in it.'
      : didYouMean(name, [...names, ...groups]);
    if (nearest(name, names) === undefined) {
      // The slip may be in the dotkey, as when a file says "ball" for the class Ball.
      const shown = new Set(Array.from(this.slots.values(), (slot) => slot.key));
      const others = this.container.keys().filter((key) => !shown.has(key));
      const similar = dotkeys.map((prefix) => nearest(prefix + name, others)).findLast(Boolean);
      if (similar !== undefined) hint += ` The parameters do have ${quote(similar)}.`;
    }
    return new WiretrixError(
      'UNKNOWN_PARAMETER',
      `${this.#subject} has no parameter ${quote(name)}${places && ` under ${places}`}.` +
        (this.explain?.(dotkeys.map((prefix) => prefix + name)) ||
          hint ||
          ' Add it to the parameters, or give it a default.'),
    );
  }
}
