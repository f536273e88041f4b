// Reads from the source of one function which names it reads and assigns.
//
// A name is that of a field or of an outer variable, whichever object has it: `this.flow` and
// `pump.flow` are both `flow`. That is coarse, but needs no types and sees branches not yet taken.
import type * as Acorn from 'acorn';
import type { SyntaxNode } from '../../../runtime/syntax';

export interface Assignment {
  readonly name: string;
  /** The names on which its value depends, or whether it happens at all. */
  readonly sources: ReadonlySet<string>;
  /** Whether it is to a field of `this`. */
  readonly own: boolean;
  /** Whether no object shows it: a `#private` field, or an outer variable. */
  readonly hidden: boolean;
  /** Whether it replaces a value that the function has not looked at. */
  readonly blind: boolean;
  /** Whether it builds on the old value with no test of that first: a generator does, and no cache. */
  readonly advances: boolean;
  /** Whether it only copies something of the same name, as `this.x = state.x` does. */
  readonly copy: boolean;
}

export interface Usage {
  /** Those whose values it uses. To count in a field, or to push onto it, is not to read it. */
  readonly reads: ReadonlySet<string>;
  /** Those of the `reads` that stand in no branch. */
  readonly sure?: ReadonlySet<string>;
  readonly assignments: readonly Assignment[];
  /** Those of the objects that it may change: by assigning into them, or by passing them on. */
  readonly touches: ReadonlySet<string>;
  /** The functions that it calls, and the methods whose results it uses, but for those of `Math`. */
  readonly calls: ReadonlySet<string>;
}

/** Stands in `touches` for an instance that is passed on whole. */
export const THIS = 'this';

interface Local {
  readonly sources: Set<string>;
  /** The name of what it holds, if that has one. */
  readonly alias?: string;
  /** Whether it holds an object that the function has made itself. */
  readonly fresh?: boolean;
}

type Names = Set<string>;

/** It walks the syntax once, in order. Blocks have no scopes of their own here. */
export class UsageReader implements Usage {
  readonly reads: Names = new Set();
  readonly sure: Names = new Set();
  readonly assignments: Assignment[] = [];
  readonly touches: Names = new Set();
  readonly calls: Names = new Set();
  readonly #locals = new Map<string, Local>();
  /** What decides whether the present statement runs. */
  #conditions: Names = new Set();
  /** What its branches and loops have tested so far. */
  readonly #tested: Names = new Set();
  /** How many branches of expressions it is in. */
  #depth = 0;
  /** How many `return` statements of the present function it has met. */
  #returns = 0;

  constructor(fn: Acorn.Function) {
    this.#visit(fn as SyntaxNode, new Set());
  }

  /** Adds to `found` the names on which the value of `node` depends. */
  #visit(node: SyntaxNode | null | undefined, found: Names): Names {
    switch (node?.type) {
      case undefined:
        return found;
      case 'Identifier': {
        const local = this.#locals.get(node.name);
        if (local) local.sources.forEach((name) => found.add(name));
        else this.#read(node.name, found);
        return found;
      }
      case 'MemberExpression':
        this.#read(keyOf(node.property, node.computed), found);
        return this.#visitPath(node, found);
      case 'Property':
        return this.#visit(node.value, node.computed ? this.#visit(node.key, found) : found);
      case 'VariableDeclarator': {
        const fresh = /^(Object|Array|New)Expression$/.test(node.init?.type ?? '');
        const sources = this.#visit(node.init, new Set());
        this.#declare(node.id, { sources, alias: this.#nameOf(node.init), fresh });
        return found;
      }
      case 'FunctionDeclaration':
      case 'FunctionExpression':
      case 'ArrowFunctionExpression': {
        const returns = this.#returns;
        for (const parameter of node.params) this.#declare(parameter, { sources: new Set() });
        this.#visit(node.body, found);
        this.#returns = returns;
        return found;
      }
      case 'ReturnStatement':
        this.#returns++;
        return this.#visit(node.argument, found);
      case 'ExpressionStatement':
        this.#visitStatement(node.expression);
        return found;
      case 'AssignmentExpression':
      case 'UpdateExpression':
        this.#visit(node.type === 'UpdateExpression' ? node.argument : node.left, found);
        this.#visitStatement(node);
        return found;
      case 'CallExpression': {
        const name = this.#nameOf(node.callee);
        const ofMath = 'object' in node.callee && this.#nameOf(node.callee.object) === 'Math';
        if (name !== undefined && (!ofMath || name === 'random')) this.calls.add(name);
        return this.#visitChildren(node, found);
      }
      case 'ConditionalExpression':
        return this.#visitChoice(node.test, [node.consequent, node.alternate], found);
      case 'LogicalExpression':
        return this.#visitChoice(node.left, [node.right], found);
      case 'IfStatement':
      case 'SwitchStatement':
        return this.#visitBranches(node, found);
      default:
        return this.#visitChildren(node!, found);
    }
  }

  #visitChildren(node: SyntaxNode, found: Names): Names {
    if ('test' in node) this.#visit(node.test, this.#tested);
    for (const child of Object.values(node).flat() as (Partial<SyntaxNode> | null)[])
      if (child?.type) this.#visit(child as SyntaxNode, found);
    return found;
  }

  #visitChoice(test: SyntaxNode, branches: SyntaxNode[], found: Names): Names {
    for (const name of this.#visit(test, new Set())) {
      this.#tested.add(name);
      found.add(name);
    }
    this.#depth++;
    for (const branch of branches) this.#visit(branch, found);
    this.#depth--;
    return found;
  }

  #visitBranches(node: Acorn.IfStatement | Acorn.SwitchStatement, found: Names): Names {
    const [outer, returns] = [this.#conditions, this.#returns];
    const [test, ...branches] =
      node.type === 'IfStatement'
        ? [node.test, node.consequent, node.alternate]
        : [node.discriminant, ...node.cases];
    this.#conditions = this.#visit(test, new Set(outer));
    this.#visit(test, this.#tested);
    for (const branch of branches) this.#visit(branch, found);
    // A branch that returns decides on all that follows.
    if (this.#returns === returns) this.#conditions = outer;
    return found;
  }

  /** An expression whose value is not used, and that is therefore there for its effect. */
  #visitStatement(node: SyntaxNode): void {
    if (node.type === 'ChainExpression') return this.#visitStatement(node.expression);
    if (node.type === 'SequenceExpression')
      return node.expressions.forEach((each) => this.#visitStatement(each));
    const sources = new Set(this.#conditions);
    if (node.type === 'UpdateExpression') return this.#assign(node.argument, sources);
    if (node.type === 'AssignmentExpression') {
      if (/^[?|&]{2}/.test(node.operator)) this.#visit(node.left, this.#tested);
      this.#visit(node.right, sources);
      return this.#assign(node.left, sources, node.operator === '=' ? node.right : undefined);
    }
    if (node.type !== 'CallExpression') return void this.#visit(node, sources);
    const { callee } = node;
    for (const argument of node.arguments) this.#visit(argument, sources);
    if (callee.type === 'MemberExpression') {
      this.#read(keyOf(callee.property, callee.computed), sources);
      if (this.#nameOf(callee.object) === 'console') return;
      if (callee.object.type !== 'ThisExpression') this.#touch(callee.object);
      this.#visitPath(callee.object, sources);
    } else {
      this.#visit(callee, sources);
      this.calls.add(this.#nameOf(callee) ?? '');
    }
    for (const argument of node.arguments) this.#touch(argument);
  }

  /** Visits all that leads to the last name of `a.b[i].c`. */
  #visitPath(node: SyntaxNode, found: Names): Names {
    if (node.type === 'Identifier') return found;
    if (node.type !== 'MemberExpression') return this.#visit(node, found);
    return this.#visit(node.object, node.computed ? this.#visit(node.property, found) : found);
  }

  /** `value` is given where the old value has no part in the new. */
  #assign(target: SyntaxNode, sources: Names, value?: SyntaxNode): void {
    if (target.type === 'ArrayPattern' || target.type === 'ObjectPattern') {
      for (const [, inner] of partsOf(target)) this.#assign(inner, sources, value);
      return;
    }
    const local = target.type === 'Identifier' && this.#locals.get(target.name);
    if (local) return sources.forEach((name) => local.sources.add(name));
    let own = false;
    if (target.type === 'MemberExpression') {
      const { object, computed, property } = target;
      if (computed) this.#visit(property, sources);
      this.#visitPath(object, sources);
      if (object.type === 'Identifier' && this.#locals.get(object.name)?.fresh) return;
      own = object.type === 'ThisExpression';
      if (!own || keyOf(property, computed) === undefined) this.#touch(object);
    }
    const name = this.#nameOf(target);
    if (name === undefined) return;
    const blind = value !== undefined && !this.reads.has(name);
    const hidden = target.type === 'Identifier' || name.startsWith('#');
    this.assignments.push({
      name,
      sources,
      own,
      hidden,
      blind,
      advances: !blind && !this.#tested.has(name),
      copy: this.#nameOf(value) === name,
    });
  }

  #declare(pattern: SyntaxNode, local: Local): void {
    if (pattern.type === 'Identifier') return void this.#locals.set(pattern.name, local);
    for (const [key, inner] of partsOf(pattern)) {
      const sources = new Set(local.sources);
      this.#read(key, sources);
      this.#declare(inner, { sources, alias: key ?? local.alias });
    }
  }

  #read(name: string | undefined, found: Names): void {
    if (name === undefined) return;
    this.reads.add(name);
    if (this.#depth + this.#conditions.size === 0) this.sure.add(name);
    found.add(name);
  }

  #touch(node: SyntaxNode): void {
    const name = node.type === 'ThisExpression' ? THIS : this.#nameOf(node);
    if (name !== undefined) this.touches.add(name);
  }

  /** The last name of `a.b`, which for `a.b[i]` is that of the list. */
  #nameOf(node: SyntaxNode | null | undefined): string | undefined {
    if (node?.type === 'Identifier')
      return this.#locals.has(node.name) ? this.#locals.get(node.name)!.alias : node.name;
    if (node?.type !== 'MemberExpression') return undefined;
    return keyOf(node.property, node.computed) ?? this.#nameOf(node.object);
  }
}

function keyOf(key: SyntaxNode, computed: boolean): string | undefined {
  if (key.type === 'PrivateIdentifier') return `#${key.name}`;
  if (key.type === 'Literal') return typeof key.value === 'string' ? key.value : undefined;
  return key.type === 'Identifier' && !computed ? key.name : undefined;
}

/** What a pattern takes apart into, each with its key if it has one. */
function partsOf(pattern: SyntaxNode): [key: string | undefined, inner: SyntaxNode][] {
  switch (pattern.type) {
    case 'ObjectPattern':
      return pattern.properties.map((each) =>
        each.type === 'Property' ? [keyOf(each.key, each.computed), each.value] : [undefined, each],
      );
    case 'ArrayPattern':
      return pattern.elements.filter((each) => each !== null).map((each) => [undefined, each]);
    case 'AssignmentPattern':
      return [[undefined, pattern.left]];
    case 'RestElement':
      return [[undefined, pattern.argument]];
    default:
      return [];
  }
}
