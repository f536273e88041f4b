import { WiretrixError } from '../errors/wiretrix-error';
import { ViewBinding } from '../params/view-binding';
import { planForName } from '../params/view-plan';
import { hiddenField } from '../runtime/hidden-field';
import { closeOwnedBy, Receiver, type AnyFunction } from '../signals/receiver';
import type { Blueprint } from './blueprint';
import type { ClassView } from './class-views';
import type { ConnectionMark } from './marks';
import type { Scope } from './scope';
import { channelOf } from './targets';

/** Only instances with a role are ever looked up. */
const memberTag = hiddenField<Member>();

/** One wired instance, with all that was connected and injected for it. */
export class Member {
  /** Undefined while its constructor runs. */
  instance!: object;
  /** The arguments of its constructor. */
  args: readonly unknown[] = [];
  readonly receivers: Receiver[] = [];
  readonly views: ViewBinding[] = [];
  /** The transient instances that were built for its constructor. */
  readonly parts: Member[] = [];

  /** What its role keeps about it. */
  roleData: unknown;

  constructor(
    readonly blueprint: Blueprint,
    readonly scope: Scope,
    /** False for an instance made with `new`. */
    readonly resolved: boolean,
    /** Given by `scope.add`. */
    readonly name?: string,
  ) {}

  static of(instance: object): Member | undefined {
    return memberTag.get(instance);
  }

  /** Takes in an instance without wiring it. */
  adopt(instance: object): this {
    memberTag.set((this.instance = instance), this);
    return this;
  }

  createView({ plan, named }: ClassView): object {
    const { params } = this.scope;
    const own = named && this.name !== undefined ? planForName(plan, this.name) : plan;
    const binding = new ViewBinding(params, own, this.scope.ownsParams(params));
    this.views.push(binding);
    return binding.face.object;
  }

  /** Injects the views and connects the methods. */
  wire(instance: object): void {
    this.instance = instance;
    const { views, connections, role } = this.blueprint;
    for (const view of views) {
      (instance as Record<PropertyKey, unknown>)[view.property] = this.createView(view);
    }
    for (const mark of connections) this.#connect(mark);
    if (role) memberTag.set(instance, this);
  }

  /** Reads a parameter of the instance's class: through one of its views, for their defaults. */
  parameter(name: string): unknown {
    const shows = (view: ViewBinding): boolean => view.slots.has(name);
    if (!this.views.some(shows)) this.createView(this.blueprint.wholeClassView);
    return (this.views.find(shows) ?? this.views[0]).face.read(name);
  }

  /** Ends its connections, and lets a container that outlives the scope forget its views. */
  disconnect(): void {
    for (const receiver of this.receivers) receiver.close();
    if (this.instance) closeOwnedBy(this.instance);
    for (const view of this.views) if (!this.scope.ownsParams(view.container)) view.release();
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
