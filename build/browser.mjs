// The build for browsers is one ES module for each of the source, in dist/browser/, so that a
// user's bundler leaves out whatever the page does not use.
import { readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { build, RolldownMagicString } from 'rolldown';
import { Visitor } from 'rolldown/utils';
import { withShortNames } from './short-names.mjs';
import { INPUT, SOURCE_MAPS } from './sources.mjs';

/** The last is for the specs, which listen for warnings through it. */
const ENTRIES = ['index', 'testing/index', 'report/index', 'errors/warnings'];

/** What a browser gets in the place of a package that is loaded lazily. */
const REPLACEMENTS = {
  // It would be a third of a page's bundle, and what reads a user's source can do without it.
  acorn: null,
  'csv-parse/sync': 'csv-parse/browser/esm/sync',
};

/** Turns each `require` into an import. Bundlers can drop an unused import, but not a `require`. */
function importsForRequires() {
  return {
    name: 'imports-for-requires',
    async resolveId(id, importer) {
      // The bare path hides our "type", under which a module with no export counts as CommonJS.
      return (await this.resolve(id, importer))?.id;
    },
    transform(code) {
      if (!code.includes('require(')) return null;
      const text = new RolldownMagicString(code);
      new Visitor({
        CallExpression({ callee, arguments: [first], start, end }) {
          if (callee.name !== 'require') return;
          const id = first.value in REPLACEMENTS ? REPLACEMENTS[first.value] : first.value;
          text.overwrite(start, end, id ? `lazy${start}` : 'undefined');
          if (id) text.append(`\nimport * as lazy${start} from '${id}';`);
        },
      }).visit(this.parse(code, { lang: 'ts' }));
      return { code: text.toString(), map: text.generateMap({ hires: true }).toString() };
    },
  };
}

/** Banded or dense factors give the same answers, more slowly for a large network. */
const LEFT_OUT = ['sparseStorage'];

/** Says that there is no parser, so that the code which needs one falls away. */
function withoutParser() {
  return {
    name: 'without-parser',
    transform(code) {
      // Each use, but not its import or declaration. The length stays, so the source map holds.
      const uses = /\bHAS_PARSER(?=\)|\s+[?|&])/g;
      return { code: code.replace(uses, (name) => 'false'.padEnd(name.length)), map: null };
    },
    // That leaves imports of nothing, of which esbuild warns. Only tsyringe/ is imported for effects.
    generateBundle(_options, files) {
      for (const chunk of Object.values(files).filter(({ type }) => type === 'chunk'))
        chunk.code = chunk.code.replace(/^import "\.(?!.*tsyringe\/).*";$/gm, '');
    },
  };
}

/** Puts `undefined` for each call of these, so that a bundler drops the code behind them. */
function withoutCalls(names) {
  return {
    name: 'without-calls',
    transform(code) {
      if (!names.some((name) => code.includes(`${name}(`))) return null;
      const text = new RolldownMagicString(code);
      const drop = ({ callee, start, end }) => {
        if (names.includes(callee.name)) text.overwrite(start, end, 'undefined');
      };
      const visitor = new Visitor({ CallExpression: drop, NewExpression: drop });
      visitor.visit(this.parse(code, { lang: 'ts' }));
      return { code: text.toString(), map: text.generateMap({ hires: true }).toString() };
    },
  };
}

export async function buildForBrowsers() {
  await build({
    ...INPUT,
    input: Object.fromEntries(ENTRIES.map((name) => [name, resolve('src', `${name}.ts`)])),
    platform: 'neutral',
    checks: { bundlerTimings: false },
    // A field with no initial value is not declared, as under `useDefineForClassFields: false`.
    tsconfig: false,
    transform: {
      ...INPUT.transform,
      assumptions: { setPublicClassFields: true },
      typescript: { removeClassFieldsWithoutInitializer: true },
    },
    optimization: { inlineConst: { mode: 'all' } },
    plugins: [withoutParser(), importsForRequires(), withoutCalls(LEFT_OUT), withShortNames()],
    output: {
      // The same library, less its polyfills of Map and Set.
      paths: { 'reflect-metadata': 'reflect-metadata/lite' },
      ...SOURCE_MAPS,
      dir: 'dist/browser',
      // It drops what stands behind a constant, which not every bundler does.
      minify: {
        compress: { keepNames: { function: true, class: true } },
        mangle: false,
        codegen: { removeWhitespace: false },
      },
      preserveModules: true,
      preserveModulesRoot: 'src',
    },
  });
  // Vite reads the list in the package's own manifest, and esbuild that in the nearest one.
  const sideEffects = JSON.parse(readFileSync('package.json', 'utf8'))
    .sideEffects.filter((pattern) => pattern.startsWith('./dist/browser/'))
    .map((pattern) => pattern.replace('dist/browser/', ''));
  writeFileSync('dist/browser/package.json', JSON.stringify({ type: 'module', sideEffects }));
}
