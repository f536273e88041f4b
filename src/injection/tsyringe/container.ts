// tsyringe's public face, as far as we use it.
import 'reflect-metadata';
import { container, type DependencyContainer, type InjectionToken } from 'tsyringe';

export { container, inject, injectable } from 'tsyringe';
export type { DependencyContainer, InjectionToken };

/** tsyringe's tokens, and abstract classes, which it takes but does not type. */
export type AnyToken<T> = InjectionToken<T> | (abstract new (...args: never[]) => T);

export type Token = InjectionToken<unknown>;

export interface Disposable {
  dispose(): unknown;
}

/** What tsyringe passes along one request, for its resolution-scoped classes. */
export type Context = object | undefined;

/** A request in the form that tsyringe's parameter decorators record. */
export interface Request {
  readonly token: Token;
  readonly multiple?: boolean;
  readonly isOptional?: boolean;
  readonly transform?: Token;
  readonly transformArgs?: readonly unknown[];
}

export type Container = DependencyContainer;

export const rootContainer = container;
