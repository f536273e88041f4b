// Works out what a constructor is given, from what the compiler and `@inject` recorded.
import { classNameOf } from '../../params/view/class-dotkeys';
import { View } from '../../params/view/view';
import { Signal } from '../../signals/signal';
import { Wire } from '../../signals/wire';
import { choosesBaseArguments, defaultsToInjected } from './class-source';
import { parameterView, type ClassView } from './class-views';
import { classMarks, originalOf, type Constructor } from '../decorators/marks';
import type { Request, Token } from '../tsyringe/container';
import { requestsOn } from '../tsyringe/internals';

/** With none of its fields, the parameter is left to its default value. */
export interface ConstructorParam {
  readonly view?: ClassView;
  readonly request?: Request;
  /** Why it cannot be resolved, unless its type is registered or overridden. */
  readonly fault?: string;
  readonly takesPromise?: boolean;
}

export interface ConstructorParams {
  /** The class whose constructor takes them. */
  readonly declarer: object;
  readonly params: readonly ConstructorParam[];
}

/** What the compiler records for an interface, a union or a primitive. */
const ERASED: readonly unknown[] = [
  Object,
  Number,
  String,
  Boolean,
  Array,
  Function,
  Symbol,
  BigInt,
  Promise,
];

/** A fresh one of these would be connected to nothing. */
const NEEDS_MARK = new Map<unknown, string>([
  [Signal, '@inject(key), with a key from signalKey()'],
  [Wire, '@inject(key), with a key from wireKey()'],
  [View, '@params()'],
]);

function typesOf(original: Constructor): unknown[] | undefined {
  return Reflect.getOwnMetadata('design:paramtypes', original) as unknown[] | undefined;
}

/** How many parameters a class's own constructor is known to have. */
function countParams(prototype: object): number {
  const original = originalOf(prototype);
  const marked = [
    ...Object.keys(requestsOn(original)),
    ...(classMarks.of(prototype)?.views ?? []).map((mark) => mark.slot),
  ];
  return Math.max(
    original.length,
    typesOf(original)?.length ?? 0,
    ...marked.map((slot) => (/^\d+$/.test(String(slot)) ? Number(slot) + 1 : 0)),
  );
}

/** The last class with a constructor of its own. Source is read only where a base takes arguments. */
function declarerIn(chain: readonly object[]): object {
  return chain.reduce((base, heir) => {
    const original = originalOf(heir);
    if (countParams(heir) > 0 || typesOf(original)) return heir;
    return countParams(base) > 0 && choosesBaseArguments(original) ? heir : base;
  });
}

export function constructorParams(chain: readonly object[]): ConstructorParams {
  const declarer = declarerIn(chain);
  const original = originalOf(declarer);
  const types = typesOf(original);
  const requests = requestsOn(original);
  const params = Array.from({ length: countParams(declarer) }, (_, index): ConstructorParam => {
    const view = parameterView(chain, declarer, index);
    if (view) return { view };
    const token = types?.[index] as Token | undefined;
    if (requests[index]) return { request: requests[index], takesPromise: token === Promise };
    const unknowable = token === undefined || ERASED.includes(token);
    if (unknowable && index >= original.length) return {};
    if (index >= original.length && defaultsToInjected(original, index)) return {};
    const reason = types ? reasonFor(token) : noMetadata(chain, declarer);
    const fault =
      reason && `Parameter ${index} of the constructor of ${classNameOf(declarer)} ${reason}`;
    return { request: unknowable ? undefined : { token }, fault };
  });
  return { declarer, params };
}

/** The first parameter of a plain class that tsyringe would refuse, or silently leave undefined. */
export function untypedParam(original: Constructor): string | undefined {
  if (original.length === 0 || typesOf(original)) return undefined;
  const prototype = original.prototype as object;
  return constructorParams([prototype]).params.find((param) => param.fault)?.fault;
}

function reasonFor(type: unknown): string | undefined {
  if (type === undefined) {
    return 'has a type that was undefined when the class was declared. If two files import each other, use @inject(delay(() => Class)).';
  }
  if (ERASED.includes(type)) {
    return 'has a type that does not exist at run time, such as an interface or a number. Mark it with @inject(token), or with @params() for a view. If it is a class, import it without "type".';
  }
  const mark = NEEDS_MARK.get(type);
  return mark && `does not say which ${(type as Constructor).name} it wants. Mark it with ${mark}.`;
}

function noMetadata(chain: readonly object[], declarer: object): string {
  const heir = chain.at(-1)!;
  const compilers =
    'give it the default injected(Token), or mark the parameter with @inject(Token): standard decorators, esbuild, tsx and vitest record no types, and tsc does only with "emitDecoratorMetadata".';
  if (classMarks.of(declarer)?.original) return `has no recorded type, so ${compilers}`;
  const own = heir === declarer ? '' : `, or give ${classNameOf(heir)} a constructor of its own`;
  return `has no recorded type. Put @wired() or @injectable() on ${classNameOf(declarer)}${own}. If it has one, ${compilers}`;
}
