import { Receiver, type AnyFunction } from '../signals/receiver';
import { rootCore } from './scope/core';
import {
  channelOf,
  listTargets,
  type Handler,
  type Target,
  type TargetOptions,
} from './decorators/targets';

function connect(
  supplier: boolean,
  targets: Target | readonly Target[],
  fn: AnyFunction,
  options: TargetOptions = {},
): void {
  const { data, once } = options;
  const made: Receiver[] = [];
  try {
    for (const target of listTargets(supplier ? 'fnSupply' : 'fnReceive', targets, options)) {
      const channel = channelOf(target, options, rootCore());
      const receiver = new Receiver(channel, fn, undefined, { data, once, supplier });
      if (channel.connectOnce(receiver) === receiver) made.push(receiver);
    }
  } catch (error) {
    for (const receiver of made) receiver.close();
    throw error;
  }
}

/** Connects a function as `@receive` connects a method, and returns it. A key is the root scope's. */
export function fnReceive<const T extends Target | readonly Target[], Fn extends Handler<T>>(
  target: T,
  fn: Fn,
  options?: TargetOptions,
): Fn {
  connect(false, target, fn, options);
  return fn;
}

/** Connects a function as `@supply` connects a method, and returns it. A key is the root scope's. */
export function fnSupply<const T extends Target | readonly Target[], Fn extends Handler<T>>(
  target: T,
  fn: Fn,
  options?: TargetOptions,
): Fn {
  connect(true, target, fn, options);
  return fn;
}
