import { quote } from '../../errors/show';
import { WiretrixError } from '../../errors/wiretrix-error';
import { ViewBinding } from '../../params/view/binding';
import { planForName } from '../../params/view/plan';
import { hiddenField } from '../../runtime/hidden-field';
import type { Channel } from '../../signals/channel';
import { closeOwnedBy, Receiver, type AnyFunction } from '../../signals/receiver';
import type { Blueprint } from '../blueprint/blueprint';
import type { ClassView, PropertyView } from '../blueprint/class-views';
import type { ConnectionMark, Lifetime } from '../decorators/marks';
import { channelOf } from '../decorators/targets';
import type { Key } from '../keys';
import type { Request } from '../tsyringe/container';
import type { ScopeCore } from './core';
import { hiddenNote } from './hidden-params';
import type { InstanceOverrides } from './overrides';
import type { Part } from './part';
import { Startup, type Startups } from './startup';

/** What `describe()` shows of the part that an instance has in a model. */
export interface RoleDescription {
  /** Its variables. */
  owns: string[];
  /** Its fields that only events change. */
  discrete?: string[];
  /** Its methods that run at set times. */
  schedules?: string[];
}

/** What a layer above makes of a class, of which there is then one in each scope. */
export interface Role {
  /** Called when an instance has been wired. */
  wire?(component: Component): void;
  describe?(component: Component): RoleDescription;
  /** What is wrong with a scope that holds such classes, for `validate()`. */
  faults?(scope: ScopeCore): WiretrixError[];
}

export interface Dependency {
  readonly request: Request;
  readonly value: unknown;
}

interface Origin {
  /** False for an instance made with `new`. */
  readonly resolved?: boolean;
  readonly path?: string;
  readonly part?: Part;
  readonly overrides?: InstanceOverrides;
}

/** Only instances with a role are ever looked up. */
const componentTag = hiddenField<Component>();

/** One wired instance, with all that was connected and injected for it. */
export class Component {
  /** Undefined while its constructor runs. */
  instance!: object;
  /** False for an instance made with `new`. */
  readonly resolved: boolean;
  /** Its name from `scope.add`, or as a part its path: `front.left.wheel`. */
  readonly path: string | undefined;
  /** The node of a subsystem that it fills, or for which it was built as a transient dependency. */
  readonly part: Part | undefined;
  /** Those of `scope.add`. */
  readonly overrides: InstanceOverrides | undefined;
  readonly dependencies: Dependency[] = [];
  readonly receivers: Receiver[] = [];
  readonly views: ViewBinding[] = [];
  /** The transient instances that were built while its dependencies were resolved. */
  readonly transients: Component[] = [];
  /** Those of all that it depends on, and last its own. */
  startups: Startups;
  /** For a scope's one instance of a class: the class whose request had it built. */
  asker: string | undefined;

  /** What its role keeps about it. */
  roleData: unknown;
  /** The views that stand for the class itself, and not for a group that it only looks at. */
  readonly #classViews: ViewBinding[] = [];
  #whole: ViewBinding | undefined;
  #earlyViews: Map<PropertyView, object> | undefined;
  #startup: Startup | undefined;

  constructor(
    readonly blueprint: Blueprint,
    readonly scope: ScopeCore,
    { resolved = true, path, part, overrides }: Origin = {},
  ) {
    this.resolved = resolved;
    this.path = path;
    this.part = part;
    this.overrides = overrides;
  }

  static of(instance: object): Component | undefined {
    return componentTag.get(instance);
  }

  get role(): Role | undefined {
    return this.blueprint.role;
  }

  /** Whether it is a subsystem or a part, and not just something that one of them asked for. */
  get fillsPart(): boolean {
    return this.part !== undefined && (this.path !== undefined || !!this.blueprint.parts);
  }

  get lifetime(): Lifetime {
    return this.fillsPart && this.part!.outer ? 'scoped' : this.scope.lifetimeOf(this.blueprint);
  }

  /** A member as it stands in a message: `Ball.step`, or `Star.step of "sun"`. */
  label(member: string): string {
    const of = this.path === undefined ? '' : ` of ${quote(this.path)}`;
    return `${this.blueprint.name}.${member}${of}`;
  }

  /** Takes in an instance without wiring it. */
  adopt(instance: object): this {
    componentTag.set((this.instance = instance), this);
    return this;
  }

  channel(key: Key): Channel {
    return this.part?.channel(key) ?? this.scope.channel(key);
  }

  createView(view: ClassView): object {
    return this.#bind(view).face.object;
  }

  /** The view of a property, for a constructor that reads it. */
  earlyView(property: PropertyKey): object | undefined {
    const view = this.blueprint.views.find((each) => each.property === property);
    if (!view) return undefined;
    const early = (this.#earlyViews ??= new Map<PropertyView, object>());
    if (!early.has(view)) early.set(view, this.createView(view));
    return early.get(view);
  }

  /** Injects the views and connects the methods. */
  wire(instance: object): void {
    this.instance = instance;
    const { views, connections, starts, slips } = this.blueprint;
    this.scope.warnOf(slips);
    for (const view of views) this.#inject(view);
    for (const mark of connections) this.#connect(mark);
    if (starts.length > 0) {
      this.#startup = new Startup(instance, starts, (method) => this.label(method));
      (this.startups ??= new Set()).add(this.#startup);
    }
    const { role } = this;
    if (!role) return;
    componentTag.set(instance, this);
    role.wire?.(this);
  }

  /** Makes sure that some view covers the dotkeys of its class. */
  coverClass(): void {
    if (this.#classViews.length === 0) this.#wholeClassView();
  }

  /** Reads a parameter of the instance's class: through one of its views, for their defaults. */
  parameter(name: string): unknown {
    const showing = this.#classViews.filter((view) => view.slots.has(name));
    const keys = new Set(showing.map((view) => view.slot(name).key));
    if (keys.size === 1) return showing[0].face.read(name);
    const whole = this.#wholeClassView();
    if (keys.size === 0)
      return (whole.slots.has(name) ? whole : this.#classViews[0]).face.read(name);
    const own = showing.find((view) => view.slot(name).key === whole.slots.get(name)?.key);
    if (own) return own.face.read(name);
    throw new WiretrixError(
      'AMBIGUOUS_PARAMETER',
      `${this.blueprint.name} finds ${quote(name)} at ${Array.from(keys, quote).join(' and ')}. Give the view that is not the class's own { inherit: false }.`,
    );
  }

  /** Ends its connections, and lets a container that outlives it forget its views. */
  disconnect(scopeEnds = false): void {
    this.#startup?.cancel();
    for (const receiver of this.receivers) receiver.close();
    if (this.instance) closeOwnedBy(this.instance);
    for (const view of this.views)
      if (!scopeEnds || !this.scope.ownsParams(view.container)) view.release();
  }

  #inject(view: PropertyView): void {
    const { property } = view;
    const instance = this.instance as Record<PropertyKey, unknown>;
    const early = this.#earlyViews?.get(view);
    if (
      !early &&
      this.blueprint.viewsReadEarly.includes(property) &&
      Object.hasOwn(instance, property)
    ) {
      const message = `${this.blueprint.name} reads this.${String(property)} while it is being constructed, when that view is still undefined. Put @params on a constructor parameter instead.`;
      this.scope.warnOf([{ code: 'MISSING_DEPENDENCY', message }]);
    }
    instance[property] = early ?? this.createView(view);
  }

  #wholeClassView(): ViewBinding {
    return (this.#whole ??= this.#bind(this.blueprint.wholeClassView));
  }

  #bind({ plan, named }: ClassView): ViewBinding {
    const { scope } = this;
    const { params } = scope;
    // Its parameters under the subsystems around it win over its class's, and under its path over all.
    const dotkeys = named && this.path !== undefined && [...(this.part?.dotkeys ?? []), this.path];
    const own = dotkeys ? dotkeys.reduce(planForName, plan) : plan;
    const binding = new ViewBinding(params, own, scope.ownsParams(params));
    if (scope.above.length > 0) binding.explain = (keys) => hiddenNote(scope.above, keys);
    this.views.push(binding);
    if (named) this.#classViews.push(binding);
    return binding;
  }

  #connect({ method, getter, supplier, target, options }: ConnectionMark): void {
    const { instance, scope } = this;
    const channel = channelOf(target, options, this);
    if (this.receivers.some((other) => other.channel === channel && other.traits.method === method))
      return;
    // A scope's own signal ends with the scope. Any other must not keep the scope alive.
    const weak = channel.kind === 'Signal' && !(scope.keeps(this) && channel.home === scope);
    const fn = getter
      ? this.#getter(method)
      : (instance as Record<PropertyKey, AnyFunction>)[method];
    const { data, once } = options;
    const receiver = new Receiver(channel, fn, instance, {
      weak,
      once,
      data,
      supplier,
      method,
      getter,
    });
    this.receivers.push(receiver);
    try {
      channel.attach(receiver);
    } catch (error) {
      if (!this.part || !(error instanceof WiretrixError)) throw error;
      const where = quote(this.path ?? this.blueprint.name);
      const hint = `That is in ${where}. For one in each instance of a subsystem, put the key in its localKeys.`;
      throw new WiretrixError(error.code, `${error.message} ${hint}`);
    }
  }

  #getter(name: string | symbol): AnyFunction {
    const declarer = this.blueprint.chain.findLast((prototype) => Object.hasOwn(prototype, name))!;
    const { get } = Object.getOwnPropertyDescriptor(declarer, name) as { get?: AnyFunction };
    if (get) return get;
    throw new WiretrixError(
      'INVALID_DECORATOR',
      `${this.blueprint.name}.${String(name)} overrides a getter marked with @supply, so it must be a getter too.`,
    );
  }
}
