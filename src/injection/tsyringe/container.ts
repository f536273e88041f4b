// tsyringe as we see it: its public container, and the private members that `hooks.ts` extends.
import 'reflect-metadata';
import { container, Lifecycle, type DependencyContainer, type InjectionToken } from 'tsyringe';

export { container, inject, injectable } from 'tsyringe';
export type { DependencyContainer, InjectionToken };

/** tsyringe's tokens, and abstract classes, which it takes but does not type. */
export type AnyToken<T> = InjectionToken<T> | (abstract new (...args: never[]) => T);

export type Token = InjectionToken<unknown>;

export interface Disposable {
  dispose(): unknown;
}

export interface Registration {
  readonly provider: { useClass?: unknown; useToken?: unknown };
  readonly options: { lifecycle: Lifecycle };
  readonly instance?: unknown;
}

/** What tsyringe passes along one request, for its resolution-scoped classes. */
export type Context = object | undefined;

export interface Container extends DependencyContainer {
  readonly parent: Container | undefined;
  disposed: boolean;
  /** What it has built that has a `dispose` method, in the order of building. */
  readonly disposables: Set<Disposable>;
  readonly _registry: { entries(): Iterable<[Token, Registration[]]> };
  resolve<T>(token: InjectionToken<T>, context?: Context, isOptional?: boolean): T;
  resolveAll<T>(token: InjectionToken<T>, context?: Context, isOptional?: boolean): T[];
  resolveRegistration(registration: Registration, context: Context): unknown;
  resolveParams(context: Context, target: unknown): (param: unknown, index: number) => unknown;
  construct(target: unknown, context: Context): unknown;
  createChildContainer(): Container;
}

export const rootContainer = container as Container;

export function isSingleton(registration: Registration): boolean {
  return registration.options.lifecycle === Lifecycle.Singleton;
}

/** tsyringe's own rule: a `dispose` method that takes no arguments. */
export function isDisposable(instance: object): instance is Disposable {
  const { dispose } = instance as { dispose?: unknown };
  return typeof dispose === 'function' && dispose.length === 0;
}

/** A container and its ancestors, nearest first. */
export function lineage(start: Container): Container[] {
  return [start, ...(start.parent ? lineage(start.parent) : [])];
}
