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
  type Role,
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
  readonly role: Role | undefined;
  readonly connections: readonly ConnectionMark[];
  readonly views: readonly PropertyView[];
  /** Why the marks of this class would come to nothing, if they would. */
  readonly fault: string | undefined;
  #constructorParams: ConstructorParams | undefined;
  #wholeClassView: ClassView | undefined;

  private constructor(readonly prototype: object) {
    this.name = classNameOf(prototype);
    this.chain = classChain(prototype);
    for (const each of this.chain) recordPostponed(each);
    const marks = this.chain.flatMap((each) => classMarks.of(each) ?? []);
    this.original = originalOf(prototype);
    this.wiredAt = this.chain.findLast((each) => classMarks.of(each)?.wires);
    this.role = marks.findLast((each) => each.role)?.role;
    const lifetime = marks.findLast((each) => each.lifetime)?.lifetime ?? 'transient';
    this.lifetime = this.role ? 'scoped' : lifetime;
    this.connections = lastOfEach(marks.flatMap((each) => each.connections));
    this.views = propertyViews(this.chain);

    const needsRole = marks.find((each) => each.needsRole)?.needsRole;
    if (needsRole && !this.role) {
      this.fault = `${this.name} has ${needsRole}, but is not a partial. Put @partial() on the class.`;
    } else if (this.role && lifetime === 'singleton') {
      this.fault = `${this.name} is part of a scope's model, so it cannot be a singleton. Remove that lifetime.`;
    } else if (!this.wiredAt && marks.some((each) => each.connections.length + each.views.length)) {
      this.fault = `${this.name} has members marked with @receive, @supply or @params, but nothing wires them. Put @wired() or @partial() on the class, or extend Wired.`;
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
