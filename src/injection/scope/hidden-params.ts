// What to say where a child scope's parameters stand in place of its parent's.
import { quote } from '../../errors/show';
import type { ParamContainer } from '../../params/container/param-container';

export const HIDDEN =
  "a child's params replace its parent's. Give the child a copy() of those, with its own merged in.";

/** Why a view lacks these keys, if one of the scopes `above` has any of them. */
export function hiddenNote(
  above: readonly { readonly options: { readonly params?: ParamContainer } }[],
  keys: readonly string[],
): string {
  const key = keys.find((each) =>
    above.some(({ options }) => options.params?.peek(each) !== undefined),
  );
  return key === undefined ? '' : ` A scope above sets ${quote(key)}, but ${HIDDEN}`;
}
