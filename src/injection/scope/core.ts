import { quote, show } from '../../errors/show';
import { warn, type Warning, type WarningHandler } from '../../errors/warnings';
import { WiretrixError } from '../../errors/wiretrix-error';
import { ParamContainer } from '../../params/container/param-container';
import { WeakList, type WeakHold } from '../../runtime/weak-hold';
import type { Channel } from '../../signals/channel';
import type { Receiver } from '../../signals/receiver';
import type { Blueprint } from '../blueprint/blueprint';
import type { Lifetime } from '../decorators/marks';
import type { Key } from '../keys';
import { requestFrom, singletonIn } from '../resolve/resolution';
import {
  rootContainer,
  type AnyToken,
  type Container,
  type Disposable,
  type InjectionToken,
} from '../tsyringe/container';
import { close, disposablesOf, parentOf } from '../tsyringe/internals';
import { Channels } from './channels';
import type { Component } from './component';
import { disposableOf, disposeInOrder } from './disposal';
import { Override } from './overrides';
import { takeWarningsOf } from './param-warnings';
import { joinStartups, warnOfOverdue, type Startups } from './startup';

const CORE = Symbol('wiretrix scope');

const NONE: readonly never[] = [];

type Host = Container & { [CORE]?: ScopeCore };

export interface CoreOptions {
  readonly params?: ParamContainer;
  /** Whether `params` were made for this scope alone. */
  readonly ownsParams?: boolean;
  readonly onWarning?: WarningHandler;
  /** The class under test, in a scope that has its own singletons and shares nothing. */
  readonly subject?: Blueprint;
}

/** What a scope holds, and how it ends. `Scope` is its public face. */
export class ScopeCore {
  /** The wired instances that it keeps, in the order of building. */
  components: Component[] = [];
  /** The one component of each class that is not transient in it. */
  readonly instances = new Map<Blueprint, Component>();
  /** The classes in the option `partials`, which are never transient in it. */
  readonly listed: Blueprint[] = [];
  /** The classes that are being built for `instances`. */
  readonly unfinished: Blueprint[] = [];
  /** Called with each component that comes or goes. */
  readonly watchers: ((component: Component) => void)[] = [];
  /** Its own handler, or the nearest above it. */
  readonly onWarning: WarningHandler | undefined;
  /** Where singletons live: the root, but for a test. */
  readonly top: ScopeCore;
  /** The outermost scope under the root, where what is shared lives. */
  readonly application: ScopeCore;
  /** The scopes between it and the root, nearest first. */
  readonly above: readonly ScopeCore[] = NONE;
  /** Its `Scope`, once there is one. */
  face: object | undefined;
  /** What `start` has yet to run: of its own instances, and of those that they depend on. */
  startups: Startups;
  started = false;

  readonly #parent: ScopeCore | undefined;
  readonly #holdInParent: WeakHold<ScopeCore> | undefined;
  readonly #leaveParams: (() => void) | undefined;
  #children: WeakList<ScopeCore> | undefined;
  #channels: Channels | undefined;
  #paths: Set<string> | undefined;
  #warned: Set<string> | undefined;
  /** The connections of the instances that it built but does not keep. */
  #loose: WeakList<Receiver> | undefined;
  /** The disposals of its children that are under way, which its own must wait for. */
  #ending: Set<Disposable> | undefined;
  #ended: { params: ParamContainer; done?: Promise<void> } | undefined;

  constructor(
    readonly host: Container,
    readonly options: CoreOptions = {},
  ) {
    (host as Host)[CORE] = this;
    const above = parentOf(host);
    const parent = (this.#parent = above && coreIn(above));
    this.onWarning = options.onWarning ?? parent?.onWarning;
    this.top = parent && !options.subject ? parent.top : this;
    this.application = this;
    // The root never ends, so it need not know its children.
    if (parent && parent.#parent) {
      this.application = parent.application;
      this.above = [parent, ...parent.above];
      this.#holdInParent = (parent.#children ??= new WeakList()).add(this);
    }
    this.#registerParams();
    const { params, ownsParams } = options;
    if (ownsParams) params!.onWarning = this.onWarning;
    else if (params && this.onWarning) this.#leaveParams = takeWarningsOf(params, this);
  }

  get params(): ParamContainer {
    return this.#ended?.params ?? this.host.resolve(ParamContainer);
  }

  ownsParams(params: ParamContainer): boolean {
    return params === this.options.params && this.options.ownsParams === true;
  }

  resolve<T>(token: AnyToken<T>): T {
    this.checkOpen();
    return requestFrom(undefined, () => this.host.resolve(token as InjectionToken<T>));
  }

  checkOpen(): void {
    if (!this.#ended) return;
    throw new WiretrixError(
      'SCOPE_DISPOSED',
      'This scope has been disposed of. Make a new one with createScope().',
    );
  }

  /** Gives its handler each of these that it has not taken yet. */
  warnOf(warnings: readonly Warning[]): void {
    for (const { code, message } of warnings) {
      if (this.#warned?.has(message)) continue;
      warn(code, message, this.onWarning);
      (this.#warned ??= new Set()).add(message);
    }
  }

  /** Its signals and wires. Many scopes have none. */
  get channels(): Channels {
    return (this.#channels ??= new Channels(this));
  }

  /** The signal or wire for a key, which an override may replace. */
  channel(key: Key): Channel {
    this.checkOpen();
    return this.host.isRegistered(key, true) ? this.host.resolve(key) : this.channels.own(key);
  }

  /** Readies the signals and wires of its instances for code that is about to call them often. */
  warm(): void {
    this.#channels?.made.forEach((channel) => channel.warm());
    for (const { part } of this.components) part?.channels.forEach((channel) => channel.warm());
  }

  lifetimeOf(blueprint: Blueprint): Lifetime {
    const { lifetime } = blueprint;
    return lifetime === 'transient' && this.listed.includes(blueprint) ? 'scoped' : lifetime;
  }

  /** The scope that holds the instance of a shared class for this one. */
  ownerOf(blueprint: Blueprint): ScopeCore {
    return this === this.application || this.listed.includes(blueprint)
      ? this
      : this.#parent!.ownerOf(blueprint);
  }

  /** Refuses a path that is taken, since the two would read the same parameters. */
  checkFree(path: string, remedy: string): void {
    if (!this.#paths?.has(path)) return;
    throw new WiretrixError(
      'DUPLICATE_NAME',
      `The scope already has an instance named ${quote(path)}. ${remedy}`,
    );
  }

  /** Whether it keeps that instance alive. The root never ends, so it keeps few. */
  keeps({ resolved, blueprint, path, part }: Component): boolean {
    return (
      resolved &&
      (this.#parent !== undefined || blueprint.lifetime !== 'transient' || !!(path ?? part))
    );
  }

  /** Takes in an instance that it has built. */
  admit(component: Component): void {
    const kept = this.keeps(component);
    if (kept || singletonIn(this.host)) this.disposeAtEnd(component.instance);
    this.startups = joinStartups(this.startups, component.startups);
    if (component.path !== undefined) (this.#paths ??= new Set()).add(component.path);
    if (kept) {
      this.components.push(component);
      this.#tell(component);
    } else {
      for (const receiver of component.receivers) (this.#loose ??= new WeakList()).add(receiver);
    }
  }

  /** Gives up an instance that was built for one that failed. */
  dismiss(component: Component): void {
    component.disconnect();
    if (!this.components.includes(component)) return;
    this.components = this.components.filter((other) => other !== component);
    if (component.path !== undefined) this.#paths!.delete(component.path);
  }

  warnIfNotStarted(): void {
    warnOfOverdue(this);
  }

  /** Has a value disposed of with the scope, if it can be. */
  disposeAtEnd(value: unknown): void {
    const disposable = disposableOf(value);
    if (!disposable) return;
    disposablesOf(this.host).add(disposable);
    this.keepInParents();
  }

  /** A dropped scope may be collected, unless its parent must dispose of something in it. */
  keepInParents(): void {
    this.#holdInParent?.keep();
    this.#parent?.keepInParents();
  }

  dispose(): Promise<void> {
    if (!this.#parent) {
      const message =
        'The root scope never ends. Use container.reset() to empty it, or createScope() for one that can be disposed of.';
      return Promise.reject(new WiretrixError('INVALID_SCOPE', message));
    }
    if (this.#ended) return this.#ended.done ?? Promise.resolve();
    const parent = this.#parent;
    const done = disposeInOrder(this.#end(), () => {
      const waiting = { dispose: () => this.discard() };
      (parent.#ending ??= new Set()).add(waiting);
      parent.keepInParents();
      return () => parent.#ending!.delete(waiting);
    });
    return (this.#ended!.done = done);
  }

  /** Ends a scope whose making failed. A fault in that must not hide the first one. */
  discard(): Promise<void> {
    return this.dispose().catch(() => {});
  }

  /** Forgets its instances, signals and wires, as its container is being emptied. */
  clear(): void {
    for (const component of this.components) {
      component.disconnect(this.#ended !== undefined);
      this.#tell(component);
    }
    for (const receiver of this.#loose?.alive() ?? []) receiver.close();
    this.components = [];
    this.instances.clear();
    this.started = false;
    this.#channels?.made.clear();
    this.#paths = this.#loose = this.startups = undefined;
  }

  /** Its container has lost all registrations. Without its parameters it would write to the root's. */
  reset(): void {
    this.clear();
    this.#registerParams();
  }

  #registerParams(): void {
    const { params } = this.options;
    if (params) this.host.register(ParamContainer, new Override(params));
  }

  #tell(component: Component): void {
    for (const watcher of this.watchers) watcher(component);
  }

  /** Disconnects it and its children, and returns what is left to dispose of, in order. */
  #end(): Disposable[] {
    this.#ended = { params: this.params };
    this.#holdInParent?.release();
    const children = this.#children?.alive().reverse() ?? [];
    const disposables = children.flatMap((child) => child.#end());
    if (this.#ending) disposables.unshift(...this.#ending);
    this.clear();
    this.#leaveParams?.();
    close(this.host);
    const own = disposablesOf(this.host);
    if (own.size === 0) return disposables;
    const all = disposables.concat([...own].reverse());
    own.clear();
    return all;
  }
}

export function existingCore(container: Container): ScopeCore | undefined {
  return (container as Host)[CORE];
}

export function coreIn(container: Container): ScopeCore {
  const existing = container instanceof rootContainer.constructor && existingCore(container);
  if (existing !== false) return existing ?? new ScopeCore(container);
  throw new WiretrixError(
    'INVALID_ARGUMENT',
    `Expected a tsyringe container, but got ${show(container)}. If it is one, two copies of tsyringe are installed: see "npm ls tsyringe".`,
  );
}

export function rootCore(): ScopeCore {
  return coreIn(rootContainer);
}
