import type { WarningHandler } from '../../errors/warnings';
import { classChain, dotkeysOf } from '../../params/view/class-dotkeys';
import type { Channel } from '../../signals/channel';
import { Blueprint } from '../blueprint/blueprint';
import type { Constructor } from '../decorators/marks';
import { createChannel, type Key } from '../keys';
import type { Container, Token } from '../tsyringe/container';
import { overrideIn, type Found, type InstanceOverrides } from './overrides';

/** What all the parts under one outermost subsystem have in common. */
interface Tree {
  readonly scope: { readonly host: Container; readonly onWarning: WarningHandler | undefined };
  readonly overrides: InstanceOverrides | undefined;
  /** Whether the outermost one shares its local keys with its scope, where a test can reach them. */
  readonly exposed: boolean;
}

/** A node in the tree of a subsystem: one of its parts at any depth, or at the top itself. */
export class Part {
  /** Such as `front.left.wheel`. Undefined at the top of a subsystem that has no name. */
  readonly path: string | undefined;
  readonly parts: Part[] = [];
  /** Its own signals and wires, as far as they have been asked for. */
  readonly channels = new Map<Key, Channel>();
  /** Its instance, once that is built, or what an override has put in its place. */
  filled: Found | undefined;
  building = false;
  /** Its parts by name, and by the prototypes of their classes and bases. */
  readonly #index = new Map<unknown, Part[]>();

  /** `blueprint` is undefined where a value replaces it. */
  constructor(
    readonly blueprint: Blueprint | undefined,
    readonly name: string | undefined,
    private readonly tree: Tree,
    readonly outer?: Part,
  ) {
    this.path = outer ? outer.prefix + name : name;
    for (const [each, type] of blueprint?.parts ?? []) this.#add(each, type);
  }

  get host(): Container {
    return this.tree.scope.host;
  }

  get overrides(): InstanceOverrides | undefined {
    return this.tree.overrides;
  }

  get prefix(): string {
    return this.path === undefined ? '' : `${this.path}.`;
  }

  /** Itself and the subsystems around it, from the inside out. */
  get lineage(): Part[] {
    return [this, ...(this.outer?.lineage ?? [])];
  }

  /** Itself and all that is in it. */
  get all(): Part[] {
    return [this, ...this.parts.flatMap((part) => part.all)];
  }

  /** Where the subsystems around it may set its parameters: `Corner.wheel`, `Axle.left.wheel`. */
  get dotkeys(): string[] {
    return this.lineage.slice(1).flatMap((outer) => {
      const inside = this.path!.slice(outer.prefix.length);
      return outer.blueprint!.chain.flatMap(dotkeysOf).map((dotkey) => `${dotkey}.${inside}`);
    });
  }

  /** The names of the parts that it can ask for. */
  visibleNames(): string[] {
    return this.lineage.flatMap(({ parts }) => parts.map(({ name }) => name!));
  }

  /** The parts that fit a request from here, in the nearest subsystem that has any or is one. */
  match(token: Token): Part[] {
    const wanted: unknown = typeof token === 'function' ? token.prototype : token;
    // A part that asks for one of its own bases means another of that kind.
    const meansOther = typeof token === 'function' && wanted !== this.blueprint!.prototype;
    for (const around of this.lineage) {
      const fits = around.#index.get(wanted)?.filter((part) => part !== this || !meansOther);
      if (fits?.length) return fits;
      if (!around.blueprint!.parts || (around === this && meansOther)) continue;
      if (around.blueprint!.chain.includes(wanted as object)) return [around];
    }
    return [];
  }

  /** The signal or wire for a key, unless that is the scope's. */
  channel(key: Key): Channel | undefined {
    const override = this.overrides?.find(key);
    if (override) return override.value as Channel;
    const owner = this.lineage.find(({ blueprint }) => blueprint!.localKeys.includes(key));
    if (!owner || (this.tree.exposed && !owner.outer)) return undefined;
    let channel = owner.channels.get(key);
    if (!channel) {
      owner.channels.set(key, (channel = createChannel(key, owner.prefix)));
      channel.home = this.tree.scope;
    }
    return channel;
  }

  #add(name: string, type: Constructor): void {
    const override = this.#overrideFor(name, type);
    const prototype = prototypeOf(override ? override.value : type);
    const part = new Part(prototype && Blueprint.of(prototype), name, this.tree, this);
    if (!prototype) part.filled = override;
    this.parts.push(part);
    const classes = [...classChain(type.prototype as object), ...(part.blueprint?.chain ?? [])];
    for (const key of new Set([name, ...classes])) {
      if (!this.#index.has(key)) this.#index.set(key, []);
      this.#index.get(key)!.push(part);
    }
  }

  #overrideFor(name: string, type: Constructor): Found | undefined {
    const { overrides, host, lineage } = this;
    const fromTop = (this.prefix + name).slice(lineage.at(-1)!.prefix.length);
    const override =
      [fromTop, name, type].map((token) => overrides?.find(token)).find(Boolean) ??
      overrideIn(host, this.prefix + name) ??
      overrideIn(host, type);
    // A replacement may hold what it replaces, and is not put inside itself.
    const replacement = prototypeOf(override?.value);
    return lineage.some(({ blueprint }) => blueprint!.prototype === replacement)
      ? undefined
      : override;
  }
}

function prototypeOf(value: unknown): object | undefined {
  return typeof value === 'function' ? (value.prototype as object | undefined) : undefined;
}
