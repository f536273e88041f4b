// What the decorators record. A class's marks are kept on its prototype, and are its own alone.
import 'reflect-metadata';
import type { StandardSchemaV1 } from '@standard-schema/spec';
import { markKey } from '../copies';
import type { Key } from '../keys';
import type { Target, TargetOptions } from './targets';

/**
 * Whether a class has an instance for each request, one in each scope, one for a scope and all
 * below it, or one in all.
 */
export type Lifetime = 'transient' | 'scoped' | 'shared' | 'singleton';

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- as tsyringe's tokens have it
export type Constructor<T = object> = new (...args: any[]) => T;

export interface ConnectionMark {
  readonly method: string | symbol;
  readonly getter: boolean;
  readonly supplier: boolean;
  readonly target: Target;
  readonly options: TargetOptions;
}

export function isSameConnection(a: ConnectionMark, b: ConnectionMark): boolean {
  const home = ({ options }: ConnectionMark): unknown => options.box ?? options.container;
  return a.method === b.method && a.target === b.target && home(a) === home(b);
}

export interface ViewSettings {
  readonly defaults?: object;
  readonly schema?: StandardSchemaV1;
}

export interface ViewMark extends ViewSettings {
  /** The name of a property, or the index of a constructor parameter. */
  readonly slot: string | symbol | number;
  readonly dotkeys: readonly string[] | undefined;
  readonly inherit: boolean;
}

class ClassMarks {
  /** Whether construction is watched here: by a class decorator, or by `Wired`. */
  wires = false;
  /** The class as it was written, where a class decorator has put a wrapper in its place. */
  original: Constructor | undefined;
  lifetime: Lifetime | undefined;
  /** What a layer above makes of the class: a `Role`, which only its components look into. */
  role: object | undefined;
  /** Set by `@params` on the class. */
  classView: ViewSettings | undefined;
  readonly connections: ConnectionMark[] = [];
  readonly views: ViewMark[] = [];
  /** The methods marked with `@onStart`. */
  readonly starts: (string | symbol)[] = [];
  /** Given for a subsystem. */
  parts: Readonly<Record<string, Constructor>> | undefined;
  localKeys: readonly Key[] | undefined;
  /** A member that is of use only in a partial, as it stands in a message: `@variable on x`. */
  needsRole: string | undefined;
}

/** A store of one record per class, made on first use. */
export function markStore<T extends object>(
  create: () => T,
): { of(prototype: object): T | undefined; on(prototype: object): T } {
  const key = markKey();
  const of = (prototype: object): T | undefined =>
    Reflect.getOwnMetadata(key, prototype) as T | undefined;
  return {
    of,
    on(prototype) {
      if (!of(prototype)) Reflect.defineMetadata(key, create(), prototype);
      return of(prototype)!;
    },
  };
}

export const classMarks = markStore(() => new ClassMarks());

/** A class as it was written, whether or not a wrapper has taken its place. */
export function originalOf(prototype: object): Constructor {
  return classMarks.of(prototype)?.original ?? (prototype.constructor as Constructor);
}
