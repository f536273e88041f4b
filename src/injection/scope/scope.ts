import { checkOptions } from '../../errors/check-options';
import { quote, show } from '../../errors/show';
import type { WarningHandler } from '../../errors/warnings';
import { WiretrixError } from '../../errors/wiretrix-error';
import { ParamContainer } from '../../params/container/param-container';
import { WeakList, type WeakHold } from '../../runtime/weak-hold';
import type { Channel } from '../../signals/channel';
import type { AnyFunction, Receiver } from '../../signals/receiver';
import type { Signal } from '../../signals/signal';
import type { Wire } from '../../signals/wire';
import { Blueprint } from '../blueprint/blueprint';
import { build } from '../resolve/build';
import { describe, type ScopeDescription } from './describe';
import { disposeInOrder } from './disposal';
import { createChannel, isKey, type Key, type SignalKey, type WireKey } from '../keys';
import type { Constructor, Lifetime } from '../decorators/marks';
import { Member } from './member';
import { listOverrides, type Overrides } from './overrides';
import { beginOurs, captorIn, endOurs } from '../resolve/resolution';
import {
  isDisposable,
  rootContainer,
  type AnyToken,
  type Container,
  type DependencyContainer,
  type Disposable,
  type InjectionToken,
} from '../tsyringe/container';
import { validate } from './validate';

export interface AddOptions {
  /** The dotkey of the instance's own parameters, and the prefix of its variables. */
  name: string;
  /** `[token, value]` pairs for this instance's constructor alone. */
  overrides?: Overrides;
}

const SCOPE = Symbol('wiretrix scope');

type Host = Container & { [SCOPE]?: Scope };

/**
 * One model: a tsyringe container with its own parameters, signals, wires and `Solver`. Make one
 * with `createScope`, or inject it by this class.
 */
export class Scope {
  /** @internal The wired instances that it keeps, in the order of building. */
  members: Member[] = [];
  /** @internal The instances of scoped classes, and at the top those of singletons. */
  readonly shared = new Map<Blueprint, object>();
  /** @internal The classes in the option `partials`, which are never transient in it. */
  readonly listed: Blueprint[] = [];
  /** @internal The shared classes that are being built. */
  readonly unfinished: Blueprint[] = [];
  /** @internal Called with each member that comes or goes. */
  readonly watchers: ((member: Member) => void)[] = [];
  /** @internal Called with each signal and wire that it makes. */
  onChannel: ((key: Key, channel: Channel) => void) | undefined;
  /** @internal Its own handler, or the nearest above it. */
  onWarning: WarningHandler | undefined;
  /** @internal Where singletons live. */
  readonly top: Scope;
  /** @internal */
  readonly host: Container;

  readonly #parent: Scope | undefined;
  readonly #ownParams: ParamContainer | undefined;
  readonly #holdInParent: WeakHold<Scope> | undefined;
  #children: WeakList<Scope> | undefined;
  #channels: Map<Key, Channel> | undefined;
  #names: Set<string> | undefined;
  /** The connections of the instances that it built but does not keep. */
  #loose: WeakList<Receiver> | undefined;
  #ended: { params: ParamContainer; done?: Promise<void> } | undefined;

  /** @internal `ownParams` were made for it alone. An `isolated` scope has its own singletons. */
  constructor(host: Container, ownParams?: ParamContainer, isolated = false) {
    this.host = host;
    (host as Host)[SCOPE] = this;
    this.#ownParams = ownParams;
    const parent = host.parent && scopeOf(host.parent);
    this.#parent = parent;
    this.onWarning = parent?.onWarning;
    this.top = parent && !isolated ? parent.top : this;
    // The root never ends, so it need not know its children.
    if (parent && parent.#parent)
      this.#holdInParent = (parent.#children ??= new WeakList()).add(this);
  }

  /** The scope's tsyringe container. */
  get container(): DependencyContainer {
    return this.host;
  }

  get params(): ParamContainer {
    return this.#ended?.params ?? this.host.resolve(ParamContainer);
  }

  /** As tsyringe's `resolve`, with errors that show the resolution path. */
  resolve<T>(token: AnyToken<T>): T {
    this.checkOpen();
    beginOurs();
    try {
      return this.host.resolve(token as InjectionToken<T>);
    } finally {
      endOurs();
    }
  }

  /**
   * Builds one more instance of a class. Its parameters under `name` win over the class's, and its
   * variables are called `name.variable`.
   */
  add<T extends object>(type: Constructor<T>, options: AddOptions): T {
    this.checkOpen();
    checkOptions('scope.add', options, ['name', 'overrides']);
    const name = options?.name;
    if (typeof type !== 'function' || typeof name !== 'string' || name === '') {
      throw new WiretrixError(
        'INVALID_ARGUMENT',
        `scope.add takes a class and a name, as in scope.add(Star, { name: "sun" }), but got ${show(type)} and ${show(name)}.`,
      );
    }
    if (this.#names?.has(name)) {
      throw new WiretrixError(
        'DUPLICATE_NAME',
        `The scope already has an instance named ${quote(name)}. Give this ${type.name} another name.`,
      );
    }
    const blueprint = Blueprint.of(type.prototype as object);
    if (!blueprint.wiredAt) {
      throw new WiretrixError(
        'NOT_WIRED',
        blueprint.fault ??
          `scope.add cannot name an instance of ${blueprint.name}. Put @wired() or @partial() on the class.`,
      );
    }
    const overrides = options.overrides && new Map(listOverrides(options.overrides));
    const instance = build(new Member(blueprint, this, true, name), undefined, overrides);
    (this.#names ??= new Set()).add(name);
    return instance as T;
  }

  /** The scope's own signal for a key. */
  signal<Payload, Result>(key: SignalKey<Payload, Result>): Signal<Payload, Result> {
    return this.channel(checkKey(key, 'Signal')) as Signal<Payload, Result>;
  }

  /** The scope's own wire for a key. */
  wire<Fn extends AnyFunction>(key: WireKey<Fn>): Wire<Fn> {
    return this.channel(checkKey(key, 'Wire')) as Wire<Fn>;
  }

  /** Plain data on who depends on, receives, supplies, owns and reads what. */
  describe(): ScopeDescription {
    this.checkOpen();
    return describe(this);
  }

  /** Throws one error that lists every fault that can be known before a run. */
  validate(): void {
    this.checkOpen();
    validate(this);
  }

  /**
   * Ends all connections of its instances at once. Then it disposes of its child scopes and of its
   * instances, last built first, each once.
   */
  dispose(): Promise<void> {
    if (!this.#parent) {
      const message =
        'The root scope never ends. Use container.reset() to empty it, or createScope() for one that can be disposed of.';
      return Promise.reject(new WiretrixError('INVALID_SCOPE', message));
    }
    if (this.#ended) return this.#ended.done ?? Promise.resolve();
    const disposables = this.#end();
    return (this.#ended!.done = disposeInOrder(disposables));
  }

  /** @internal Ends a scope whose making failed. A fault in that must not hide the first one. */
  discard(): void {
    this.dispose().catch(() => {});
  }

  /** @internal */
  checkOpen(): void {
    if (!this.#ended) return;
    throw new WiretrixError(
      'SCOPE_DISPOSED',
      'This scope has been disposed of. Make a new one with createScope().',
    );
  }

  /** @internal The signal or wire for a key, which an override may replace. */
  channel(key: Key): Channel {
    this.checkOpen();
    return this.host.isRegistered(key, true) ? this.host.resolve(key) : this.ownChannel(key);
  }

  /** @internal */
  ownChannel(key: Key): Channel {
    let channel = (this.#channels ??= new Map()).get(key) as Channel | undefined;
    if (!channel) {
      this.#channels.set(key, (channel = createChannel(key)));
      channel.home = this;
      this.onChannel?.(key, channel);
    }
    return channel;
  }

  /** @internal */
  get channels(): Channel[] {
    return [...(this.#channels?.values() ?? [])];
  }

  /** @internal */
  lifetimeOf(blueprint: Blueprint): Lifetime {
    const { lifetime } = blueprint;
    return lifetime === 'transient' && this.listed.includes(blueprint) ? 'scoped' : lifetime;
  }

  /** @internal */
  ownsParams(params: ParamContainer): boolean {
    return params === this.#ownParams;
  }

  /** @internal Whether it keeps that instance alive. The root never ends, so it keeps few. */
  keeps({ resolved, blueprint, name }: Member): boolean {
    return (
      resolved &&
      (this.#parent !== undefined || blueprint.lifetime !== 'transient' || name !== undefined)
    );
  }

  /** @internal Takes in an instance that it has built. */
  admit(member: Member): void {
    const kept = this.keeps(member);
    if (isDisposable(member.instance) && (kept || captorIn(this.host))) {
      this.host.disposables.add(member.instance);
      this.keepInParents();
    }
    if (kept) {
      this.members.push(member);
      this.#tell(member);
    } else {
      for (const receiver of member.receivers) (this.#loose ??= new WeakList()).add(receiver);
    }
  }

  /** @internal */
  dismiss(member: Member): void {
    this.members = this.members.filter((other) => other !== member);
  }

  /** @internal Forgets its instances, signals and wires, as its container is being emptied. */
  clear(): void {
    for (const member of this.members) {
      member.disconnect(this.#ended !== undefined);
      this.#tell(member);
    }
    for (const receiver of this.#loose?.alive() ?? []) receiver.close();
    this.members = [];
    this.shared.clear();
    this.#channels = this.#names = this.#loose = undefined;
  }

  #tell(member: Member): void {
    for (const watcher of this.watchers) watcher(member);
  }

  /** @internal A dropped scope may be collected, unless its parent must dispose of something in it. */
  keepInParents(): void {
    this.#holdInParent?.keep();
    this.#parent?.keepInParents();
  }

  /** Disconnects it and its children, and returns what is left to dispose of, in order. */
  #end(): Disposable[] {
    this.#ended = { params: this.params };
    this.#holdInParent?.release();
    const children = this.#children?.alive().reverse() ?? [];
    const disposables = children.flatMap((child) => child.#end());
    this.clear();
    this.host.disposed = true;
    if (this.host.disposables.size === 0) return disposables;
    const own = [...this.host.disposables].reverse();
    this.host.disposables.clear();
    return disposables.concat(own);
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

export function existingScope(container: Container): Scope | undefined {
  return (container as Host)[SCOPE];
}

/** The scope of any tsyringe container; of the global one, the root scope. */
export function scopeOf(container: DependencyContainer): Scope {
  if (!(container instanceof rootContainer.constructor)) {
    throw new WiretrixError(
      'INVALID_ARGUMENT',
      `Expected a tsyringe container, but got ${show(container)}. If it is one, two copies of tsyringe are installed: see "npm ls tsyringe".`,
    );
  }
  return existingScope(container as Container) ?? new Scope(container as Container);
}

export function rootScope(): Scope {
  return scopeOf(rootContainer);
}
