// Reads a user's own source, with a parser that loads when first needed.
import type * as Acorn from 'acorn';

export type SyntaxNode = Acorn.AnyNode;

/**
 * The build for browsers makes this false. Code that finds nothing without a parser says so with
 * it, and a bundler then drops that code.
 */
export const HAS_PARSER: boolean = true;

/** Undefined for what is no expression: native code, or syntax newer than the parser. */
export function parseExpression(text: string): SyntaxNode | undefined {
  if (!HAS_PARSER) return undefined;
  const acorn = require('acorn') as typeof Acorn;
  try {
    return acorn.parseExpressionAt(text, 0, { ecmaVersion: 'latest', checkPrivateFields: false });
  } catch {
    return undefined;
  }
}

/** The outermost nodes of one type under `parent`, but for those inside a node that `skips` matches. */
export function nodesIn<Type extends SyntaxNode['type']>(
  parent: object,
  type: Type,
  skips: RegExp,
): Extract<SyntaxNode, { type: Type }>[] {
  const found: Extract<SyntaxNode, { type: Type }>[] = [];
  // A list and no recursion, since generated source can be nested thousands deep.
  const inside = [parent];
  for (const node of inside) {
    for (const child of Object.values(node) as (Partial<SyntaxNode> | null)[]) {
      if (typeof child !== 'object' || child === null || skips.test(child.type ?? '')) continue;
      (child.type === type ? (found as object[]) : inside).push(child);
    }
  }
  return found;
}
