// Builds an instance of a wired class in a scope, after all that it depends on.
import { quote } from '../../errors/show';
import { didYouMean } from '../../errors/suggest';
import { WiretrixError } from '../../errors/wiretrix-error';
import type { Blueprint } from '../blueprint/blueprint';
import type { ConstructorParam } from '../blueprint/constructor-params';
import {
  checkDefaultsUsed,
  checkLent,
  checkNoPart,
  checkNotAskedFor,
  checkNotListedAbove,
} from '../scope/boundary-slips';
import { Component } from '../scope/component';
import type { ScopeCore } from '../scope/core';
import type { InstanceOverrides } from '../scope/overrides';
import { Part } from '../scope/part';
import { joinStartups, type Startups } from '../scope/startup';
import type { Context, Request } from '../tsyringe/container';
import { constructAs, swapConstruction } from './construction';
import { resolveRequest, type Leeway } from './request';
import {
  captiveError,
  currentPart,
  cycleError,
  enter,
  enterOurs,
  leaveOurs,
  nameOf,
  pathError,
  requestFrom,
  singletonIn,
  swapPart,
} from './resolution';
import { buildSingleton, lendSingleton, noteComponent } from './singletons';

/** The component whose dependencies are being resolved. */
let consumer: Component | undefined;

/** The instance that a request gets: a new one, or the one that its lifetime shares. */
export function provide(blueprint: Blueprint, asker: ScopeCore, context: Context): object {
  const lifetime = asker.lifetimeOf(blueprint);
  if (lifetime === 'transient') {
    if (asker.above.length > 0) checkNotListedAbove(blueprint, asker);
    const part = currentPart();
    const component = new Component(blueprint, asker, part?.host === asker.host ? { part } : {});
    build(component, context);
    consumer?.transients.push(component);
    return component.instance;
  }
  const owner =
    lifetime === 'singleton' ? asker.top : lifetime === 'shared' ? asker.ownerOf(blueprint) : asker;
  const singleton = singletonIn(asker.host);
  if (lifetime === 'singleton') {
    if (!owner.instances.has(blueprint))
      buildSingleton(owner.host, asker.host, () => keep(blueprint, owner, context).instance);
  } else if (singleton) {
    const outlives = lifetime === 'scoped' && singleton.holder !== singleton.asker;
    if (outlives || owner === owner.top) throw captiveError(blueprint.original);
  }
  const component = owner.instances.get(blueprint) ?? keep(blueprint, owner, context);
  if (lifetime === 'shared' && owner !== asker) checkLent(component, asker);
  const { instance, startups } = component;
  awaitStartups(startups, asker);
  if (lifetime === 'singleton') lendSingleton(instance, asker);
  return instance;
}

/** Makes these part of the start of a scope, and of the instance that is being built in it. */
export function awaitStartups(startups: Startups, scope: ScopeCore): void {
  scope.startups = joinStartups(scope.startups, startups);
  if (consumer) consumer.startups = joinStartups(consumer.startups, startups);
}

/** Builds the one instance of a class that `scope` has. */
function keep(blueprint: Blueprint, scope: ScopeCore, context: Context): Component {
  if (scope.unfinished.includes(blueprint)) enter(blueprint.original, context, true);
  if (blueprint.lifetime === 'shared' && scope.started && blueprint.starts.length > 0) {
    const message = `${blueprint.name} is shared and has @onStart on ${String(blueprint.starts[0])}, but is first built after its scope has started. List it in the partials of that scope.`;
    scope.warnOf([{ code: 'NOT_STARTED', message }]);
  }
  const asker = consumer?.blueprint.name;
  if (blueprint.role ?? blueprint.parts) checkNoPart(blueprint, scope, asker);
  scope.unfinished.push(blueprint);
  try {
    const component = new Component(blueprint, scope, { part: treeOf(blueprint, scope) });
    component.asker = asker;
    build(component, context);
    scope.instances.set(blueprint, component);
    return component;
  } finally {
    scope.unfinished.pop();
  }
}

export function buildNamed(
  blueprint: Blueprint,
  scope: ScopeCore,
  path: string,
  overrides: InstanceOverrides | undefined,
): object {
  const part = treeOf(blueprint, scope, path, overrides);
  return build(new Component(blueprint, scope, { path, part, overrides }), undefined);
}

/** Lays out the parts of a subsystem, none of which is built yet. */
function treeOf(
  blueprint: Blueprint,
  scope: ScopeCore,
  name?: string,
  overrides?: InstanceOverrides,
): Part | undefined {
  if (!blueprint.parts) return undefined;
  const exposed = name === undefined && scope.options.subject === blueprint;
  const top = new Part(blueprint, name, { scope, overrides, exposed });
  const remedy = `${blueprint.name} has a part of that name too, so rename that part, or add the subsystem under a name with scope.add.`;
  for (const { path } of top.all.slice(1)) scope.checkFree(path!, remedy);
  return top;
}

/** The instance of a part, which is built when it is first needed. */
export function fill(part: Part, scope: ScopeCore): unknown {
  const { blueprint, path, filled } = part;
  if (filled) return filled.value;
  if (part.building)
    throw cycleError(path === undefined ? blueprint!.name : quote(path), blueprint!.original);
  checkNotAskedFor(part, scope);
  // With no context, since two parts of one class that need each other's work are no cycle.
  return build(new Component(blueprint!, scope, { path, part }), undefined);
}

function build(component: Component, context: Context): object {
  const { blueprint, scope, overrides } = component;
  const node = component.fillsPart ? component.part : undefined;
  enterOurs(blueprint.original, context);
  const outer = consumer;
  const outerPart = swapPart(component.part);
  const outerConstruction = swapConstruction(undefined);
  try {
    if (blueprint.fault) throw pathError('NOT_WIRED', blueprint.fault);
    consumer = component;
    if (node) {
      node.building = true;
      for (const part of node.parts) fill(part, scope);
    }
    const args = blueprint.constructorParams.params.map((each) =>
      argument(component, each, context),
    );
    consumer = undefined;
    swapPart(undefined);
    component.wire(construct(component, args, context));
    if (scope.above.length > 0) checkDefaultsUsed(component);
    if (overrides) checkOverrides(blueprint, overrides);
  } catch (error) {
    abandon(component);
    throw error;
  } finally {
    if (node) node.building = false;
    consumer = outer;
    swapPart(outerPart);
    swapConstruction(outerConstruction);
    leaveOurs();
  }
  if (node) node.filled = { value: component.instance };
  scope.admit(component);
  noteComponent(component);
  if (outer) outer.startups = joinStartups(outer.startups, component.startups);
  return component.instance;
}

function construct(component: Component, args: unknown[], context: Context): object {
  const { original, views, name } = component.blueprint;
  try {
    return constructAs(component, original, args, { context, offer: true });
  } catch (cause) {
    if (views.length === 0 || !(cause instanceof TypeError) || !/\bundefined\b/.test(cause.message))
      throw cause;
    throw new WiretrixError(
      'NOT_WIRED',
      `Building ${name} failed: ${cause.message}. The view this.${String(views[0].property)} is not there until construction ends. To read parameters sooner, put @params on a constructor parameter; for an initial value, use @variable({ from }).`,
      { cause },
    );
  }
}

/** What was built for a failed instance alone goes with it, unless a registration may have kept it. */
function abandon(component: Component): void {
  const { scope, dependencies, transients, part } = component;
  scope.dismiss(component);
  for (const transient of transients) {
    const token = dependencies.find(({ value }) => value === transient.instance)?.request.token;
    if (token && !scope.host.isRegistered(token, true)) abandon(transient);
  }
  if (!component.fillsPart || part!.outer) return;
  for (const other of scope.components)
    if (other.part?.lineage.includes(part!)) scope.dismiss(other);
}

function argument(component: Component, param: ConstructorParam, context: Context): unknown {
  const { view, request, fault, takesPromise } = param;
  if (view) return component.createView(view);
  const token = request?.token;
  if (
    fault &&
    !(token && (component.overrides?.find(token) ?? component.scope.host.isRegistered(token, true)))
  ) {
    throw pathError('MISSING_TYPE_INFO', fault);
  }
  return request && depend(component, request, context, { takesPromise });
}

/** Serves a request that a component's constructor makes while it runs. */
export function inject(component: Component, request: Request, context: Context): unknown {
  const outer = consumer;
  consumer = component;
  try {
    return requestFrom(component.part, () =>
      depend(component, request, context, { skipsUnknownClass: true }),
    );
  } finally {
    consumer = outer;
  }
}

function depend(component: Component, request: Request, context: Context, leeway: Leeway): unknown {
  // In a subsystem they are looked up with its parts.
  const override = component.part ? undefined : component.overrides?.find(request.token);
  const value = override
    ? override.value
    : resolveRequest(component.scope.host, request, context, leeway);
  component.dependencies.push({ request, value });
  return value;
}

function checkOverrides({ name, parts }: Blueprint, { idle, asked }: InstanceOverrides): void {
  if (idle === undefined) return;
  const plain = (each: unknown): string => (typeof each === 'string' ? each : nameOf(each));
  const subject = parts
    ? `Nothing in ${name} is or takes`
    : `The constructor of ${name} does not take`;
  throw pathError(
    'UNKNOWN_TOKEN',
    `${subject} ${nameOf(idle)}, so overriding it would do nothing.${didYouMean(plain(idle), [...asked].map(plain))}`,
  );
}
