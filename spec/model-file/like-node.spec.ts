import { join } from 'node:path';
import { expect } from 'chai';
import { COMMAND, useScratch } from '../support/command';

const LOADER = JSON.stringify(join(COMMAND, '../../model-file/load-model.js'));
const exporting = (value) => `export default { partials: [], params: { value: ${value} } };`;

/** An ES package whose `k` is 0 until `init` is called. */
const counter = (name, manifest, more = '') => ({
  [`node_modules/${name}/package.json`]: JSON.stringify({ type: 'module', ...manifest }),
  [`node_modules/${name}/index.js`]: `${more} export let k = 0; export function init() { k++; }`,
});

describe('a model file gives what Node gives', () => {
  const scratchWith = useScratch();

  function like(what, files, expected) {
    it(what, async () => {
      const scratch = scratchWith(files);
      const print = async (model) => {
        const code = `${model}.then(({ params }) => console.log(JSON.stringify(params.value)))`;
        const { stdout, stderr } = await scratch.node('-e', code).ended;
        expect(stderr).to.equal('');
        return JSON.parse(stdout);
      };
      expect(await print(`import('./model.mjs').then((m) => m.default)`)).to.deep.equal(expected);
      const ours = `require(${LOADER}).loadModel('model.mjs').then((m) => m.definition)`;
      expect(await print(ours)).to.deep.equal(expected);
    });
  }

  like(
    'for a binding that a package changes, however it is imported',
    {
      ...counter('only', { exports: { import: './index.js' } }),
      ...counter('plain', { main: 'index.js' }),
      'again.mjs': `export * from 'only';`,
      'model.mjs': `
        import { k, init } from 'only';
        import * as plain from 'plain';
        import * as again from './again.mjs';
        const late = await import('plain');
        init(); plain.init();
        ${exporting('[k, plain.k, again.k, late.k]')}`,
    },
    [1, 1, 1, 1],
  );

  like(
    'for a package with a top-level await',
    {
      ...counter('slow', { main: 'index.js' }, 'await new Promise((go) => setTimeout(go));'),
      'model.mjs': `import { k, init } from 'slow'; init(); ${exporting('k')}`,
    },
    1,
  );

  like(
    'for a package of both kinds that another package imports too',
    {
      ...counter('dual', { exports: { import: './index.js', require: './old.cjs' } }),
      'node_modules/dual/old.cjs': 'exports.k = -1;',
      'node_modules/user/package.json': '{ "exports": "./index.mjs" }',
      'node_modules/user/index.mjs': `import { init } from 'dual'; init();`,
      'old.cjs': `module.exports = require('dual').k;`,
      'model.mjs': `import 'user'; import { k } from 'dual'; import old from './old.cjs'; ${exporting('[k, old]')}`,
    },
    [1, -1],
  );

  like(
    'for the order of imports, some of which wait',
    {
      ...counter('pkg', { exports: { import: './index.js' } }, `order.push('pkg');`),
      'first.mjs': `globalThis.order = ['first'];`,
      'slow.mjs': `await 0; order.push('slow');`,
      'lazy.mjs': `await 0; order.push('lazy');`,
      'model.mjs': `
        import './first.mjs'; import 'pkg'; import './slow.mjs';
        const never = () => import('./lazy.mjs');
        ${exporting('order')}`,
    },
    ['first', 'pkg', 'slow'],
  );

  like(
    'for imports at the same time that share a slow cycle',
    {
      'a.mjs': `import { b } from './b.mjs'; export function twice() { return 2; } export const a = await b;`,
      'b.mjs': `import { twice } from './a.mjs'; await new Promise((go) => setTimeout(go, 5)); export const b = twice();`,
      'c.mjs': `import { a } from './a.mjs'; export const c = a + 1;`,
      'model.mjs': `
        const [{ a }, { c }] = await Promise.all([import('./a.mjs'), import('./c.mjs')]);
        ${exporting('[a, c]')}`,
    },
    [2, 3],
  );

  like(
    'for import() of a URL, a computed name, a query, data and CommonJS',
    {
      'my laws/a.mjs': 'export const k = (globalThis.runs = (globalThis.runs ?? 0) + 1);',
      'old.cjs': 'exports.k = 8;',
      'model.mjs': `
        const name = 'a';
        const modules = [
          await import(new URL('./my laws/a.mjs', import.meta.url)),
          await import(\`./my%20laws/\${name}.mjs\`),
          await import('./my laws/a.mjs?again'),
          await import('data:text/javascript,export const k = 7'),
          await import('./old.cjs'),
          (await import('./old.cjs')).default,
        ];
        ${exporting(`[...modules.map((one) => one.k), 'import("x") require("y")']`)}`,
    },
    [1, 1, 2, 7, 8, 8, 'import("x") require("y")'],
  );

  like(
    'for import.meta.resolve',
    {
      ...counter('only', { exports: { import: './index.js' } }),
      'model.mjs': `
        const here = new URL('.', import.meta.url).href;
        const found = ['./no file.csv', 'only', 'fs'].map((name) => import.meta.resolve(name));
        ${exporting(`found.map((url) => url.replace(here, '~'))`)}`,
    },
    ['~no%20file.csv', '~node_modules/only/index.js', 'node:fs'],
  );

  like(
    'a namespace that is asked for a name that it does not have',
    {
      'model.mjs': `
        import * as fs from 'node:fs';
        import * as law from './law.mjs';
        ${exporting('[fs.later ?? 1, law.gain ?? 2, (law.default ?? law).k]')}`,
      'law.mjs': 'export const k = 3;',
    },
    [1, 2, 3],
  );
});
