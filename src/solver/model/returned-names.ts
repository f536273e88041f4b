// Reads from the source of a `step` which names it can return.
//
// Looking for a misspelt name in each result would make V8 allocate that object, and cost several
// times the model's own arithmetic. Where every `return` is an object literal, the source says it
// once and for all. Anything else is checked on each evaluation.
import type * as Acorn from 'acorn';
import { sourceOf } from '../../runtime/source';
import { nodesIn, parseExpression, type SyntaxNode } from '../../runtime/syntax';

/** Every name that `step` can return, or undefined if its source does not settle that. */
export function returnedNames(step: object): Set<string> | undefined {
  const fn = parse(sourceOf(step));
  if (!fn || fn.async || fn.generator) return undefined;
  const names = new Set<string>();
  const results =
    fn.body.type === 'BlockStatement'
      ? nodesIn(fn.body, 'ReturnStatement', /Function/).flatMap(({ argument }) => argument ?? [])
      : [fn.body];
  return results.every((result) => addNames(result, names)) ? names : undefined;
}

function parse(source: string): Acorn.Function | undefined {
  // As a method, or else as a function or an arrow.
  const object = parseExpression(`({ ${source} })`) ?? parseExpression(`({ step: ${source} })`);
  const [property] = (object as Acorn.ObjectExpression | undefined)?.properties ?? [];
  const value = (property as Acorn.Property | undefined)?.value;
  return value?.type === 'FunctionExpression' || value?.type === 'ArrowFunctionExpression'
    ? value
    : undefined;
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
