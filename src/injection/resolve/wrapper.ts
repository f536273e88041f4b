// Wires the instances that are made with `new`, where no container is there to do it.
import { warn } from '../../errors/warnings';
import { WiretrixError } from '../../errors/wiretrix-error';
import { declareNoDotkey } from '../../params/view/class-dotkeys';
import { sourceOf } from '../../runtime/source';
import { Blueprint } from '../blueprint/blueprint';
import { canThrow } from '../blueprint/class-source';
import { constructAs, takeComponent } from './construction';
import '../tsyringe/hooks';
import { classMarks, originalOf, type Constructor } from '../decorators/marks';
import { Component } from '../scope/component';
import { rootCore } from '../scope/core';
import { rootContainer } from '../tsyringe/container';

/** These are on the instance already, and would not be found through a Proxy of it. */
function hasPrivateMembers(prototype: object): boolean {
  return sourceOf(originalOf(prototype)).includes('.#');
}

/** For an instance that is made with `new`. */
function looseComponent(blueprint: Blueprint): Component {
  if (blueprint.parts) {
    throw new WiretrixError(
      'NOT_WIRED',
      `${blueprint.name} is a subsystem, whose parts need a scope, so it cannot be made with new. Use scope.resolve(${blueprint.name}) or scope.add(${blueprint.name}, { name }).`,
    );
  }
  return new Component(blueprint, rootCore(), { resolved: false });
}

function wire(component: Component, instance: object): object {
  const { views, chain, wiredAt } = component.blueprint;
  const late = views.filter((view) => chain.indexOf(view.declarer) > chain.indexOf(wiredAt!));
  if (late.length > 0 && chain.slice(0, chain.indexOf(wiredAt!) + 1).some(hasPrivateMembers)) {
    throw new WiretrixError(
      'NOT_WIRED',
      `${component.blueprint.name} adds a @params property to a base class with #private members, so it needs @wired() or @partial() of its own to be made with new.`,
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
    component.wire(self);
  } catch (error) {
    component.disconnect();
    throw error;
  }
  return self;
}

/**
 * The constructor that a class decorator puts in its class's place. The two share one prototype,
 * so instances keep the hidden class, the name and the `instanceof` that they would have had.
 */
export function wrapClass<Class extends abstract new (...args: never[]) => object>(
  target: Class,
): Class {
  const prototype = target.prototype as object;
  const marks = classMarks.on(prototype);
  Blueprint.forget(prototype);
  if (marks.original) return target;
  marks.original = target as unknown as Constructor;
  marks.wires = true;

  function Wrapper(...args: unknown[]): object {
    const built = new.target === Wrapper ? target : new.target;
    const blueprint = Blueprint.of(built.prototype as object);
    if (blueprint.wiredAt !== prototype) return Reflect.construct(target, args, built) as object;
    // Only `Wired` is left to ask. An offer that nobody took would pass to an instance made in a body.
    const offer = prototype instanceof Wired;
    if (built !== target && takeComponent(blueprint, offer))
      return Reflect.construct(target, args, built) as object;

    const component = looseComponent(blueprint);
    const { declarer, params } = blueprint.constructorParams;
    if (declarer === prototype || Object.prototype.isPrototypeOf.call(declarer, prototype)) {
      params.forEach(({ view }, index) => view && (args[index] ??= component.createView(view)));
    }
    return wire(component, constructAs(component, target, args, { built, offer }));
  }

  Object.setPrototypeOf(Wrapper, target);
  Object.defineProperties(Wrapper, {
    prototype: { value: prototype },
    name: { value: target.name },
    length: { value: target.length },
  });
  Object.defineProperty(prototype, 'constructor', { value: Wrapper });
  // One of tsyringe's decorators, standing below ours, has registered the class as it was written.
  if (rootContainer.isRegistered(marks.original)) {
    rootContainer.register(Wrapper as unknown as Constructor, { useToken: marks.original });
  }
  return Wrapper as unknown as Class;
}

/**
 * A base class that does what `@wired()` does, for code without a container: an instance made with
 * `new` has its marked members wired, to the root scope's parameters and signals.
 */
export class Wired {
  constructor() {
    const blueprint = Blueprint.of(new.target.prototype);
    const known = takeComponent(blueprint);
    if (!known) {
      warnIfConnectedEarly(blueprint);
      return wire(looseComponent(blueprint), this);
    }
    // A role may need its component before construction ends.
    if (blueprint.role) known.adopt(this);
  }
}

const checked = new WeakSet<Blueprint>();

/** No code of ours runs after the constructor of a subclass, so none could see it fail. */
function warnIfConnectedEarly(blueprint: Blueprint): void {
  const { name, chain, connections } = blueprint;
  if (connections.length === 0 || checked.has(blueprint)) return;
  if (chain.some((prototype) => canThrow(originalOf(prototype)))) {
    warn(
      'CONNECTED_EARLY',
      `The constructor of ${name} can throw, and ${name}.${String(connections[0].method)} would then stay connected, since Wired connects it first. Put @wired() on the class.`,
    );
  }
  checked.add(blueprint);
}

classMarks.on(Wired.prototype).wires = true;
declareNoDotkey(Wired.prototype);
