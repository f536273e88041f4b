// What only the source of a class can tell. A pattern is tried first, so few classes are parsed.
import { sourceOf } from '../../runtime/source';
import { HAS_PARSER, nodesIn, parseExpression, type SyntaxNode } from '../../runtime/syntax';

type ClassMember = Extract<SyntaxNode, { type: 'ClassBody' }>['body'][number];
type Method = Extract<SyntaxNode, { type: 'FunctionExpression' }>;

/** Code in these does not run where it stands. */
const DEFERRED = /Function|^Class/;

function membersOf(type: object, hint: RegExp): ClassMember[] {
  const source = sourceOf(type);
  const node = hint.test(source) ? parseExpression(source) : undefined;
  return node?.type === 'ClassExpression' ? node.body.body : [];
}

function constructorIn(members: readonly ClassMember[]): Method | undefined {
  for (const member of members)
    if (member.type === 'MethodDefinition' && member.kind === 'constructor') return member.value;
  return undefined;
}

/**
 * Without metadata, only the source tells `constructor() { super(1) }` from no constructor, for
 * which a compiler may have written `super(...args)`.
 */
export function choosesBaseArguments(type: object): boolean {
  const call = /\bsuper\s*\((?!\s*\.\.\.)/;
  const members = membersOf(type, call);
  // A page has no parser, so there the pattern decides.
  if (!HAS_PARSER || members.length === 0) return call.test(sourceOf(type));
  return nodesIn(members, 'CallExpression', /^Class/).some(
    ({ callee, arguments: [first] }) => callee.type === 'Super' && first?.type !== 'SpreadElement',
  );
}

/** What code may call `injected`. A minifier gives it another name, which it adds here. */
export const namesOfInjected = new Set(['injected']);

/** The text of one parameter of the constructor, with its default. */
function parameterText(type: object, index: number): string {
  const source = sourceOf(type);
  if (HAS_PARSER) {
    const param = constructorIn(membersOf(type, /^class/))?.params[index];
    return param ? source.slice(param.start, param.end) : '';
  }
  const list = /\bconstructor\s*\(([^]*)/.exec(source)?.[1] ?? '';
  let [text, depth, commas] = ['', 0, 0];
  // A string or a comment is one token, so that its commas and brackets do not count.
  for (const [token] of list.matchAll(/(["'`])(?:\\.|(?!\1)[^\\])*\1|\/\*[^]*?\*\/|\/\/.*|[^]/g)) {
    if ('([{'.includes(token)) depth++;
    else if (')]}'.includes(token) && --depth < 0) break;
    if (token === ',' && depth === 0) commas++;
    else if (commas === index) text += token;
  }
  return text;
}

/** Whether a parameter's default calls `injected`, which then says more than its type does. */
export function defaultsToInjected(type: object, index: number): boolean {
  const callsIt = (text: string): boolean =>
    (text.match(/(?<!new [\w$]*)[\w$]+(?=\)?\s*\()/g) ?? []).some((name) =>
      namesOfInjected.has(name),
    );
  return callsIt(sourceOf(type)) && callsIt(parameterText(type, index));
}

/** Whether a parameter's default calls a function whose name a minifier has taken. */
export function defaultsToUnknown(type: object, index: number): boolean {
  const call = /[\w$]=(\(0,[\w$]+\.)?[\w$]{1,2}\)?\([^)]/;
  return call.test(sourceOf(type)) && call.test(parameterText(type, index));
}

export function canThrow(type: object): boolean {
  if (!HAS_PARSER) return false;
  const body = constructorIn(membersOf(type, /\bthrow\b/))?.body ?? {};
  return nodesIn(body, 'ThrowStatement', DEFERRED).length > 0;
}

/** Whether construction reads a property in a way that gives no error if it is undefined. */
export function readsEarly(type: object, property: string): boolean {
  if (!HAS_PARSER || !/^\w+$/.test(property)) return false;
  const members = membersOf(type, new RegExp(`(?<!} ?= ?)this\\.${property}\\b(?![.[])`));
  const fields = members.filter((each) => each.type === 'PropertyDefinition' && !each.static);
  const uses = nodesIn([fields, constructorIn(members)?.body], 'ThisExpression', DEFERRED)
    .map(({ end }) => /^\.(\w+)\s*(=(?!=))?/.exec(sourceOf(type).slice(end)))
    .filter((use) => use?.[1] === property);
  return uses.length > 0 && uses.every((use) => !use![2]);
}

/** Whether nothing is left of a class at run time, as of one with only abstract members. */
export function isEmptyClass(type: object): boolean {
  return /^class\s*[\w$]*\s*\{\s*(static\s*\{[^{}]*\}\s*)?\}$/.test(sourceOf(type));
}
