import { cpSync, rmSync, symlinkSync } from 'node:fs';
import { expect } from 'chai';
import { useScratch } from '../../support/command';
import { snapshot } from '../support/folders';
import { countLogged, eventually, expectEachOnce, noted, SWEEP, sweepOf } from '../support/models';

const TOP = `const { readParams, readTable, writeParams } = require('wiretrix'); const law = 'fast';`;
const RAIN = { 'rain.csv': 'mm\n1\n' };

describe('what the runs of a sweep read', () => {
  const scratchWith = useScratch();
  const sweep = (scratch) => scratch.wiretrix(...SWEEP, '--workers', '1');

  /** Run 1 fails until the file `go` is there, so that there is something to resume. */
  const unfinished = (value, files, top = '') =>
    scratchWith({
      ...sweepOf(
        2,
        `const k = ${value}; if (x && !has('go')) throw new Error('Later.'); return { k };`,
        TOP + top,
      ),
      ...files,
    });

  /** `name` holds a 1, on which the results depend. */
  async function expectGuarded(scratch, name, shown = name) {
    expect((await sweep(scratch)).stdout).to.include('1 done, 1 failed');
    const [before, text] = [snapshot(scratch.path('out')), scratch.read(name)];
    scratch.write({ [name]: text.replace('1', '2'), go: '' });
    const { status, stderr } = await sweep(scratch);
    expect(stderr).to.include(`${shown}, which its runs read, is not the same`);
    expect(status).to.equal(2);
    expect(snapshot(scratch.path('out'))).to.deep.equal(before);

    scratch.write({ [name]: text.replaceAll('\n', '\r\n') });
    expect((await sweep(scratch)).stdout).to.include('1 done, 1 done before');
    expect(expectEachOnce(scratch, 2).map((run) => run.result.k)).to.deep.equal([1, 1]);
  }

  for (const [what, value, files, top] of [
    ['a table', `readTable('rain.csv').mm[0]`, RAIN],
    [
      'a table that is read as the model loads',
      'mm[0]',
      RAIN,
      `const { mm } = readTable(here('rain.csv'));`,
    ],
    [
      'a table in a folder that a run has moved to',
      `(process.chdir(here('data')), readTable('rain.csv').mm[0])`,
      { 'data/rain.csv': 'mm\n1\n' },
    ],
    ['parameters', `readParams(here('more.yml')).get('k')`, { 'more.yml': 'k: 1' }],
    [
      'a module imported by a computed name',
      '(await import(`./laws/${law}`)).k',
      { 'laws/fast.ts': 'export const k = 1;' },
      'export {};',
    ],
    [
      'a module that a script imports',
      '(await import(`./${law}.mjs`)).k',
      { 'fast.mjs': 'export const k = 1;' },
    ],
    [
      'a module that Node requires',
      `require('node:module').createRequire(__filename)('./' + law)`,
      { 'fast.json': '1' },
    ],
  ]) {
    it(`must be the same at a resume: ${what}`, async () => {
      const scratch = unfinished(value, files, top);
      if (top === 'export {};') {
        scratch.write({
          'model.js': scratch.read('model.js').replace('module.exports =', 'export default'),
        });
      }
      await expectGuarded(scratch, Object.keys(files)[0]);
    });
  }

  for (const [kind, index, inner] of [
    ['commonjs', `exports.k = () => require('./lib/' + 'k.js'.trim()).k;`, 'exports.k = 1;'],
    [
      'module',
      `import * as lib from './lib/k.js'; export const k = () => lib.k;`,
      'export const k = 1;',
    ],
    [
      'module',
      'export const k = async (name) => (await import(`./lib/${name}.js`)).k;',
      'export const k = 1;',
    ],
  ]) {
    it(`includes a linked package: ${index}`, async () => {
      const scratch = unfinished(`await (await import('laws')).k('k')`, {
        'packages/ours/package.json': JSON.stringify({
          name: 'laws',
          type: kind,
          main: 'index.js',
        }),
        'packages/ours/index.js': index,
        'packages/ours/lib/k.js': inner,
      });
      symlinkSync(scratch.path('packages/ours'), scratch.path('node_modules/laws'), 'junction');
      await expectGuarded(scratch, 'packages/ours/lib/k.js', 'laws/lib/k.js');
    });
  }

  it('is found again in a project that has moved, and missed where it has gone', async () => {
    const scratch = unfinished(`readTable(here('rain.csv')).mm[0]`, RAIN);
    await sweep(scratch);
    const moved = scratchWith({ go: '' });
    cpSync(scratch.folder, moved.folder, {
      recursive: true,
      filter: (path) => !path.endsWith('node_modules'),
    });
    rmSync(scratch.path('rain.csv'));
    expect((await sweep(scratch)).stderr).to.include('rain.csv, which its runs read, is missing');
    expect((await sweep(moved)).status).to.equal(0);
  });

  it('stops the sweep when it is edited between two runs', async () => {
    const body = `if (x) await until('go'); return { k: readTable('rain.csv').mm[0] };`;
    const scratch = scratchWith({ ...sweepOf(3, body, TOP), ...RAIN });
    const ended = sweep(scratch);
    await eventually(() => countLogged(scratch) === 1);
    scratch.write({ 'rain.csv': 'mm\n2\n', go: '' });
    const { status, stderr } = await ended;
    expect(stderr).to.include('rain.csv has changed since earlier runs read it');
    expect([status, countLogged(scratch)]).to.deep.equal([2, 1]);
  });

  it('stops the sweep when a long run has read it before an edit, and a short one after', async () => {
    const body = `
      if (x) await until('edited');
      const k = readTable('rain.csv').mm[0];
      if (!x) note('read', ''), await until('go');
      return { k };`;
    const scratch = scratchWith({ ...sweepOf(2, body, TOP), ...RAIN });
    const ended = scratch.wiretrix(...SWEEP, '--workers', '2');
    await eventually(() => noted(scratch, 'read').length > 0);
    scratch.write({ 'rain.csv': 'mm\n2\n', edited: '' });
    await eventually(() => countLogged(scratch) === 1);
    scratch.write({ go: '' });
    expect((await ended).stderr).to.include('rain.csv has changed');
    expect(countLogged(scratch)).to.equal(1);
  });

  it('may be mended where it was the reason that runs failed', async () => {
    const body = `return { k: x ? 1 : readTable('rain.csv', { columns: ['mm'] }).mm[0] };`;
    const scratch = scratchWith({ ...sweepOf(2, body, TOP), 'rain.csv': 'mm\nwet\n' });
    expect((await sweep(scratch)).stdout).to.include('1 done, 1 failed');
    scratch.write(RAIN);
    expect((await sweep(scratch)).status).to.equal(0);
  });

  it('counts where a run that failed has kept it for one that succeeds', async () => {
    const body = `
      rain ??= readTable('rain.csv');
      if (!x && !has('go')) throw new Error('rain.csv has no such day.');
      return { k: rain.mm[0] };`;
    await expectGuarded(
      scratchWith({ ...sweepOf(2, body, `${TOP} let rain;`), ...RAIN }),
      'rain.csv',
    );
  });

  it('does not include the files that they write, in whatever way, nor installed packages', async () => {
    const value = `(() => {
      const { mm } = readTable('rain.csv');
      fs.appendFileSync('rain.csv', '1\\n');
      const state = readParams('state.yml');
      state.set('n', state.get('n') + 1);
      writeParams('state.yml', state);
      require('node:child_process').execSync('echo "k: ' + Math.random() + '" > made.yml');
      return mm.length + readParams('made.yml').get('k') + require('installed');
    })()`;
    const scratch = unfinished(value, {
      ...RAIN,
      'state.yml': 'n: 0',
      'made.yml': 'k: 0',
      'node_modules/installed/index.js': 'module.exports = 1;',
    });
    expect((await sweep(scratch)).stdout).to.include('1 done, 1 failed');
    scratch.write({ go: '' });
    expect((await sweep(scratch)).status).to.equal(0);
    const { inputs } = JSON.parse(scratch.read('out/manifest.json')).model;
    expect(inputs).to.deep.equal({ 'cwd:rain.csv': null, 'cwd:state.yml': null });
  });

  for (const [what, start] of [
    ['rewrites', `execSync('echo 1 >> rain.csv')`],
    [
      'rewrites, as the run awaits',
      `await promisify(execFile)('sh', ['-c', 'echo 1 >> rain.csv'])`,
    ],
  ]) {
    it(`may be one that a program of theirs ${what}, with a warning`, async () => {
      const top = `const { execFile, execSync } = require('node:child_process'), { promisify } = require('node:util');`;
      const body = `const k = readTable('rain.csv').mm.length; ${start}; return { k };`;
      const scratch = scratchWith({ ...sweepOf(3, body, TOP + top), ...RAIN });
      const { status, stderr } = await sweep(scratch);
      expect(stderr.match(/warning: rain.csv has changed/g)).to.have.length(1);
      expect(status).to.equal(0);
      expect(expectEachOnce(scratch, 3).map((run) => run.result.k)).to.deep.equal([1, 2, 3]);
    });
  }

  for (const [what, removal] of [
    ['a program', `require('node:child_process').execSync('rm ' + x + '.csv')`],
    ['a rename', `fs.renameSync(x + '.csv', x + '.done')`],
  ]) {
    it(`may be taken away by ${what} after the run that needs it`, async () => {
      const body = `
        if (x && !has('go')) throw new Error('Later.');
        const k = readTable(x + '.csv').mm[0]; ${removal}; return { k };`;
      const scratch = scratchWith({ ...sweepOf(2, body, TOP), '0.csv': 'mm\n1', '1.csv': 'mm\n2' });
      await sweep(scratch);
      scratch.write({ go: '' });
      expect((await sweep(scratch)).stdout).to.include('1 done, 1 done before');
    });
  }

  it('must be the same at a resume, though the runs start programs', async () => {
    const value = `(require('node:child_process').execSync('true'), readTable('rain.csv').mm[0])`;
    await expectGuarded(unfinished(value, RAIN), 'rain.csv');
  });
});
