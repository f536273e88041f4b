import type * as Acorn from 'acorn';
import { sourceOf } from '../../../runtime/source';
import { parseExpression } from '../../../runtime/syntax';

/** The syntax of a method, an accessor, a function or an arrow. Undefined for native code. */
export function parseFunction(fn: object): Acorn.Function | undefined {
  const source = sourceOf(fn);
  // As a method, or else as a function or an arrow.
  const object = parseExpression(`({ ${source} })`) ?? parseExpression(`({ step: ${source} })`);
  const [property] = (object as Acorn.ObjectExpression | undefined)?.properties ?? [];
  return asFunction((property as Acorn.Property | undefined)?.value);
}

/** The methods and accessors of a class that have a `#` name, which only its source shows. */
export function parsePrivateMethods(type: object): [name: string, fn: Acorn.Function][] {
  const source = sourceOf(type);
  const node = source.includes('#') ? parseExpression(source) : undefined;
  if (node?.type !== 'ClassExpression') return [];
  return node.body.body.flatMap((member): [string, Acorn.Function][] => {
    if (member.type === 'StaticBlock' || member.key.type !== 'PrivateIdentifier') return [];
    const fn = asFunction(member.value);
    return fn ? [[`#${member.key.name}`, fn]] : [];
  });
}

function asFunction(node: Acorn.AnyNode | null | undefined): Acorn.Function | undefined {
  return node?.type === 'FunctionExpression' || node?.type === 'ArrowFunctionExpression'
    ? node
    : undefined;
}
