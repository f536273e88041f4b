// Reads from the source of a `step` which names it can return.
//
// Looking for a misspelt name in each result would make V8 allocate that object, and cost several
// times the model's own arithmetic. Where every `return` is an object literal, the source says it
// once and for all. Anything else is checked on each evaluation.
import type * as Acorn from 'acorn';
import { sourceOf } from '../../runtime/source-id';

type Node = Acorn.AnyNode;

/** Every name that `step` can return, or undefined if its source does not settle that. */
export function returnedNames(step: object): Set<string> | undefined {
  const fn = parse(sourceOf(step));
  if (!fn || fn.async || fn.generator) return undefined;
  const names = new Set<string>();
  const results = fn.body.type === 'BlockStatement' ? returnsIn(fn.body) : [fn.body];
  return results.every((result) => addNames(result, names)) ? names : undefined;
}

function parse(source: string): Acorn.Function | undefined {
  const acorn = require('acorn') as typeof Acorn;
  for (const text of [`({ ${source} })`, `({ step: ${source} })`]) {
    try {
      const object = acorn.parseExpressionAt(text, 0, {
        ecmaVersion: 'latest',
        checkPrivateFields: false,
      });
      const [{ value }] = (object as Acorn.ObjectExpression).properties as Acorn.Property[];
      if (value.type === 'FunctionExpression' || value.type === 'ArrowFunctionExpression')
        return value;
    } catch {
      // It is not a method, or is native code, or has syntax newer than the parser.
    }
  }
  return undefined;
}

/** The expressions that the `return` statements under `node` give, those of inner functions aside. */
function returnsIn(node: unknown): Node[] {
  if (typeof node !== 'object' || node === null) return [];
  const { type } = node as Partial<Node>;
  if (type?.includes('Function')) return [];
  if (type !== 'ReturnStatement') return Object.values(node).flatMap(returnsIn);
  const { argument } = node as Acorn.ReturnStatement;
  return argument ? [argument] : [];
}

function addNames(node: Node, names: Set<string>): boolean {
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
