import type { Warning } from '../../errors/warnings';
import type { Key } from '../keys';
import { otherCopyNote } from '../copies';
import { readsEarly } from './class-source';
import { slipsOf } from './slips';
import { classChain, classNameOf } from '../../params/view/class-dotkeys';
import { propertyViews, wholeClassView, type ClassView, type PropertyView } from './class-views';
import { constructorParams, type ConstructorParams } from './constructor-params';
import {
  classMarks,
  isSameConnection,
  originalOf,
  type ConnectionMark,
  type Constructor,
  type Lifetime,
} from '../decorators/marks';
import { recordPostponed } from '../decorators/standard';

const blueprints = new WeakMap<object, Blueprint>();

/** The marks of a class and its bases, digested once so that building an instance is quick. */
export class Blueprint {
  readonly name: string;
  /** The prototypes of the class and its bases, base first. */
  readonly chain: readonly object[];
  /** The class as it was written. */
  readonly original: Constructor;
  /** The most derived class at which construction is watched. Undefined for a plain class. */
  readonly wiredAt: object | undefined;
  readonly lifetime: Lifetime;
  readonly role: object | undefined;
  readonly connections: readonly ConnectionMark[];
  readonly views: readonly PropertyView[];
  /** The methods marked with `@onStart`, a base's first. */
  readonly starts: readonly (string | symbol)[];
  /** The classes of its parts by name, if it is a subsystem. */
  readonly parts: ReadonlyMap<string, Constructor> | undefined;
  readonly localKeys: readonly Key[];
  /** Why the marks of this class would come to nothing, if they would. */
  readonly fault: string | undefined;
  #constructorParams: ConstructorParams | undefined;
  #wholeClassView: ClassView | undefined;
  #slips: readonly Warning[] | undefined;
  #readEarly: readonly PropertyKey[] | undefined;

  private constructor(readonly prototype: object) {
    this.name = classNameOf(prototype);
    this.chain = classChain(prototype);
    for (const each of this.chain) recordPostponed(each);
    const marks = this.chain.flatMap((each) => classMarks.of(each) ?? []);
    this.original = originalOf(prototype);
    this.wiredAt = this.chain.findLast((each) => classMarks.of(each)?.wires);
    this.role = marks.findLast((each) => each.role)?.role;
    const lifetime = marks.findLast((each) => each.lifetime)?.lifetime ?? 'transient';
    this.localKeys = marks.flatMap((each) => each.localKeys ?? []);
    if (marks.some((each) => each.parts ?? each.localKeys))
      this.parts = new Map(marks.flatMap((each) => Object.entries(each.parts ?? {})));
    this.lifetime = this.role || (this.parts && lifetime === 'transient') ? 'scoped' : lifetime;
    this.starts = [...new Set(marks.flatMap((each) => each.starts))];
    this.connections = lastOfEach(marks.flatMap((each) => each.connections));
    this.views = propertyViews(this.chain);

    const needsRole = marks.find((each) => each.needsRole)?.needsRole;
    if (needsRole && !this.role) {
      this.fault = `${this.name} has ${needsRole}, but is not a partial. ${otherCopyNote(this.chain) ?? 'Put @partial() on the class.'}`;
    } else if (this.role && (lifetime === 'singleton' || lifetime === 'shared')) {
      this.fault = `${this.name} is part of a scope's model, so it cannot be ${lifetime === 'shared' ? 'shared' : 'a singleton'}. Remove that lifetime.`;
    } else if (
      !this.wiredAt &&
      marks.some((each) => each.connections.length + each.views.length + each.starts.length)
    ) {
      this.fault = `${this.name} has members marked with @receive, @supply, @params or @onStart, but nothing wires them. Put @wired() or @partial() on the class, or extend Wired.`;
    }
  }

  static of(prototype: object): Blueprint {
    let blueprint = blueprints.get(prototype);
    if (!blueprint) blueprints.set(prototype, (blueprint = new Blueprint(prototype)));
    return blueprint;
  }

  /** For a class that is decorated after its first use, as a static field's initialiser can cause. */
  static forget(prototype: object): void {
    blueprints.delete(prototype);
  }

  get constructorParams(): ConstructorParams {
    return (this.#constructorParams ??= constructorParams(this.chain));
  }

  /** What is likely wrong with the class, though it can be built. */
  get slips(): readonly Warning[] {
    return (this.#slips ??= slipsOf(this.chain, !this.wiredAt));
  }

  /** The properties of its views that a constructor or a field's initialiser reads. */
  get viewsReadEarly(): readonly PropertyKey[] {
    return (this.#readEarly ??= this.views
      .map(({ property }) => property)
      .filter((name) => this.chain.some((each) => readsEarly(originalOf(each), String(name)))));
  }

  get wholeClassView(): ClassView {
    return (this.#wholeClassView ??= wholeClassView(this.chain));
  }
}

/** A subclass that marks an overriding method again replaces the base's mark, in its place. */
function lastOfEach(marks: readonly ConnectionMark[]): ConnectionMark[] {
  return [
    ...new Set(marks.map((mark) => marks.findLast((other) => isSameConnection(mark, other))!)),
  ];
}
