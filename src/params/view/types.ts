/** A plain object is a group of parameters; an array or anything with methods is one value. */
type IsGroup<V> = [V] extends [object]
  ? [Extract<V[keyof V], (...args: never[]) => unknown>] extends [never]
    ? [V] extends [(...args: never[]) => unknown]
      ? false
      : true
    : false
  : false;

/** The dotkeys of `T`, from its own names down to four levels. */
type Dotkey<T, Depth extends 0[] = []> = Depth['length'] extends 4
  ? never
  : {
      [K in keyof T & string]-?: IsGroup<T[K]> extends true
        ? K | `${K}.${Dotkey<T[K], [...Depth, 0]>}`
        : K;
    }[keyof T & string];

type At<T, K> = K extends keyof T
  ? T[K]
  : K extends `${infer Group extends keyof T & string}.${infer Rest}`
    ? At<T[Group], Rest>
    : never;

type DeepFields<T> = { [K in Extract<Exclude<Dotkey<T>, keyof T>, string>]: At<T, K> };

type MemberName = 'get' | 'set' | 'dset' | 'context' | 'refresh' | 'live' | 'toJSON';

/** Every name of `T`, with deeper ones as dotkeys. */
type Named<T> = T & DeepFields<T>;

/** The parameters of a view, as its properties. */
export type ViewFields<T> = { [K in keyof T as Exclude<K, MemberName>]: T[K] } & DeepFields<T>;

/** A list is copied on its way in, so a read-only one will do. */
type Given<V> = V extends readonly unknown[] ? { readonly [I in keyof V]: Given<V[I]> } : V;

/** Some of the values of `T`: nested, flat or a mix. */
export type ViewValues<T> = {
  [K in keyof T]?: IsGroup<T[K]> extends true ? ViewValues<T[K]> : Given<T[K]>;
} & Partial<DeepFields<T>>;

/** All that a view has beside its parameters. */
export interface ViewMembers<T> {
  /** Reads a parameter, also one that is named like a member. */
  get<K extends keyof Named<T>>(name: K): Named<T>[K];
  /** Reads a parameter that may be missing. */
  get<K extends string, F>(
    name: K,
    fallback: F,
  ): K extends keyof Named<T> ? Exclude<Named<T>[K], undefined> | F : F;
  set<K extends keyof Named<T>>(name: K, value: Named<T>[K]): void;
  /** Sets several values: all of them, or after an error none. */
  dset(values: ViewValues<T>): void;
  /** Runs `action` with other values, then restores the old ones. */
  context<R>(values: ViewValues<T>, action: () => R): R;
  /** Takes the container's present values. */
  refresh(): void;
  /** While false, the view keeps its values and writes stay in it. */
  live: boolean;
  /** The values as a nested plain object. */
  toJSON(): T;
}
