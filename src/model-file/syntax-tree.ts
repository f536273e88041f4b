/** A node of swc's or acorn's tree. */
export interface SyntaxNode {
  readonly type: string;
}

/** The nodes in `tree`, outermost first, without those below a node that `enters` refuses. */
export function nodesOf<Node extends SyntaxNode>(
  tree: object,
  enters: (node: Node) => boolean = () => true,
): Node[] {
  const nodes: Node[] = [];
  // A list in place of recursion, since a generated sum of many terms is as many levels deep.
  const waiting = [tree];
  for (const value of waiting) {
    if ('type' in value) nodes.push(value as Node);
    if ('type' in value && !enters(value as Node)) continue;
    for (const child of Object.values(value) as unknown[]) {
      if (typeof child === 'object' && child !== null) waiting.push(child);
    }
  }
  return nodes;
}
