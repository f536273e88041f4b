// The constructor that is running, for the code of ours that it calls.
import { stateless } from '../../runtime/stateless';
import type { Blueprint } from '../blueprint/blueprint';
import type { Component } from '../scope/component';
import type { Context } from '../tsyringe/container';

export interface Construction {
  readonly component: Component;
  readonly context: Context;
  /** Whether the wiring in a base class has yet to learn that this instance is seen to. */
  offer: boolean;
}

let current: Construction | undefined;

export function currentConstruction(): Construction | undefined {
  return current;
}

/** Returns the one before, which the caller must put back. */
export function swapConstruction(next: Construction | undefined): Construction | undefined {
  const before = current;
  current = next;
  return before;
}

/** Calls a constructor on behalf of `component`. `built` is its `new.target`. */
export function constructAs(
  component: Component,
  type: object,
  args: unknown[],
  { built = type, context, offer }: { built?: object; context?: Context; offer: boolean },
): object {
  const before = swapConstruction({ component, context, offer });
  try {
    return Reflect.construct(type as () => void, args, built as () => void) as object;
  } finally {
    current = before;
  }
}

/**
 * The component for which this class is being constructed. It is given once, before any body runs,
 * unless it is to be passed on to a further base.
 */
export function takeComponent(blueprint: Blueprint, passOn = false): Component | undefined {
  if (!current?.offer || current.component.blueprint !== blueprint) return undefined;
  current.offer = passOn;
  return current.component;
}

/**
 * Lets a constructor read the view of a property. This is out of reach where the compiler defines
 * the field on the instance, as undefined.
 */
export function offerViewEarly(prototype: object, name: string | symbol): void {
  if (name in prototype) return;
  const accessors = {
    get(this: object) {
      const component = current?.component;
      const isOwn = component?.blueprint.prototype === Object.getPrototypeOf(this);
      return isOwn ? component!.earlyView(name) : undefined;
    },
    set(this: object, value: unknown) {
      const field = { value, writable: true, enumerable: true, configurable: true };
      Object.defineProperty(this, name, field);
    },
  };
  for (const accessor of Object.values(accessors)) stateless.add(accessor);
  Object.defineProperty(prototype, name, { configurable: true, ...accessors });
}
