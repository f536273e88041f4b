// The slips in a request that give a class something other than what it expects.
import type { Warning } from '../../errors/warnings';
import { Blueprint } from '../blueprint/blueprint';
import { isKey } from '../keys';
import type { Container, Token } from '../tsyringe/container';
import { injectableParams, providerOf } from '../tsyringe/internals';
import { coreIn } from '../scope/core';
import { Override } from '../scope/overrides';
import { askerName, nameOf } from './resolution';

/** The proxies of delayed classes. Even `instanceof` would make one build its instance. */
export const lazyValues = new WeakSet<object>();

/** The classes of which every scope has an instance, without a registration. */
export const builtInTokens = new Set<Token>();

/** Whether a token is a class that nothing says how to build: neither registered nor decorated. */
export function isUnknownClass(container: Container, token: Token): boolean {
  if (
    typeof token !== 'function' ||
    isKey(token) ||
    builtInTokens.has(token) ||
    container.isRegistered(token, true)
  )
    return false;
  const { wiredAt, fault } = Blueprint.of(token.prototype as object);
  return !wiredAt && !fault && !injectableParams(token);
}

export function optionalIgnored(token: Token): Warning {
  const name = nameOf(token);
  return {
    code: 'MISSING_DEPENDENCY',
    message: `${name} is asked for with isOptional and nothing provides it, but tsyringe builds a class all the same. To get undefined, use injected(${name}, { optional: true }).`,
  };
}

export function warnOfPromise(container: Container, token: Token, value: unknown): void {
  if (lazyValues.has(value as object) || !(value instanceof Promise)) return;
  const provider = providerOf(container, token);
  if (!provider?.useFactory || provider instanceof Override) return;
  const name = nameOf(token);
  const message = `The factory of ${name} gave a promise, which ${askerName()} gets in place of its value. Await it with startScope({ factories: [[${name}, …]] }).`;
  coreIn(container).warnOf([{ code: 'PROMISE_INJECTED', message }]);
}
