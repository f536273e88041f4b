// What is called, and how.

export type AnyFunction = (...args: never[]) => unknown;

/** A function and the `this` that it is called with. */
export interface Callee {
  readonly fn: AnyFunction;
  readonly owner: object | undefined;
}

export interface ReceiverTraits {
  weak?: boolean;
  once?: boolean;
  data?: object;
  /** Whether it claims to be the only source. */
  supplier?: boolean;
  /** The name under which the owner has the function, where that is known. */
  method?: string | symbol;
  /** Whether `method` names a getter. */
  getter?: boolean;
}
