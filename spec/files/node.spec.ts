import { expect } from 'chai';
import { buildSync } from 'esbuild';
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { useScratch } from './scratch';

describe('the code for files', () => {
  const scratch = useScratch();
  const src = join(__dirname, '../../src');

  it('bundles for a browser, where only the calls that take a path fail', () => {
    const contents = `
      import { Automator, ParamContainer, readParams, readTable, writeParams } from './index';
      import { csvText } from './files/csv/writer';

      const params = new ParamContainer({ m: 0 });
      const vectors = { v: { style: 'range', m: { from: 1, to: 2, points: 2 } } };
      const sweep = { s: { vectors, sequences: { q: { go: ['v'] } } } };
      new Automator(params, sweep).runSync('s', { go: () => log(params.get('m')) });
      log(csvText(['t'], [[1]]));
      for (const call of [readParams, readTable, (path) => writeParams(path, new ParamContainer()), (path) => new Automator(params, path)]) {
        try { call('a.yml'); } catch (error) { log(error.code); }
      }`;
    const options = { bundle: true, platform: 'browser', write: false } as const;
    const [bundle] = buildSync({ stdin: { contents, resolveDir: src }, ...options }).outputFiles;
    const logged = [];
    runInNewContext(bundle.text, { log: (value) => logged.push(value), TextEncoder });
    expect(logged).to.deep.equal([1, 2, 't\n1\n', ...Array(4).fill('NEEDS_NODE')]);
  });

  it('reads the same under a German locale, and loads the yaml package only when needed', () => {
    const program = `
      const { readParams, readTable } = require(${JSON.stringify(join(src, '../dist'))});
      const isLoaded = () => Object.keys(require.cache).some((file) => /node_modules.yaml/.test(file));
      const results = [readTable('a.csv').x[0], readParams('plain.yml').get('m'), isLoaded()];
      console.log(JSON.stringify([...results, readParams('anchor.yml').get('m'), isLoaded()]));`;
    scratch.write('a.csv', 't,x\n0,1.234');
    scratch.write('plain.yml', 'm: 1.234');
    scratch.write('anchor.yml', 'm: &m 1.234');
    const options = { cwd: scratch.folder, env: { ...process.env, LC_ALL: 'de_DE.UTF-8' } };
    const output = execFileSync(process.execPath, ['-e', program], options).toString();
    expect(JSON.parse(output)).to.deep.equal([1.234, 1.234, false, 1.234, true]);
  });
});
