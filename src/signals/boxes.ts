import { checkOptions } from '../errors/check-options';
import { quote } from '../errors/show';
import { didYouMean } from '../errors/suggest';
import { WiretrixError } from '../errors/wiretrix-error';
import { SignalContainer, WireContainer, type ContainerId, type MustExist } from './containers';
import { channelHomes } from './homes';
import type { AnyFunction } from './receiver';
import type { Signal, SignalOptions } from './signal';
import type { Wire, WireOptions } from './wire';

export interface BoxAddOptions {
  /** Default: true. */
  activate?: boolean;
  /** The container is removed when this object has been collected. */
  removeWith?: object;
}

const DEFAULT = 'default';

/** Containers by id, one of them active. The one called `default` is always there. */
export abstract class Box<Container extends SignalContainer | WireContainer> {
  readonly #containers = new Map<ContainerId, Container>();
  readonly #create: (id: ContainerId) => Container;
  readonly #removals = new FinalizationRegistry<ContainerId>((id) => this.remove(id));
  #active: ContainerId = DEFAULT;
  #lastId = 0;

  protected constructor(create: (id: ContainerId) => Container) {
    channelHomes.add(this);
    this.#create = create;
    this.add(DEFAULT);
  }

  /** The id of the active container. */
  get active(): ContainerId {
    return this.#active;
  }

  get containers(): ReadonlyMap<ContainerId, Container> {
    return this.#containers;
  }

  /** Makes a container, under a new number if no id is given. An id that is taken is an error. */
  add(id: ContainerId = this.#freeId(), options?: BoxAddOptions): Container {
    checkOptions('add', options, ['activate', 'removeWith']);
    if (this.#containers.has(id)) {
      throw new WiretrixError(
        'DUPLICATE_NAME',
        `The box already has a container ${quote(String(id))}. Use setActive() to go back to it, or remove() it first.`,
      );
    }
    const container = this.#create(id);
    this.#containers.set(id, container);
    if (options?.activate ?? true) this.#active = id;
    if (options?.removeWith) this.removeWith(options.removeWith, id);
    return container;
  }

  setActive(id: ContainerId): void {
    this.getContainer(id);
    this.#active = id;
  }

  /** Goes back to the default container; with an id, only if that one is active. */
  deactivate(id: ContainerId = this.#active): void {
    if (id === this.#active) this.#active = DEFAULT;
  }

  getActive(): Container {
    return this.getContainer();
  }

  /** The container of that id, by default the active one. */
  getContainer(id: ContainerId = this.#active): Container {
    const container = this.#containers.get(id);
    if (container) return container;
    const ids = Array.from(this.#containers.keys(), String);
    throw new WiretrixError(
      'UNKNOWN_NAME',
      `The box has no container ${quote(String(id))}.${didYouMean(String(id), ids)}`,
    );
  }

  /** Returns whether there was such a container. The default one is replaced by an empty one. */
  remove(id: ContainerId): boolean {
    const container = this.#containers.get(id);
    if (!container) return false;
    this.#removals.unregister(container);
    this.#containers.delete(id);
    this.deactivate(id);
    if (id === DEFAULT) this.add(DEFAULT, { activate: false });
    return true;
  }

  /** Removes a container, by default the active one, when `object` has been collected. */
  removeWith(object: object, id: ContainerId = this.#active): void {
    this.#removals.register(object, id, this.getContainer(id));
  }

  /** Removes all the containers. */
  clear(): void {
    for (const id of [...this.#containers.keys()]) this.remove(id);
  }

  /** Resets everything in every container. */
  resetAll(): void {
    for (const container of this.#containers.values()) container.resetAll();
  }

  #freeId(): number {
    while (this.#containers.has(++this.#lastId));
    return this.#lastId;
  }
}

/** Signal containers, one of them active, so that two sets of objects can use the same names apart. */
export class SignalBox extends Box<SignalContainer> {
  constructor() {
    super((id) => new SignalContainer(id));
  }

  /** Gets or creates a signal in the active container. */
  signal<Payload = void, Result = unknown>(
    name?: string,
    options?: SignalOptions<Payload>,
  ): Signal<Payload, Result> {
    return this.getActive().signal(name, options);
  }

  get<Payload = void, Result = unknown>(
    name: string,
    options?: SignalOptions<Payload> & MustExist,
  ): Signal<Payload, Result> {
    return this.getActive().get(name, options);
  }
}

/** Wire containers, one of them active, so that two sets of objects can use the same names apart. */
export class WireBox extends Box<WireContainer> {
  constructor() {
    super((id) => new WireContainer(id));
  }

  /** Gets or creates a wire in the active container. */
  wire<Fn extends AnyFunction = () => unknown>(name?: string, options?: WireOptions): Wire<Fn> {
    return this.getActive().wire(name, options);
  }

  get<Fn extends AnyFunction = () => unknown>(
    name: string,
    options?: WireOptions & MustExist,
  ): Wire<Fn> {
    return this.getActive().get(name, options);
  }
}
