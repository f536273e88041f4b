// Wires the instances that are made with `new`, where no container is there to do it.
import { WiretrixError } from '../../errors/wiretrix-error';
import { declareNoDotkey } from '../../params/view/class-dotkeys';
import { sourceOf } from '../../runtime/source';
import { Blueprint } from '../blueprint/blueprint';
import { constructAs, takeClaim } from './claim';
import '../tsyringe/hooks';
import { classMarks, originalOf, type Constructor } from '../decorators/marks';
import { Member } from '../scope/member';
import { rootScope } from '../scope/scope';
import { rootContainer } from '../tsyringe/container';

/** These are on the instance already, and would not be found through a Proxy of it. */
function hasPrivateMembers(prototype: object): boolean {
  return sourceOf(originalOf(prototype)).includes('.#');
}

function wire(member: Member, instance: object): object {
  const { views, chain, wiredAt } = member.blueprint;
  const late = views.filter((view) => chain.indexOf(view.declarer) > chain.indexOf(wiredAt!));
  if (late.length > 0 && chain.slice(0, chain.indexOf(wiredAt!) + 1).some(hasPrivateMembers)) {
    throw new WiretrixError(
      'NOT_WIRED',
      `${member.blueprint.name} adds a @params property to a base class with #private members, so it needs @wired() or @partial() of its own to be made with new.`,
    );
  }
  // With useDefineForClassFields, the fields of an undecorated subclass are defined after this, as
  // undefined. No code of ours runs later, so only a Proxy can keep the views from being lost.
  const self =
    late.length === 0
      ? instance
      : new Proxy(instance, {
          defineProperty: (target, name, descriptor) =>
            (descriptor.value === undefined && late.some((view) => view.property === name)) ||
            Reflect.defineProperty(target, name, descriptor),
        });
  try {
    member.wire(self);
  } catch (error) {
    member.disconnect();
    throw error;
  }
  return self;
}

/**
 * The constructor that a class decorator puts in its class's place. The two share one prototype,
 * so instances keep the hidden class, the name and the `instanceof` that they would have had.
 */
export function standIn<Class extends abstract new (...args: never[]) => object>(
  target: Class,
): Class {
  const prototype = target.prototype as object;
  const marks = classMarks.on(prototype);
  Blueprint.forget(prototype);
  if (marks.original) return target;
  marks.original = target as unknown as Constructor;
  marks.wires = true;

  function StandIn(...args: unknown[]): object {
    const built = new.target === StandIn ? target : new.target;
    const blueprint = Blueprint.of(built.prototype as object);
    if (blueprint.wiredAt !== prototype) return Reflect.construct(target, args, built) as object;
    // Only `Wired` is left to take a claim; unclaimed, it would pass to an instance made in a body.
    const construct = (member: Member): object =>
      prototype instanceof Wired
        ? constructAs(member, target, args, built)
        : (Reflect.construct(target, args, built) as object);
    const claim = built === target ? undefined : takeClaim(blueprint);
    if (claim) return construct(claim);

    const member = new Member(blueprint, rootScope(), false);
    const { declarer, params } = blueprint.constructorParams;
    if (declarer === prototype || Object.prototype.isPrototypeOf.call(declarer, prototype)) {
      params.forEach(({ view }, index) => view && (args[index] ??= member.createView(view)));
    }
    return wire(member, construct(member));
  }

  Object.setPrototypeOf(StandIn, target);
  Object.defineProperties(StandIn, {
    prototype: { value: prototype },
    name: { value: target.name },
    length: { value: target.length },
  });
  Object.defineProperty(prototype, 'constructor', { value: StandIn });
  // One of tsyringe's decorators, standing below ours, has registered the class as it was written.
  if (rootContainer.isRegistered(marks.original)) {
    rootContainer.register(StandIn as unknown as Constructor, { useToken: marks.original });
  }
  return StandIn as unknown as Class;
}

/**
 * A base class that does what `@wired()` does, for code without a container: an instance made with
 * `new` has its marked members wired, to the root scope's parameters and signals.
 */
export class Wired {
  constructor() {
    const blueprint = Blueprint.of(new.target.prototype);
    const claim = takeClaim(blueprint);
    if (!claim) return wire(new Member(blueprint, rootScope(), false), this);
    // A role may need its member before construction ends.
    if (blueprint.role) claim.adopt(this);
  }
}

classMarks.on(Wired.prototype).wires = true;
declareNoDotkey(Wired.prototype);
