import type * as Acorn from 'acorn';
import { sourceOf } from '../../../runtime/source';
import { parseExpression } from '../../../runtime/syntax';

/** The syntax of a method, an accessor, a function or an arrow. Undefined for native code. */
export function parseFunction(fn: object): Acorn.Function | undefined {
  const source = sourceOf(fn);
  // As a method, or else as a function or an arrow.
  const object = parseExpression(`({ ${source} })`) ?? parseExpression(`({ step: ${source} })`);
  const [property] = (object as Acorn.ObjectExpression | undefined)?.properties ?? [];
  const value = (property as Acorn.Property | undefined)?.value;
  return value?.type === 'FunctionExpression' || value?.type === 'ArrowFunctionExpression'
    ? value
    : undefined;
}
