import { checkOptions } from '../../errors/check-options';
import { quote, show } from '../../errors/show';
import { WiretrixError } from '../../errors/wiretrix-error';
import type { ParamContainer } from '../../params/container/param-container';
import type { AnyFunction } from '../../signals/receiver';
import type { Signal } from '../../signals/signal';
import type { Wire } from '../../signals/wire';
import { Blueprint } from '../blueprint/blueprint';
import { otherCopyNote } from '../copies';
import type { Constructor } from '../decorators/marks';
import { isKey, type Key, type SignalKey, type WireKey } from '../keys';
import { buildNamed } from '../resolve/build';
import type { AnyToken, DependencyContainer } from '../tsyringe/container';
import { coreIn, type ScopeCore } from './core';
import { describe, type ScopeDescription } from './describe';
import { ASYNC_DISPOSE } from './disposal';
import { InstanceOverrides, type Overrides } from './overrides';
import { start } from './startup';
import { validate } from './validate';

export interface AddOptions {
  /** The dotkey of the instance's own parameters, and the prefix of its variables. */
  name: string;
  /**
   * `[token, value]` pairs for this instance alone. For a subsystem they hold for its parts too, and
   * the class, name or path of a part replaces that part by a value or by another class.
   */
  overrides?: Overrides;
}

/** `Symbol.asyncDispose`, if the `lib` of the user's project has it. */
type AsyncDisposeKey = SymbolConstructor extends { asyncDispose: infer Name extends symbol }
  ? Name
  : never;

// eslint-disable-next-line @typescript-eslint/no-empty-object-type, @typescript-eslint/no-unsafe-declaration-merging -- a class cannot declare a member that some projects cannot name
export interface Scope extends Record<AsyncDisposeKey, () => Promise<void>> {}

/** @internal What a scope holds, for the code that works on it. */
export let coreOf: (scope: Scope) => ScopeCore;

/**
 * One model or one application: a tsyringe container with its own parameters, signals, wires and
 * `Solver`. Make one with `createScope` or `startScope`, or inject it by this class. `await using`
 * disposes of it.
 */
// eslint-disable-next-line @typescript-eslint/no-unsafe-declaration-merging -- see above
export class Scope {
  readonly #core: ScopeCore;

  /** @internal */
  constructor(core: ScopeCore) {
    this.#core = core;
  }

  static {
    coreOf = (scope) => scope.#core;
    Object.defineProperty(this.prototype, ASYNC_DISPOSE, {
      value(this: Scope) {
        return this.dispose();
      },
    });
  }

  /** The scope's tsyringe container. */
  get container(): DependencyContainer {
    return this.#core.host;
  }

  get params(): ParamContainer {
    return this.#core.params;
  }

  /** As tsyringe's `resolve`, with errors that show the resolution path. */
  resolve<T>(token: AnyToken<T>): T {
    return this.#core.resolve(token);
  }

  /**
   * Builds one more instance of a class. Its parameters under `name` win over the class's, and its
   * variables are called `name.variable`.
   */
  add<T extends object>(type: Constructor<T>, options: AddOptions): T {
    const core = this.#open;
    checkOptions('scope.add', options, ['name', 'overrides']);
    const name = options?.name;
    if (typeof type !== 'function' || typeof name !== 'string' || name === '') {
      throw new WiretrixError(
        'INVALID_ARGUMENT',
        `scope.add takes a class and a name, as in scope.add(Star, { name: "sun" }), but got ${show(type)} and ${show(name)}.`,
      );
    }
    core.checkFree(name, `Give this ${type.name} another name.`);
    const blueprint = Blueprint.of(type.prototype as object);
    if (!blueprint.wiredAt) {
      throw new WiretrixError(
        'NOT_WIRED',
        blueprint.fault ??
          `scope.add cannot name an instance of ${blueprint.name}. ${otherCopyNote(blueprint.chain) ?? 'Put @wired() or @partial() on the class.'}`,
      );
    }
    const overrides = options.overrides && new InstanceOverrides(options.overrides);
    return buildNamed(blueprint, core, name, overrides) as T;
  }

  /** The scope's signal for a key. */
  signal<Payload, Result>(key: SignalKey<Payload, Result>): Signal<Payload, Result> {
    return this.#core.channel(checkKey(key, 'Signal')) as Signal<Payload, Result>;
  }

  /** The scope's wire for a key. */
  wire<Fn extends AnyFunction>(key: WireKey<Fn>): Wire<Fn> {
    return this.#core.channel(checkKey(key, 'Wire')) as Wire<Fn>;
  }

  /** Plain data on who depends on, receives, supplies, owns and reads what. */
  describe(): ScopeDescription {
    return describe(this.#open);
  }

  /** Throws one error that lists every fault that can be known before a run. */
  validate(): void {
    validate(this.#open);
  }

  /**
   * Runs each `@onStart` method that has not run yet, dependencies first. If one fails, the scope is
   * disposed of and the error passes on.
   */
  start(): Promise<void> {
    return start(this.#core);
  }

  /**
   * Ends all connections of its instances at once. Then it disposes of its child scopes and of its
   * instances, last built first, each once.
   */
  dispose(): Promise<void> {
    return this.#core.dispose();
  }

  get #open(): ScopeCore {
    this.#core.checkOpen();
    return this.#core;
  }
}

function checkKey(key: unknown, kind: Key['kind']): Key {
  if (isKey(key) && key.kind === kind) return key;
  const name = kind.toLowerCase();
  throw new WiretrixError(
    'INVALID_ARGUMENT',
    `scope.${name} takes a key from ${name}Key(), but got ${isKey(key) ? `the ${key.kind.toLowerCase()} key ${quote(key.name)}` : show(key)}.`,
  );
}

/** The scope of any tsyringe container; of the global one, the root scope. */
export function scopeOf(container: DependencyContainer): Scope {
  const core = coreIn(container);
  return (core.face ??= new Scope(core)) as Scope;
}
