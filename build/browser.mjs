// The build for browsers is one ES module for each of the source, in dist/browser/, so that a
// user's bundler leaves out whatever the page does not use.
import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { build, RolldownMagicString } from 'rolldown';
import { Visitor } from 'rolldown/utils';
import { INPUT, nameOf, SOURCE_MAPS } from './sources.mjs';

const ENTRIES = ['index', 'testing/index', 'report/index'];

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

export async function buildForBrowsers(core) {
  await build({
    ...INPUT,
    input: Object.fromEntries(ENTRIES.map((name) => [name, resolve('src', `${name}.ts`)])),
    platform: 'neutral',
    plugins: [importsForRequires()],
    output: {
      ...SOURCE_MAPS,
      dir: 'dist/browser',
      preserveModules: true,
      preserveModulesRoot: 'src',
    },
  });
  // A module that Node loads only when it is used does nothing by being loaded.
  const sideEffects = Array.from(core, (file) => `./${nameOf(file)}.js`);
  writeFileSync('dist/browser/package.json', JSON.stringify({ type: 'module', sideEffects }));
}
