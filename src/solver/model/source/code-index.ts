// The code of a model by name, so that a function's usage can be followed into what it calls.
import { originalOf } from '../../../injection/decorators/marks';
import { ShapeCache } from '../../../runtime/shape-cache';
import { sourceId } from '../../../runtime/source';
import { stateless } from '../../../runtime/stateless';
import { HAS_PARSER } from '../../../runtime/syntax';
import { Channel } from '../../../signals/channel';
import { cachedCode } from '../../decorators/cached';
import { scopesOf, type Submodel } from '../submodel';
import { fieldsOf, prototypesOf, type Holder } from './holders';
import { parseFunction, parsePrivateMethods } from './parse-function';
import { UsageReader, type Assignment, type Usage } from './usage';

/** The usage of some functions, and of all that they may call. */
export interface Reach extends Usage {
  /** Whether it calls code that could not be read. */
  readonly opaque: boolean;
}

const UNREADABLE: Usage = {
  reads: new Set(),
  assignments: [],
  touches: new Set(),
  calls: new Set(['']),
};

/** These methods lead to the receivers of the signals and wires that no field is seen to hold. */
const SENDING = /^(emit|fetch)/;

const usages = new ShapeCache<Usage>();
const privateUsages = new ShapeCache<[string, Usage][]>();
const methods = new WeakMap<object, [string, object][]>();

export function usageOf(given: object): Usage {
  if (!HAS_PARSER) return UNREADABLE;
  const fn = cachedCode.get(given) ?? given;
  return usages.get(`${sourceId(fn)}`, () => {
    const syntax = parseFunction(fn);
    try {
      return syntax ? new UsageReader(syntax) : UNREADABLE;
    } catch (error) {
      // A generated sum of thousands of terms is nested too deep for the stack.
      if (error instanceof RangeError) return UNREADABLE;
      throw error;
    }
  });
}

/** False for a bound or native function, and wherever there is no parser. */
export function isReadable(fn: object): boolean {
  return usageOf(fn) !== UNREADABLE;
}

function privateUsagesOf(prototype: object): [string, Usage][] {
  const type = originalOf(prototype);
  return privateUsages.get(`${sourceId(type)}`, () =>
    parsePrivateMethods(type).map(([name, fn]) => [name, new UsageReader(fn)]),
  );
}

function methodsOf(prototype: object): [string, object][] {
  let list = methods.get(prototype);
  if (!list) {
    list = Object.entries(Object.getOwnPropertyDescriptors(prototype)).flatMap(([name, member]) =>
      Object.values(member)
        .filter((value) => typeof value === 'function' && name !== 'constructor')
        .filter((fn) => !stateless.has(fn as object))
        .map((fn): [string, object] => [name, fn as object]),
    );
    methods.set(prototype, list);
  }
  return list;
}

export class CodeIndex {
  readonly #functions = new Map<string, Set<object>>();
  readonly #prototypes = new Set<object>();

  constructor(holders: readonly Holder[], submodels: readonly Submodel[]) {
    if (!HAS_PARSER) return;
    const channels = new Map<Channel, Set<string>>();
    for (const { object } of holders) {
      for (const prototype of prototypesOf(object)) this.#prototypes.add(prototype);
      for (const [key, value] of fieldsOf(object)) {
        if (typeof value === 'function') this.#add(key, value);
        if (value instanceof Channel)
          channels.set(value, (channels.get(value) ?? new Set<string>()).add(key));
      }
    }
    for (const prototype of this.#prototypes)
      for (const [name, fn] of methodsOf(prototype)) this.#add(name, fn);
    // To use a field that holds a signal or a wire is to call its receivers.
    for (const scope of scopesOf(submodels)) {
      for (const { receivers } of scope.components) {
        for (const { channel, callee } of receivers)
          if (callee)
            for (const key of channels.get(channel) ?? ['emit']) this.#add(key, callee.fn);
      }
    }
  }

  /** Follows functions, or the names of some, into every function that has a name they use. */
  reach(roots: Iterable<object | string>): Reach {
    if (!HAS_PARSER) return { ...UNREADABLE, opaque: [...roots].length > 0 };
    const all = new Set<Usage>();
    const seen = new Set<string>();
    const follow = (name: string): void => {
      if (seen.has(name)) return;
      seen.add(name);
      for (const usage of this.#named(name)) all.add(usage);
    };
    for (const root of roots) {
      if (typeof root === 'string') follow(root);
      else all.add(usageOf(root));
    }
    const reads = new Set<string>();
    const touches = new Set<string>();
    const calls = new Set<string>();
    const assignments: Assignment[] = [];
    for (const usage of all) {
      for (const name of usage.reads) reads.add(name);
      for (const name of usage.touches) touches.add(name);
      for (const name of usage.calls) calls.add(name);
      assignments.push(...usage.assignments);
      usage.reads.forEach(follow);
      usage.touches.forEach(follow);
      for (const { name } of usage.assignments) follow(name);
    }
    const opaque = [...calls].some((name) => !SENDING.test(name) && this.#named(name).length === 0);
    return { reads, touches, assignments, calls, opaque };
  }

  /** The names that some functions use whenever they run, also through what they call. */
  sureReads(roots: Iterable<object>): Set<string> {
    if (!HAS_PARSER) return new Set();
    const names = new Set([...roots].flatMap((fn) => [...(usageOf(fn).sure ?? [])]));
    for (const name of names)
      for (const { sure } of this.#named(name)) sure?.forEach((each) => names.add(each));
    return names;
  }

  #add(name: string, fn: object): void {
    this.#functions.set(name, (this.#functions.get(name) ?? new Set<object>()).add(fn));
  }

  #named(name: string): Usage[] {
    if (!name.startsWith('#')) {
      const sent = SENDING.test(name) ? this.#functions.get('emit') : undefined;
      return [...(this.#functions.get(name) ?? []), ...(sent ?? [])].map(usageOf);
    }
    return [...this.#prototypes]
      .filter((prototype) => Object.hasOwn(prototype, 'constructor'))
      .flatMap(privateUsagesOf)
      .flatMap(([each, usage]) => (each === name ? usage : []));
  }
}
