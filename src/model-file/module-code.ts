// Turns swc's CommonJS into a generator that yields the name of each static import and is resumed
// with its exports. The same code can then be run at once, for `require`, or with waits, for `import`.
import type * as Acorn from 'acorn';
import { nodesOf } from './syntax-tree';

/** What swc calls the `require` that a file wrote itself, so that any other stands for an import. */
export const OWN_REQUIRE = 'require0';
/** Takes the place of the keyword in `import()` and `import.meta`. */
export const OWN_IMPORT = '$mport';

/** A module that a file names by a literal. */
export interface Request {
  readonly specifier: string;
  readonly by: 'import' | 'import()' | 'require';
  /** The exports that a static import uses. */
  readonly names: readonly string[];
  /** Whether they are read from a namespace, which may be asked for what it does not have. */
  readonly isNamespace?: boolean;
}

export interface ModuleCode {
  /** The source of a generator function. */
  readonly code: string;
  /** In the order of the code, on which a model's fingerprint depends. */
  readonly requests: readonly Request[];
  /** Whether it has a top-level `await`, and so is an async generator. */
  readonly awaits: boolean;
  /** Whether the source has no syntax of an ES module. */
  readonly isScript: boolean;
}

/** Fingerprints follow whatever looks like a `require`, in a comment or of a module's own too. */
const REQUIRE = /\brequire\d*\((["'`])([^"'`\n]+)\1\)/g;

/** How swc begins the getter of an export, where a file has several and where it has one. */
const EXPORT_GETTER = String.raw`(?:get \S+ |get: function)\(\) \{\s*return `;

export function toModuleCode(compiled: string, isScript: boolean): ModuleCode {
  const tree = (require('acorn') as typeof Acorn).parse(compiled, {
    ecmaVersion: 'latest',
    allowAwaitOutsideFunction: true,
    allowImportExportEverywhere: true,
    allowReturnOutsideFunction: true,
  });
  const topLevel = nodesOf<Acorn.AnyNode>(tree, (node) => !node.type.includes('Function'));
  const imports = staticImports(isScript ? [] : topLevel, compiled);
  const requests = new Map<number, Request>();
  for (const { 2: specifier, index } of compiled.matchAll(REQUIRE)) {
    requests.set(index, { specifier, by: 'require', names: [] });
  }

  // Each word is replaced by one of its length, which keeps the source map true.
  const words = new Map<number, string>();
  for (const [start, request] of imports) {
    requests.set(start, request);
    words.set(start, 'yield  ');
  }
  for (const node of nodesOf<Acorn.AnyNode>(tree)) {
    const isMeta = node.type === 'MetaProperty' && node.meta.name === 'import';
    if (isMeta || node.type === 'ImportExpression') words.set(node.start, OWN_IMPORT);
    const specifier = node.type === 'ImportExpression' && !isScript && plainSpecifier(node);
    if (specifier) requests.set(node.start, { specifier, by: 'import()', names: [] });
  }
  const body = compiled.replace(/require|import/g, (word, at: number) => words.get(at) ?? word);

  const awaits = topLevel.some(
    (node) => node.type === 'AwaitExpression' || (node.type === 'ForOfStatement' && node.await),
  );
  return {
    // A script gets a plain function, in which `yield` may be a variable.
    code: isScript
      ? `function* () { (function () {${body}\n}).call(this); }`
      : `${awaits ? 'async ' : ''}function* () {${body}\n}`,
    requests: [...requests].sort(([a], [b]) => a - b).map(([, request]) => request),
    awaits,
    isScript,
  };
}

/** By the place of their `require`. */
function staticImports(topLevel: Acorn.AnyNode[], code: string): Map<number, Request> {
  const imports = new Map<number, Request>();
  const bindings = topLevel.filter((node) => node.type === 'VariableDeclarator');
  for (const node of topLevel) {
    if (node.type !== 'CallExpression' || nameOf(node.callee) !== 'require') continue;
    const specifier = literalOf(node.arguments[0]);
    const declared = bindings.find(({ start, end }) => start < node.start && node.end <= end);
    const binding = nameOf(declared?.id);
    // swc's own names start with an underscore. Any other is from `import x = require(…)`.
    if (!specifier || (binding && !/^_./.test(binding))) continue;
    imports.set(node.start, {
      specifier,
      by: 'import',
      names: binding ? namesUsed(code, binding) : [],
      isNamespace: code.endsWith('_wildcard(', node.start),
    });
  }
  return imports;
}

/** Fingerprints do not follow an `import()` with a comment or with options. */
function plainSpecifier({ start, end, source }: Acorn.ImportExpression): string | undefined {
  const isPlain = source.start === start + 'import('.length && source.end === end - 1;
  return isPlain ? literalOf(source) : undefined;
}

function nameOf(node?: Acorn.AnyNode): string | undefined {
  return node?.type === 'Identifier' ? node.name : undefined;
}

function literalOf(node?: Acorn.AnyNode): string | undefined {
  return node?.type === 'Literal' && typeof node.value === 'string' ? node.value : undefined;
}

/** The names read from `binding`, but for those that may be types: in metadata, or re-exported. */
function namesUsed(code: string, binding: string): string[] {
  const member = String.raw`${binding.replaceAll('$', '\\$')}\.([\p{IDC}$]+)`;
  const found = (pattern: string): string[] =>
    Array.from(code.matchAll(new RegExp(pattern, 'gu')), ([, name]) => name);
  const maybeTypes = new Set([
    ...found(`typeof ${member} === "undefined"`),
    ...found(EXPORT_GETTER + member),
  ]);
  return [...new Set(found(String.raw`(?<![\w$.])${member}`))].filter(
    (name) => !maybeTypes.has(name),
  );
}
