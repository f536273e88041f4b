// The marks of wiretrix work in both styles, so the style only matters to a model's own decorators.
import type * as Swc from '@swc/core';
import { nodesOf } from './syntax-tree';

export type DecoratorStyle = 'experimental' | 'standard';

/** Any object may be called `context` and have a `kind`, so that counts only beside a decorator's. */
const STANDARD_SIGNS =
  /\b(Class[A-Za-z]*)?DecoratorContext\b|\.addInitializer\(|\b(context|ctx)\.kind\b[^'"]{0,40}['"](class|method|getter|setter|field|accessor)['"]/;
const EXPERIMENTAL_SIGNS = /\b(Typed)?PropertyDescriptor\b|\b(Class|Method|Property)Decorator\b/;
const INJECTING = /^(wired|partial|injectable|autoInjectable|singleton|scoped)$/;

/** swc's types lack this node. */
interface AutoAccessor extends Swc.HasSpan {
  type: 'AutoAccessor';
  key: Swc.HasSpan;
  isStatic: boolean;
  isAbstract: boolean;
}

type Node = Swc.ClassDeclaration | Swc.ClassExpression | Swc.Param | Swc.TsParameterProperty;

/** The style in which the source texts of a model define decorators. */
export function styleOf(texts: readonly string[]): DecoratorStyle {
  const has = (signs: RegExp): boolean => texts.some((text) => signs.test(text));
  return has(STANDARD_SIGNS) && !has(EXPERIMENTAL_SIGNS) ? 'standard' : 'experimental';
}

/** Whether a file injects through parameters, which standard decorators cannot do. */
export function needsExperimental(tree: object): boolean {
  return nodesOf<Node>(tree).some((node) => {
    if (node.type === 'Parameter' || node.type === 'TsParameterProperty') {
      return !!node.decorators?.length;
    }
    const isClass = node.type === 'ClassDeclaration' || node.type === 'ClassExpression';
    return isClass && !!node.decorators?.some(injects) && node.body.some(takesArguments);
  });
}

function injects({ expression }: Swc.Decorator): boolean {
  const callee = expression.type === 'CallExpression' ? expression.callee : expression;
  return callee.type === 'Identifier' && INJECTING.test(callee.value);
}

function takesArguments(member: Swc.ClassMember): boolean {
  if (member.type !== 'Constructor') return false;
  return member.params.some((one) => ('pat' in one ? one.pat : one.param).type === 'Identifier');
}

/**
 * Writes `accessor x = 1` as a getter, a setter and a private field, on the same line. tsc does so
 * under experimental decorators too, where swc leaves a keyword that Node cannot read.
 */
export function lowerAccessors(text: string, tree: object): string {
  const accessors = nodesOf<AutoAccessor>(tree)
    .filter((node) => node.type === 'AutoAccessor' && !node.isAbstract)
    .sort((a, b) => b.key.span.start - a.key.span.start);
  for (const { key, isStatic } of accessors) {
    // swc counts bytes, from 1.
    const bytes = Buffer.from(text);
    const [start, end] = [key.span.start - 1, key.span.end - 1];
    const name = bytes.toString('utf8', start, end);
    const [field, modifier] = [`#accessor${start}`, isStatic ? 'static ' : ''];
    text =
      bytes.toString('utf8', 0, start).replace(/accessor\s*$/, '') +
      `get ${name}() { return this.${field}; } ` +
      `${modifier}set ${name}(value) { this.${field} = value; } ${modifier}${field}` +
      bytes.toString('utf8', end);
  }
  return text;
}
