// What `@receive`, `@supply` and their function forms connect to.
import { checkOptions } from '../../errors/check-options';
import { quote, show } from '../../errors/show';
import { WiretrixError } from '../../errors/wiretrix-error';
import type { SignalBox, WireBox } from '../../signals/boxes';
import { Channel } from '../../signals/channel';
import type { SignalContainer, WireContainer } from '../../signals/containers';
import { channelHomes } from '../../signals/homes';
import type { AnyFunction } from '../../signals/receiver';
import type { Signal } from '../../signals/signal';
import type { Wire } from '../../signals/wire';
import { isKey, type Key } from '../keys';

export type Target = Channel | Key | string;

export interface TargetOptions {
  /** Where a name is looked up, in the container that is active when the instance is built. */
  box?: SignalBox | WireBox;
  /** Where a name is looked up. */
  container?: SignalContainer | WireContainer;
  /** Fields that a signal's conditions see for this receiver. */
  data?: object;
  /** Disconnects after the first call. */
  once?: boolean;
}

type HandlerOfOne<T> = T extends new () => infer Made
  ? HandlerOfOne<Made>
  : T extends Wire<infer Fn>
    ? (...args: Parameters<Fn>) => ReturnType<Fn>
    : T extends Signal<infer Payload, infer Result>
      ? (payload: Payload) => Result
      : AnyFunction;

/** The type of function that fits a target, or every target of a list. */
export type Handler<T> = T extends readonly (infer Item)[]
  ? (Item extends unknown ? (handler: HandlerOfOne<Item>) => void : never) extends (
      handler: infer All,
    ) => void
    ? All
    : never
  : HandlerOfOne<T>;

/** The targets as a list, checked as far as they can be before there is a scope. */
export function listTargets(
  caller: string,
  targets: Target | readonly Target[],
  options: TargetOptions | undefined,
): Target[] {
  checkOptions(caller, options, ['box', 'container', 'data', 'once']);
  const list = [targets].flat();
  for (const target of list) {
    if (typeof target === 'string') {
      const home = options?.box ?? options?.container;
      if (home && channelHomes.has(home)) continue;
      throw new WiretrixError(
        'INVALID_ARGUMENT',
        `${caller} was given the name ${quote(target)}, but no box or container to look it up in. Add { box } or { container }, or use a key.`,
      );
    }
    if (!(target instanceof Channel) && !isKey(target)) {
      throw new WiretrixError(
        'INVALID_ARGUMENT',
        `${caller} takes a Signal, a Wire, a key, a name or a list of these, but got ${show(target)}.` +
          (target === undefined ? ' If two files import each other, move it to a third.' : ''),
      );
    }
  }
  return list;
}

export function channelOf(
  target: Target,
  options: TargetOptions,
  scope: { channel(key: Key): Channel },
): Channel {
  if (target instanceof Channel) return target;
  if (typeof target !== 'string') return scope.channel(target);
  const home: { get(name: string): Channel } = options.box ?? options.container!;
  return home.get(target);
}
