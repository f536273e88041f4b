import { checkOptions } from '../../errors/check-options';
import { show } from '../../errors/show';
import { WiretrixError } from '../../errors/wiretrix-error';
import { namesOfInjected } from '../blueprint/class-source';
import type { AnyToken } from '../tsyringe/container';
import { isToken } from '../tsyringe/internals';
import { inject } from './build';
import { currentConstruction } from './construction';
import { nameOf, pathError } from './resolution';

export interface InjectedOptions {
  /** Gives `undefined` where nothing provides the token, or with `all` an empty list. */
  optional?: boolean;
  /** Gives a list: of all that is registered for the token, or of all the parts that fit it. */
  all?: boolean;
}

/**
 * Gives what a constructor parameter with this token would get. Call it in a field's initialiser,
 * a constructor or a parameter's default, in a class with `@wired()` or `@partial()`.
 *
 * @example
 * @wired()
 * class Car {
 *   private engine = injected(Engine);
 *   private stalled = injected(Stalled); // a key gives its Signal or Wire
 * }
 */
export function injected<T>(token: AnyToken<T>, options: InjectedOptions & { all: true }): T[];
/** The one value for a token. */
export function injected<T>(token: AnyToken<T>, options?: { optional?: false; all?: false }): T;
/** The value for a token, or `undefined`. */
export function injected<T>(
  token: AnyToken<T>,
  options: { optional?: boolean; all?: false },
): T | undefined;
export function injected(token: unknown, options?: InjectedOptions): unknown {
  checkOptions('injected', options, ['optional', 'all']);
  if (!isToken(token)) {
    const hint =
      token === undefined
        ? ' If two files import each other, use injected(delay(() => Class)).'
        : '';
    throw pathError(
      'UNKNOWN_TOKEN',
      `injected takes a class, a key, text or a symbol, but got ${show(token)}.${hint}`,
      token,
    );
  }
  const construction = currentConstruction();
  if (!construction) {
    throw new WiretrixError(
      'NOT_WIRED',
      `injected(${nameOf(token)}) was called while no wired class was being constructed. Call it in a field's initialiser or a constructor, and put @wired() or @partial() on that very class.`,
    );
  }
  const request = { token, multiple: options?.all, isOptional: options?.optional };
  return inject(construction.component, request, construction.context);
}

namesOfInjected.add(injected.name);
