// What we need of tsyringe that it keeps private.
import 'reflect-metadata';
import { injectable, Lifecycle } from 'tsyringe';
import type { Container, Context, Disposable, Request, Token } from './container';

export interface Registration {
  readonly provider: { useClass?: unknown; useFactory?: unknown };
  readonly options: { lifecycle: Lifecycle };
  readonly instance?: unknown;
}

interface Registry<Item> {
  readonly _registryMap: Map<Token, Item[]>;
}

export interface Internals extends Container {
  readonly parent: Internals | undefined;
  disposed: boolean;
  /** What it has built that has a `dispose` method, in the order of building. */
  readonly disposables: Set<Disposable>;
  readonly _registry: Registry<Registration>;
  readonly interceptors: Record<'preResolution' | 'postResolution', Registry<unknown>>;
  resolve<T>(token: Token, context?: Context, isOptional?: boolean): T;
  resolveAll<T>(token: Token, context?: Context, isOptional?: boolean): T[];
  getRegistration(token: Token): Registration | null;
  resolveRegistration(registration: Registration, context: Context): unknown;
  resolveParams(context: Context, target: unknown): (param: unknown, index: number) => unknown;
  construct(target: unknown, context: Context): unknown;
}

/** What `delay(() => Class)` gives. */
export interface Delayed {
  wrap(): Token;
  createProxy(create: (type: Token) => unknown): object;
}

export function isDelayed(token: unknown): token is Delayed {
  return typeof token === 'object' && token !== null && 'createProxy' in token;
}

export function isToken(value: unknown): value is Token {
  return ['string', 'symbol', 'function'].includes(typeof value) || isDelayed(value);
}

/** The class that a delayed token stands for. Any other token as it is. */
export function undelayed(token: Token): Token {
  return isDelayed(token) ? (token as Delayed).wrap() : token;
}

export function parentOf(container: Container): Container | undefined {
  return (container as Internals).parent;
}

/** A container and its ancestors, nearest first. */
export function lineage(start: Container): Internals[] {
  const parent = parentOf(start);
  return [start as Internals, ...(parent ? lineage(parent) : [])];
}

function lists({ _registryMap }: Registry<unknown>, token: Token): boolean {
  return !!_registryMap.get(token)?.length;
}

/**
 * Whether a token has no registration and no interceptor. tsyringe's own ways of asking each add an
 * entry to a Map, which would be a fifth of the cost of a scope.
 */
export function isBare(container: Container, token: Token): boolean {
  const { disposed, interceptors } = container as Internals;
  if (
    disposed ||
    lists(interceptors.preResolution, token) ||
    lists(interceptors.postResolution, token)
  )
    return false;
  for (let each: Internals | undefined = container as Internals; each; each = each.parent)
    if (lists(each._registry, token)) return false;
  return true;
}

/** Builds a class for which the container has nothing registered. */
export function constructIn(container: Container, type: Token, context: Context): unknown {
  return (container as Internals).construct(type, context);
}

/** Asks for a token in the course of a request. */
export function resolveIn(container: Container, request: Request, context: Context): unknown {
  const { token, multiple, isOptional } = request;
  return multiple
    ? (container as Internals).resolveAll(token, undefined, isOptional)
    : (container as Internals).resolve(token, context, isOptional);
}

export function providerOf(
  container: Container,
  token: Token,
): Registration['provider'] | undefined {
  return (container as Internals).getRegistration(token)?.provider;
}

export function unregister(container: Container, token: Token): void {
  (container as Internals)._registry._registryMap.delete(token);
}

/** The strings that a container or one above it provides. */
export function registeredNames(container: Container): string[] {
  return lineage(container)
    .flatMap((each) => [...each._registry._registryMap])
    .flatMap(([token, all]) => (typeof token === 'string' && all.length > 0 ? [token] : []));
}

/** The outermost container that has this registration. */
export function holderOf(container: Container, registration: Registration): Container {
  const holds = (each: Internals): boolean =>
    [...each._registry._registryMap].some(([, registered]) => registered.includes(registration));
  return lineage(container).findLast(holds) ?? container;
}

export function isSingleton({ options }: Registration): boolean {
  return options.lifecycle === Lifecycle.Singleton;
}

export function isTransient({ options }: Registration): boolean {
  return options.lifecycle === Lifecycle.Transient;
}

export function disposablesOf(container: Container): Set<Disposable> {
  return (container as Internals).disposables;
}

/** Makes a container refuse all further use. */
export function close(container: Container): void {
  (container as Internals).disposed = true;
}

/** What `@inject` and its like have recorded on a class, or by a slip on its prototype. */
export function requestsOn(target: object): Record<string, Request> {
  return (Reflect.getOwnMetadata('injectionTokens', target) ?? {}) as Record<string, Request>;
}

let typeInfo: Map<unknown, unknown[]> | undefined;

/**
 * The parameters that `@injectable()` has recorded for a class; undefined if it has no such mark.
 *
 * tsyringe keeps them in a Map that it does not export, and that is all the trace the mark leaves.
 * An import of its inner file would find another Map in a bundle, so we watch one being written.
 */
export function injectableParams(type: unknown): unknown[] | undefined {
  if (!typeInfo) {
    class Probe {}
    const set = Object.getOwnPropertyDescriptor(Map.prototype, 'set')!;
    const found: Map<unknown, unknown[]>[] = [];
    function watch(this: Map<unknown, unknown[]>, key: unknown): void {
      if (key === Probe) found.push(this);
    }
    Reflect.defineProperty(Map.prototype, 'set', { value: watch });
    try {
      injectable()(Probe);
    } finally {
      Reflect.defineProperty(Map.prototype, 'set', set);
    }
    typeInfo = found.at(-1) ?? new Map();
  }
  return typeInfo.get(type);
}
