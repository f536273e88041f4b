import { WiretrixError } from '../../errors/wiretrix-error';
import type { AnyToken, Container, Token } from '../tsyringe/container';
import { providerOf } from '../tsyringe/internals';

/** `[token, value]` pairs: that value is injected for that token. */
export type Overrides = Iterable<readonly [AnyToken<unknown>, unknown]>;

/** A value that was looked for and is there, though it may be undefined. */
export interface Found {
  readonly value: unknown;
}

/** The `[token, x]` pairs in a list; undefined if it is anything else. */
export function pairsIn(list: unknown): (readonly [Token, unknown])[] | undefined {
  const pairs = Symbol.iterator in Object(list) ? [...(list as unknown[])] : undefined;
  return pairs?.every((pair) => Array.isArray(pair) && pair.length === 2 && pair[0] !== undefined)
    ? (pairs as [Token, unknown][])
    : undefined;
}

export function listOverrides(overrides: Overrides): (readonly [Token, unknown])[] {
  const pairs = pairsIn(overrides);
  if (pairs) return pairs;
  throw new WiretrixError(
    'INVALID_ARGUMENT',
    'Overrides are a list of [token, value] pairs, such as [[Engine, fakeEngine], ["port", 80]].',
  );
}

/** A scope's override. It is a factory, since `clearInstances()` drops tsyringe's values. */
export class Override implements Found {
  constructor(readonly value: unknown) {}

  useFactory(): unknown {
    return this.value;
  }
}

/** The override for a token in this container or one above it. */
export function overrideIn(container: Container, token: Token): Override | undefined {
  const provider = providerOf(container, token);
  return provider instanceof Override ? provider : undefined;
}

/** The overrides of `scope.add`. They remember what was asked of them, to tell an idle one. */
export class InstanceOverrides {
  readonly asked = new Set<Token>();
  readonly #values: ReadonlyMap<Token, unknown>;

  constructor(overrides: Overrides) {
    this.#values = new Map(listOverrides(overrides));
  }

  get idle(): Token | undefined {
    return [...this.#values.keys()].find((token) => !this.asked.has(token));
  }

  find(token: Token): Found | undefined {
    this.asked.add(token);
    return this.#values.has(token) ? { value: this.#values.get(token) } : undefined;
  }
}
