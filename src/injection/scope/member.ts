import { quote } from '../../errors/show';
import { WiretrixError } from '../../errors/wiretrix-error';
import { ViewBinding } from '../../params/view/binding';
import { planForName } from '../../params/view/plan';
import { hiddenField } from '../../runtime/hidden-field';
import { closeOwnedBy, Receiver, type AnyFunction } from '../../signals/receiver';
import type { Blueprint } from '../blueprint/blueprint';
import type { ClassView } from '../blueprint/class-views';
import type { ConnectionMark, Lifetime } from '../decorators/marks';
import type { Scope } from './scope';
import { channelOf } from '../decorators/targets';

/** Only instances with a role are ever looked up. */
const memberTag = hiddenField<Member>();

/** One wired instance, with all that was connected and injected for it. */
export class Member {
  /** Undefined while its constructor runs. */
  instance!: object;
  /** The arguments of its constructor. */
  readonly args: unknown[] = [];
  readonly receivers: Receiver[] = [];
  readonly views: ViewBinding[] = [];
  /** The transient instances that were built while its arguments were resolved. */
  readonly parts: Member[] = [];

  /** What its role keeps about it. */
  roleData: unknown;
  /** The views that stand for the class itself, and not for a group that it only looks at. */
  readonly #classViews: ViewBinding[] = [];
  #whole: ViewBinding | undefined;

  constructor(
    readonly blueprint: Blueprint,
    readonly scope: Scope,
    /** False for an instance made with `new`. */
    readonly resolved: boolean,
    /** Given by `scope.add`. */
    readonly name?: string,
  ) {}

  get lifetime(): Lifetime {
    return this.scope.lifetimeOf(this.blueprint);
  }

  static of(instance: object): Member | undefined {
    return memberTag.get(instance);
  }

  /** Takes in an instance without wiring it. */
  adopt(instance: object): this {
    memberTag.set((this.instance = instance), this);
    return this;
  }

  createView(view: ClassView): object {
    return this.#bind(view).face.object;
  }

  /** Injects the views and connects the methods. */
  wire(instance: object): void {
    this.instance = instance;
    const { views, connections, role } = this.blueprint;
    for (const view of views) {
      (instance as Record<PropertyKey, unknown>)[view.property] = this.createView(view);
    }
    for (const mark of connections) this.#connect(mark);
    if (!role) return;
    memberTag.set(instance, this);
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
    for (const receiver of this.receivers) receiver.close();
    if (this.instance) closeOwnedBy(this.instance);
    for (const view of this.views)
      if (!scopeEnds || !this.scope.ownsParams(view.container)) view.release();
  }

  #wholeClassView(): ViewBinding {
    return (this.#whole ??= this.#bind(this.blueprint.wholeClassView));
  }

  #bind({ plan, named }: ClassView): ViewBinding {
    const { params } = this.scope;
    const own = named && this.name !== undefined ? planForName(plan, this.name) : plan;
    const binding = new ViewBinding(params, own, this.scope.ownsParams(params));
    this.views.push(binding);
    if (named) this.#classViews.push(binding);
    return binding;
  }

  #connect({ method, getter, supplier, target, options }: ConnectionMark): void {
    const { instance, scope } = this;
    const channel = channelOf(target, options, scope);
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
    channel.attach(receiver);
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
