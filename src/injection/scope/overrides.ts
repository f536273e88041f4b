import { WiretrixError } from '../../errors/wiretrix-error';
import type { AnyToken, Token } from '../tsyringe/container';

/** `[token, value]` pairs: that value is injected for that token. */
export type Overrides = Iterable<readonly [AnyToken<unknown>, unknown]>;

export function listOverrides(overrides: Overrides): (readonly [Token, unknown])[] {
  const pairs = Symbol.iterator in Object(overrides) ? [...overrides] : undefined;
  if (pairs?.every((pair) => Array.isArray(pair) && pair.length === 2 && pair[0] !== undefined))
    return pairs as [Token, unknown][];
  throw new WiretrixError(
    'INVALID_ARGUMENT',
    'Overrides are a list of [token, value] pairs, such as [[Engine, fakeEngine], ["port", 80]].',
  );
}
