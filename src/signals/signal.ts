import { checkOptions } from '../errors/check-options';
import { show } from '../errors/show';
import { warn } from '../errors/warnings';
import { messageOf, WiretrixError } from '../errors/wiretrix-error';
import { isThenable } from '../runtime/promises';
import { Channel, type ChannelOptions } from './channel';
import type { Condition, ConditionArgs } from './condition';
import { generateEmit, type Dispatch, type Link } from './dispatch';
import { defineMethod, swapMethod } from './own-method';
import { Receiver, type Callee } from './receiver';
import { ReceiverList } from './receiver-list';

export interface SignalOptions<Payload = void> extends ChannelOptions {
  /** The most receivers that may be connected at once. */
  receiverLimit?: number;
  condition?: Condition<Payload>;
}

export interface ConnectOptions<Owner = object> {
  /** The receiver's `this`. The connection does not keep it alive, and ends with it. */
  owner?: Owner;
  /** Whether the connection ends when nothing else holds the owner, or the function if it has none. */
  weak?: boolean;
  /** Disconnects after the first call. */
  once?: boolean;
  /** Fields that conditions see for this receiver. */
  data?: object;
}

/** A signal whose receivers keep changing waits for this many calm emits before it compiles. */
const CALM_EMITS = 1000;
const EAGER_COMPILES = 4;

/**
 * Calls any number of receivers with one payload, in the order of connection.
 *
 * @example
 * const bounced = new Signal<{ t: number }>({ name: 'bounced' });
 * bounced.connect(({ t }) => console.log(t));
 * bounced.emit({ t: 1.5 });
 */
export class Signal<Payload = void, Result = unknown> extends Channel {
  readonly #receivers = new ReceiverList();
  readonly #limit: number;
  #conditions: readonly Condition<Payload>[] = [];
  #compiles = 0;
  /** What `emit` is from a change until its next call, so that connecting compiles nothing. */
  readonly #renewing: Dispatch = (payload) => {
    this.warm();
    this.dispatch(payload);
  };
  #exposed = this.#renewing;

  constructor(options?: SignalOptions<Payload>) {
    checkOptions('Signal', options, ['name', 'doc', 'attrs', 'receiverLimit', 'condition']);
    super(options);
    defineMethod(this, Signal.prototype, 'emit', this.#exposed);
    this.#limit = options?.receiverLimit ?? Infinity;
    if (typeof this.#limit !== 'number' || !(this.#limit >= 0)) {
      throw new WiretrixError(
        'INVALID_ARGUMENT',
        `The receiverLimit of ${this.label} must be a number of 0 or more, but is ${show(this.#limit)}.`,
      );
    }
    if (options?.condition) this.addCondition(options.condition);
  }

  /** Returns an id for `disconnect`. The same function and owner connect only once. */
  connect<Owner extends object>(
    fn: (this: Owner, payload: Payload) => Result,
    options?: ConnectOptions<Owner>,
  ): number {
    checkOptions('connect', options, ['owner', 'weak', 'once', 'data']);
    const { owner, weak = owner !== undefined, once, data } = options ?? {};
    return this.connectOnce(new Receiver(this, fn, owner, { weak, once, data })).id;
  }

  /** Returns whether there was such a receiver. */
  disconnect(id: number): boolean {
    const receiver = this.#receivers.get(id);
    const alive = receiver?.callee !== undefined;
    receiver?.close();
    return alive;
  }

  /** Calls the receivers. An exception from one reaches the caller, and ends this emit. */
  get emit(): (payload: Payload) => void {
    return this.dispatch;
  }

  /** Calls the receivers, awaiting each before the next. */
  async emitAsync(payload: Payload): Promise<void> {
    const conditions = this.#conditions;
    for (const receiver of this.#begin(payload)) {
      if (reaches(receiver, payload, conditions)) await receiver.call([payload]);
    }
  }

  /** Calls every receiver even if some throw, and returns what they threw. A rejection is a warning. */
  emitSafely(payload: Payload): unknown[] {
    const errors: unknown[] = [];
    const conditions = this.#conditions;
    for (const receiver of this.#begin(payload)) {
      try {
        if (!reaches(receiver, payload, conditions)) continue;
        const { label } = receiver;
        const result = receiver.call([payload]);
        if (isThenable(result))
          result.then(undefined, (error) => this.#warnOfRejection(label, error));
      } catch (error) {
        errors.push(error);
      }
    }
    return errors;
  }

  /** The result of the one receiver that passes the conditions. While muted, `undefined`. */
  fetch(payload: Payload): Result {
    const reached = this.#begin(payload).filter((each) => reaches(each, payload, this.#conditions));
    if (reached.length === 1) return reached[0].call([payload]) as Result;
    if (this.muted) return undefined as Result;
    if (reached.length > 1) {
      throw new WiretrixError(
        'TOO_MANY_RECEIVERS',
        `${this.label} has ${reached.length} receivers to fetch from: ${labels(reached)}. Use fetchAll(), or a condition that leaves one.`,
      );
    }
    const all = this.#receivers.alive();
    throw new WiretrixError(
      'NO_RECEIVER',
      all.length > 0
        ? `${this.label} has nothing to fetch from: its conditions exclude ${labels(all)}.`
        : `${this.label} has nothing to fetch from. ${this.remedy}`,
    );
  }

  /** The results of all the receivers, in order. */
  fetchAll(payload: Payload): Result[] {
    const results: Result[] = [];
    const conditions = this.#conditions;
    for (const receiver of this.#begin(payload)) {
      if (reaches(receiver, payload, conditions)) results.push(receiver.call([payload]) as Result);
    }
    return results;
  }

  /** Adds a condition, in place of any with the same name. */
  addCondition(condition: Condition<Payload>): void {
    if (typeof condition?.check !== 'function' || typeof condition.name !== 'string') {
      throw new WiretrixError(
        'INVALID_ARGUMENT',
        `A condition of ${this.label} is an object with a name and a method check(args), but this is ${show(condition)}.`,
      );
    }
    this.removeCondition(condition.name);
    this.#conditions = [...this.#conditions, condition];
  }

  /** Returns whether there was such a condition. */
  removeCondition(name: string): boolean {
    const { length } = this.#conditions;
    this.#conditions = this.#conditions.filter((condition) => condition.name !== name);
    this.changed();
    return this.#conditions.length < length;
  }

  /** The number of live receivers. */
  get n(): number {
    return this.#receivers.alive().length;
  }

  get receiversPresent(): boolean {
    return this.n > 0;
  }

  /** The functions of the live receivers, in order. */
  receivers(): ((payload: Payload) => Result)[] {
    return this.#receivers.alive().map(({ callee }) => callee!.fn as (payload: Payload) => Result);
  }

  reset(): void {
    for (const receiver of this.#receivers.alive()) receiver.close();
    this.unmute();
  }

  /** @internal */
  get kind(): 'Signal' {
    return 'Signal';
  }

  /** @internal */
  protected find({ fn, owner }: Callee): Receiver | undefined {
    return this.#receivers.find(fn, owner);
  }

  /** @internal */
  attach(receiver: Receiver): void {
    if (receiver.traits.supplier) {
      const rival = this.#receivers.alive().find((other) => other.traits.supplier);
      if (rival) throw this.taken(rival, receiver);
    }
    if (this.#limit < Infinity && this.n >= this.#limit) {
      throw new WiretrixError(
        'TOO_MANY_RECEIVERS',
        `${this.label} has reached its receiverLimit of ${this.#limit} (${labels(this.#receivers.alive())}), so ${receiver.label} cannot connect.`,
      );
    }
    this.#receivers.add(receiver);
    this.changed();
  }

  /** @internal */
  detach(receiver: Receiver): void {
    this.#receivers.remove(receiver);
    this.changed();
  }

  /** @internal */
  protected prepare(link: Link): Dispatch {
    const receivers = this.#receivers.snapshot();
    const simple = !this.muted && !this.observer && this.#conditions.length === 0;
    const generate = (): Dispatch | undefined =>
      simple ? generateEmit(link, receivers) : undefined;
    let generated = ++this.#compiles <= EAGER_COMPILES ? generate() : undefined;
    if (generated) return generated;
    let emits = 0;
    return (payload) => {
      if (link.stale) return link.retry(payload);
      if (++emits === CALM_EMITS) generated = generate();
      if (generated) generated(payload);
      else this.fetchAll(payload as Payload);
    };
  }

  /** @internal */
  protected override changed(): void {
    super.changed();
    this.#expose(this.#renewing);
  }

  /** @internal */
  override warm(): void {
    this.#expose(this.dispatch);
  }

  #expose(emit: Dispatch): void {
    if (emit === this.#exposed) return;
    swapMethod(this, 'emit', this.#exposed, emit);
    this.#exposed = emit;
  }

  #warnOfRejection(receiver: string, error: unknown): void {
    warn(
      'UNAWAITED_RECEIVER',
      `${receiver} is async, and failed after emitSafely on ${this.label} had returned: ${messageOf(error)}. Use emitAsync, which awaits it.`,
      this.home?.onWarning,
    );
  }

  /** Starts an emit: the receivers that it may reach, in a list that later changes leave alone. */
  #begin(payload: Payload): readonly Receiver[] {
    if (this.muted) return [];
    this.observer?.(payload);
    return this.#receivers.snapshot();
  }
}

/** Asked when a receiver's turn comes, since an earlier one may have disconnected it. */
function reaches<Payload>(
  receiver: Receiver,
  payload: Payload,
  conditions: readonly Condition<Payload>[],
): boolean {
  if (!receiver.callee) receiver.close();
  if (!receiver.open) return false;
  if (conditions.length === 0) return true;
  const args = { ...payload, ...receiver.traits.data } as ConditionArgs<Payload>;
  return conditions.every((condition) => condition.check(args));
}

function labels(receivers: readonly Receiver[]): string {
  return receivers.map((receiver) => receiver.label).join(', ');
}
