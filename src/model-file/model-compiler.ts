import { stripVTControlCharacters } from 'node:util';
import { compileFunction } from 'node:vm';
import type * as Swc from '@swc/core';
import { messageOf, WiretrixError } from '../errors/wiretrix-error';

/** One source file of a model, turned into CommonJS. */
export interface CompiledFile {
  /** With its source map inline. */
  readonly code: string;
  /** What it imports or requires by a literal name, each with the named exports that it uses. */
  readonly imports: ReadonlyMap<string, readonly string[]>;
  /** Whether it has a top-level `await`. Its code then returns a promise. */
  readonly awaits: boolean;
}

export const TYPESCRIPT = /\.[cm]?ts$/;

/**
 * Compiles TypeScript or JavaScript with settings of our own, so that a model means the same
 * whatever tsconfig.json, .swcrc or package.json lie around it. `shown` names the file in messages.
 */
export function compile(text: string, file: string, shown: string): CompiledFile {
  if (file.endsWith('.json')) return compileJson(text, shown);
  const { code, map = '' } = transform(text, file, shown);
  const awaits = awaitsAtTopLevel(code);
  // A function of its own lets an ES module declare `__dirname`. It adds no line to the code.
  const wrapped = `return (${awaits ? 'async ' : ''}() => {${code}\n})();`;
  const sourceMap = `data:application/json;base64,${Buffer.from(map).toString('base64')}`;
  return {
    code: `${wrapped}\n//# sourceMappingURL=${sourceMap}`,
    imports: importsOf(code),
    awaits,
  };
}

function transform(text: string, file: string, shown: string): Swc.Output {
  const swc = require('@swc/core') as typeof Swc;
  try {
    return swc.transformSync(text.replace(/^#!.*/, ''), {
      filename: file,
      swcrc: false,
      configFile: false,
      isModule: 'unknown',
      sourceMaps: true,
      inputSourceMap: false,
      inlineSourcesContent: true,
      module: { type: 'commonjs' },
      jsc: {
        target: 'es2022',
        parser: { syntax: TYPESCRIPT.test(file) ? 'typescript' : 'ecmascript', decorators: true },
        // Classes are known by their names: in dotkeys, and in messages.
        keepClassNames: true,
        preserveAllComments: false,
        transform: {
          legacyDecorator: true,
          decoratorMetadata: true,
          // A field's initializer can then read a constructor's parameter property.
          useDefineForClassFields: !TYPESCRIPT.test(file),
        },
      },
    });
  } catch (cause) {
    const report = stripVTControlCharacters(messageOf(cause)).replace(/\s*Caused by:[^]*/, '');
    throw unreadable(shown, report.replaceAll(file, shown).replace(/^\n+/, ''), cause);
  }
}

function compileJson(text: string, shown: string): CompiledFile {
  try {
    JSON.parse(text);
  } catch (cause) {
    throw unreadable(shown, messageOf(cause), cause);
  }
  const code = `module.exports = JSON.parse(${JSON.stringify(text)});`;
  return { code, imports: new Map(), awaits: false };
}

function unreadable(shown: string, report: string, cause: unknown): WiretrixError {
  return new WiretrixError('INVALID_MODEL', `${shown} has a syntax error:\n${report}`, { cause });
}

function awaitsAtTopLevel(code: string): boolean {
  if (!code.includes('await')) return false;
  // In a plain function `await (x)` would pass for a call; in a static block the word is reserved.
  return !parses(`class Probe { static {${code}\n} }`) && parses(`async () => {${code}\n}`);
}

function parses(code: string): boolean {
  try {
    compileFunction(code);
    return true;
  } catch {
    return false;
  }
}

/** swc turns every `import` into a `require`, and numbers a `require` that the file declares. */
const REQUIRE =
  /(?:^const (_[\w$]+) = (?:.*_interop_require_default\()?)?\brequire\d*\((["'`])([^"'`\n]+)\2\)/gm;

/** How swc begins the getter of an export, where a file has several and where it has one. */
const EXPORT_GETTER = String.raw`(?:get \S+ |get: function)\(\) \{\s*return `;

function importsOf(code: string): Map<string, string[]> {
  const imports = new Map<string, string[]>();
  // CommonJS may read, or set, a name that is not there.
  const wasEsModule = code.includes('Object.defineProperty(exports, "__esModule"');
  for (const [, binding, , specifier] of code.matchAll(REQUIRE)) {
    const names = wasEsModule && binding ? namesUsed(code, binding) : [];
    imports.set(specifier, [...(imports.get(specifier) ?? []), ...names]);
  }
  return imports;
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
