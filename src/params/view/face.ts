import { nest } from '../container/dotkeys';
import { isMemberName, type Face, type ViewControls, type ViewObject } from './view-object';
import { lookUpDescriptor, shapeOf, type ViewShape } from './shape';
import { Slot, type Slots } from './slots';

/** The whole view, of which a face shows a part. */
export interface FaceSource extends ViewControls {
  readonly slots: Slots;
  slot(name: string): Slot;
  checkUsable(): void;
}

/**
 * The properties of one view object: of the view itself, or of a group such as `view.engine`.
 * Each name is an accessor of the object's own, so that spreading and `in` see it.
 */
export class ViewFace implements Face {
  readonly object: ViewObject;
  readonly #shape: ViewShape;
  /** By name relative to `prefix`, groups and deeper keys included. */
  #slots: Slots;
  #groups: Map<string, ViewFace> | undefined;

  constructor(
    readonly binding: FaceSource,
    readonly prefix: string,
    slots: Slots,
  ) {
    this.#slots = this.#withGroups(slots);
    this.#shape = shapeOf(this.#slots);
    this.object = this.#shape.create(this);
    this.#shape.fill(this.object, this.#slots);
    for (const [name, slot] of this.#slots) this.#define(name, slot);
  }

  show(slots: Slots): void {
    const earlier = this.#slots;
    this.#slots = this.#withGroups(slots);
    this.#shape.fill(this.object, this.#slots);
    for (const name of earlier.keys()) {
      if (!this.#slots.has(name)) Reflect.deleteProperty(this.object, name);
    }
    for (const [name, slot] of this.#slots) {
      const before = earlier.get(name);
      if (!before || before.rival !== slot.rival) this.#define(name, slot);
    }
  }

  has(name: string): boolean {
    this.binding.checkUsable();
    return this.#slots.has(name);
  }

  read(name: string): unknown {
    let slot = this.#slots.get(name);
    if (!slot || slot.rival !== undefined) slot = this.binding.slot(this.prefix + name);
    slot.usage.read = 1;
    return slot.value;
  }

  write(name: string, value: unknown): void {
    this.binding.write(this.prefix, new Map([[name, value]]));
  }

  /** The values as a nested object. Printing a view does not count as reading its parameters. */
  snapshot(countAsRead: boolean): Record<string, unknown> {
    if (countAsRead) this.binding.checkUsable();
    const values = [...this.#slots].filter(([name]) => this.binding.slots.has(this.prefix + name));
    return nest(values.map(([name, slot]) => [name, countAsRead ? this.read(name) : slot.value]));
  }

  #define(name: string, slot: Slot): void {
    if (isMemberName(name)) return;
    const direct = slot.rival === undefined ? this.#shape.descriptors.get(name) : undefined;
    Object.defineProperty(this.object, name, direct ?? lookUpDescriptor(name));
  }

  /** Adds a slot for each group, whose value is the view of that group. */
  #withGroups(slots: Slots): Slots {
    let members: Map<string, Slots> | undefined;
    for (const [name, slot] of slots) {
      const dot = name.indexOf('.');
      if (dot < 0) continue;
      const group = name.slice(0, dot);
      members ??= new Map();
      if (!members.has(group)) members.set(group, new Map());
      members.get(group)!.set(name.slice(dot + 1), slot);
    }
    for (const [group, face] of this.#groups ?? []) if (!members?.has(group)) face.show(new Map());
    if (!members) return slots;

    const all: Slots = new Map();
    for (const [name, slot] of slots) {
      const [first] = name.split('.', 1);
      if (first === name) all.set(name, slot);
      else if (!all.has(first)) {
        const face = this.#showGroup(first, members.get(first)!);
        all.set(first, new Slot(first, face.object, undefined));
        for (const [inner, innerSlot] of face.#slots) all.set(`${first}.${inner}`, innerSlot);
      }
    }
    return all;
  }

  #showGroup(name: string, slots: Slots): ViewFace {
    this.#groups ??= new Map();
    let face = this.#groups.get(name);
    if (face) face.show(slots);
    else
      this.#groups.set(name, (face = new ViewFace(this.binding, `${this.prefix}${name}.`, slots)));
    return face;
  }
}
