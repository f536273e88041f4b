// Reads from the source of a `step` which names it can return.
//
// Looking for a misspelt name in each result would make V8 allocate that object, and cost several
// times the model's own arithmetic. Where every `return` is an object literal, the source says it
// once and for all. Anything else is checked on each evaluation.
import type * as Acorn from 'acorn';
import { ShapeCache } from '../../../runtime/shape-cache';
import { sourceId } from '../../../runtime/source';
import { HAS_PARSER, nodesIn, type SyntaxNode } from '../../../runtime/syntax';
import { parseFunction } from './parse-function';

const found = new ShapeCache<Set<string> | null>();

/** Every name that `step` can return, or undefined if its source does not settle that. */
export function returnedNames(step: object): ReadonlySet<string> | undefined {
  if (!HAS_PARSER) return undefined;
  return found.get(`${sourceId(step)}`, () => namesIn(parseFunction(step)) ?? null) ?? undefined;
}

function namesIn(fn: Acorn.Function | undefined): Set<string> | undefined {
  if (!fn || fn.async || fn.generator) return undefined;
  const names = new Set<string>();
  const results =
    fn.body.type === 'BlockStatement'
      ? nodesIn(fn.body, 'ReturnStatement', /Function/).flatMap(({ argument }) => argument ?? [])
      : [fn.body];
  return results.every((result) => addNames(result, names)) ? names : undefined;
}

function addNames(node: SyntaxNode, names: Set<string>): boolean {
  switch (node.type) {
    case 'ConditionalExpression':
      return addNames(node.consequent, names) && addNames(node.alternate, names);
    case 'SequenceExpression':
      return addNames(node.expressions.at(-1)!, names);
    case 'UnaryExpression':
      return node.operator === 'void';
    case 'ObjectExpression':
      return node.properties.every((property) => {
        if (property.type !== 'Property' || property.computed || property.kind !== 'init')
          return false;
        const { key } = property;
        const name = key.type === 'Identifier' ? key.name : String((key as Acorn.Literal).value);
        names.add(name);
        // Such a name would be found on a result that lacks it.
        return !(name in Object.prototype);
      });
    default:
      return false;
  }
}
