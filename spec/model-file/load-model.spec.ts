import { basename, join } from 'node:path';
import { expect } from 'chai';
import { loadModel } from '../../src/model-file/load-model';
import { COMMAND, useScratch } from '../support/command';
import { rejection } from '../support/thrown';

const LOADER = join(COMMAND, '../../model-file/load-model.js');

/** A model whose only content is one value, for a spec to look at. */
const exporting = (value) => `export default { partials: [], params: { value: ${value} } };`;

describe('loadModel', () => {
  const scratch = useScratch();
  const load = (files, entry = Object.keys(files)[0]) => loadModel(scratch(files).path(entry));
  const valueOf = async (files) => (await load(files)).definition.params['value'];

  async function refused(files, ...parts) {
    const error = await rejection(load(files));
    expect(error.code, error.stack).to.equal('INVALID_MODEL');
    for (const part of parts) expect(error.message).to.include(part);
  }

  for (const type of ['module', 'commonjs']) {
    it(`loads .ts, .js, .mjs and .cjs models in a package of type ${type}`, async () => {
      const around = {
        'package.json': JSON.stringify({ type }),
        'tsconfig.json': '{ "compilerOptions": { "module": "amd", "target": "es3" } }',
        '.swcrc': 'not even JSON',
        'two.ts': 'export const two: number = 2;',
      };
      const esm = `import { two } from './two'; ${exporting('two')}`;
      const cjs = `module.exports = { partials: [], params: { value: require('./two').two } };`;
      const models = [
        ['a.ts', esm],
        ['a.js', esm],
        ['a.mjs', esm],
        ['a.js', cjs],
        ['a.cjs', cjs],
      ];
      for (const [name, text] of models) {
        expect(await valueOf({ [name]: text, ...around }), name).to.equal(2);
      }
    });
  }

  it('finds one module by ./x, ./x.js and ./x.ts, and not its stale build', async () => {
    const value = await valueOf({
      'model.ts': `
        import { x as a } from './x';
        import { x as b } from './x.js';
        import { x as c } from './x.ts';
        ${exporting('[a === b, b === c, a.fresh]')}`,
      'x.ts': 'export const x = { fresh: true };',
      'x.js': 'exports.x = { fresh: false };',
    });
    expect(value).to.deep.equal([true, true, true]);
  });

  it('imports folders, JSON, Node modules and packages of either kind', async () => {
    const value = await valueOf({
      'my modèle/model.ts': `
        import { sep } from 'node:path';
        import { one } from '../parts';
        import data from './data.json' with { type: 'json' };
        import three from 'old';
        import four, { five } from 'new';
        ${exporting('[typeof sep, one, data.two, three, four, five]')}`,
      'parts/index.ts': `export * from './one.mjs';`,
      'parts/one.mjs': 'export const one = 1;',
      'my modèle/data.json': '\uFEFF{ "two": 2 }',
      'node_modules/old/index.js': 'module.exports = 3;',
      'node_modules/new/package.json': '{ "exports": { "import": "./index.mjs" } }',
      'node_modules/new/index.mjs': 'export default 4; export const five = 5;',
    });
    expect(value).to.deep.equal(['string', 1, 2, 3, 4, 5]);
  });

  it('gives a default import what Node would, and refuses one that has nothing to give', async () => {
    const value = await valueOf({
      'model.mjs': `
        import wiretrix from 'wiretrix';
        import sloppy from './sloppy.cjs';
        ${exporting('[typeof wiretrix.partial, sloppy]')}`,
      'sloppy.cjs': 'module.exports = (function () { return this === globalThis; })();',
    });
    expect(value).to.deep.equal(['function', true]);
    const files = {
      'model.ts': `import k from './k'; ${exporting('k')}`,
      'k.ts': 'export const k = 1;',
    };
    await refused(files, 'imports "default" from "./k"');
  });

  it('lets CommonJS add a name to what it requires', async () => {
    const value = await valueOf({
      'model.cjs': `
        const _cache = require('./cache.cjs');
        _cache.hits ??= 1;
        module.exports = { partials: [], params: { value: _cache.hits } };`,
      'cache.cjs': '',
    });
    expect(value).to.equal(1);
  });

  it('allows await at the top level, also in an imported file', async () => {
    const value = await valueOf({
      'model.mjs': `
        import { setTimeout } from 'node:timers/promises';
        import { early } from './early.mjs';
        const late = await setTimeout(1, early + 1);
        ${exporting('late')}`,
      'early.mjs': `export const early = (await import('./one.mjs')).one + 1;`,
      'one.mjs': 'export const one = 1;',
    });
    expect(value).to.equal(3);
  });

  it('lets CommonJS require what waits, or what only import can reach', async () => {
    const value = await valueOf({
      'model.cjs': `
        const yield = [require('./slow.mjs').one, require('new').two];
        module.exports = { partials: [], params: { value: yield } };`,
      'slow.mjs': 'export const one = await 1;',
      'node_modules/new/package.json': '{ "exports": { "import": "./index.mjs" } }',
      'node_modules/new/index.mjs': 'export const two = await 2;',
    });
    expect(value).to.deep.equal([1, 2]);
  });

  it('takes the CommonJS of a package whose ES build only a bundler can load', async () => {
    const value = await valueOf({
      'model.ts': `import { k } from 'dual'; import whole = require('dual'); ${exporting('[k, whole()]')}`,
      'node_modules/dual/package.json':
        '{ "exports": { "import": "./a.mjs", "require": "./a.js" } }',
      'node_modules/dual/a.mjs': `export * from './no-ending';`,
      'node_modules/dual/a.js': 'module.exports = Object.assign(() => 2, { k: 1 });',
    });
    expect(value).to.deep.equal([1, 2]);
  });

  it('tells a file where it is, in both the old and the new way', async () => {
    const value = await valueOf({
      'model.mjs': `#!/usr/bin/env node
        import { createRequire } from 'node:module';
        import { basename, dirname } from 'node:path';
        import { fileURLToPath } from 'node:url';
        import { old } from './old.ts';
        const __filename = fileURLToPath(import.meta.url);
        const __dirname = dirname(__filename);
        const require = createRequire(import.meta.url);
        ${exporting(`[basename(__filename), __dirname === import.meta.dirname, require('./n.json'), ...old]`)}`,
      'old.ts': `export const old = [require('node:path').basename(__filename), require.main === module];`,
      'n.json': '7',
    });
    expect(value).to.deep.equal(['model.mjs', true, 7, 'old.ts', false]);
  });

  it('emits decorator metadata, with types imported beside classes and in a cycle', async () => {
    const value = await valueOf({
      'model.ts': `
        import 'reflect-metadata';
        import { Car, Engine } from './car';
        import './types';
        const types = (of: object) => Reflect.getMetadata('design:paramtypes', of).map((type) => type.name);
        ${exporting('[types(Car), types(Engine), new Car({ power: 3 }).power]')}`,
      'types.ts': `export { Fuel } from './engine';`,
      'car.ts': `
        import { Engine, Fuel, mark } from './engine';
        export { Engine, Fuel };
        @mark export class Car {
          power = this.engine.power;
          constructor(private engine: Engine, fuel: Fuel) {}
        }`,
      'engine.ts': `
        import { Car } from './car';
        export interface Fuel {}
        export function mark(_: object) {}
        @mark export class Engine { constructor(car: Car) {} }`,
    });
    expect(value).to.deep.equal([['Engine', 'Object'], ['Object'], 3]);
  });

  it('gives the model this copy of wiretrix and tsyringe, whatever is installed beside it', async () => {
    const value = await valueOf({
      'sub/model.ts': `
        import { WiretrixError } from 'wiretrix';
        import { plot } from 'wiretrix/report';
        import 'reflect-metadata';
        import { container } from 'tsyringe';
        ${exporting('[WiretrixError, plot, container]')}`,
      'sub/node_modules/wiretrix/index.js': 'throw new Error("Another copy.");',
    });
    const ours = [
      require('wiretrix').WiretrixError,
      require('wiretrix/report').plot,
      require('tsyringe').container,
    ];
    expect(value).to.have.ordered.members(ours);
  });

  it('sees an edit when it loads a model again', async () => {
    const folder = scratch({ 'model.ts': exporting(1) });
    await loadModel(folder.path('model.ts'));
    folder.write({ 'model.ts': exporting(2) });
    expect((await loadModel(folder.path('model.ts'))).definition.params).to.deep.equal({
      value: 2,
    });
  });

  it('keeps the lines of the source in stacks, also after a garbage collection', async () => {
    const folder = scratch({
      'model.ts': `interface Gone {\n}\n\nexport default { setup: (): Error => new Error('Here') };`,
    });
    const code = `require(${JSON.stringify(LOADER)}).loadModel('model.ts').then(({ definition }) =>
      setTimeout(() => (gc(), console.log(definition.setup().stack))))`;
    expect((await folder.node('--expose-gc', '-e', code).ended).stdout).to.include('model.ts:4:38');
  });

  describe('fingerprint', () => {
    const files = {
      'model.ts': `import { k } from './lib/k';\nconst later = () => import('./later');\n${exporting('k')}`,
      'lib/k.ts': 'export const k = 1; // é\n',
      'later.ts': 'export const m = 1;',
    };
    const fingerprint = async (changes) => (await load({ ...files, ...changes })).fingerprint;

    it('is the same in another folder, with other line ends, and beside other files', async () => {
      const windows = Buffer.from(`\uFEFF${files['lib/k.ts'].replace('\n', '\r\n')}`, 'utf16le');
      expect(await fingerprint({ 'lib/k.ts': windows, 'other.ts': '' })).to.equal(
        await fingerprint({}),
      );
    });

    it('covers these files in this order, on which stored results depend', async () => {
      const model = `
        // require('./f')
        const lazy = () => [import('./d'), require('./e.cjs'), import(/* no */ './no'), import(\`./no\`)];
        /** @type {import('./no').No} */
        import './a';
        import type { No } from './no';
        export * from './c';
        await import('./' + 'g');
        ${exporting(1)}`;
      const others = ['b', 'c', 'd', 'f', 'g', 'no'].map((name) => [`${name}.ts`, '']);
      const { sources } = await load({
        'model.ts': model,
        'a.ts': `import './b';`,
        'e.cjs': `exports.lazy = () => import('./no.ts');`,
        ...Object.fromEntries(others),
      });
      expect(sources.map((file) => basename(file)).join(' ')).to.equal(
        'model.ts a.ts b.ts c.ts f.ts d.ts e.cjs g.ts',
      );
    });

    it('changes with an imported file, also one that is imported only during a run', async () => {
      const changes = [
        {},
        { 'lib/k.ts': 'export const k = 2;' },
        { 'later.ts': 'export const m = 2;' },
      ];
      expect(new Set(await Promise.all(changes.map(fingerprint))).size).to.equal(3);
    });
  });

  it('refuses a syntax error, with its file and line', () =>
    refused(
      { 'model.ts': `import './bad';`, 'bad.ts': '\n\nconst x = ;' },
      'bad.ts has a syntax error',
      'bad.ts:3',
    ));

  it('refuses an import of a missing file or package', async () => {
    await refused({ 'model.ts': `import './gone';` }, 'model.ts imports "./gone"', 'no such file');
    await refused({ 'model.ts': `import 'gone';` }, 'imports "gone"', 'Install it');
  });

  it('refuses a misspelt import, which would otherwise be undefined', () =>
    refused(
      {
        'model.ts': `import { gravty } from './k'; class A { get g() { return gravty; } }`,
        'k.ts': 'export const gravity = 9.81;',
      },
      'imports "gravty" from "./k"',
      'Did you mean "gravity"?',
    ));

  it('refuses a file that exports no model, or is no source file', async () => {
    await refused(
      { 'model.ts': 'export const model = { partials: [] };' },
      'export default defineModel',
    );
    await refused({ 'model.cjs': '' }, 'exports no model');
    await refused({ 'params.yml': 'a: 1' }, 'is not a model file');
    expect((await rejection(load({}, 'gone.ts'))).message).to.match(
      /gone\.ts: there is no such file/,
    );
  });

  it("passes on the model's own exception", async () => {
    expect(await rejection(load({ 'model.ts': `throw new RangeError('Mine');` }))).to.be.instanceOf(
      RangeError,
    );
  });
});
