import { expect } from 'chai';
import { version } from '../../package.json';
import { COMMAND, useScratch } from '../support/command';
import { modelOf } from './models';
import { expectWrongInput } from './wrong-input';

describe('the wiretrix command', () => {
  const scratch = useScratch();

  it('prints its version and its help', async () => {
    const folder = scratch();
    expect(await folder.wiretrix('--version')).to.include({ status: 0, stdout: `${version}\n` });
    const help = await folder.wiretrix('--help');
    expect(help.status).to.equal(0);
    for (const name of ['run', 'sweep', 'worker', 'fit', 'inspect'])
      expect(help.stdout).to.include(`\n  ${name} `);
    expect((await folder.wiretrix('fit', '--help')).stdout).to.include('--vary');
  });

  it('loads no package but commander for its help', async () => {
    const folder = scratch({
      'list.cjs': `process.on('exit', () => console.error(Object.keys(require.cache).join('\\n')));`,
    });
    const { stderr } = await folder.node('-r', './list.cjs', COMMAND, '--help').ended;
    const packages = [...stderr.matchAll(/.*node_modules.([^/\\]+)/g)].map((match) => match[1]);
    expect([...new Set(packages)]).to.deep.equal(['commander']);
  });

  it('takes no command, an unknown one and an unknown option for wrong input', async () => {
    const folder = scratch();
    expect(await folder.wiretrix()).to.include({ status: 2, stdout: '' });
    await expectWrongInput(folder.wiretrix('rum'), 'Did you mean run?');
    await expectWrongInput(folder.wiretrix('run', 'model.ts', '--jsn'), 'Did you mean --json?');
    await expectWrongInput(folder.wiretrix('run'), 'model');
  });

  it("shows a model's own exception with the line of its source, and ends with 1", async () => {
    const members = `@variable() x: number = 0;

      step(): never { throw new RangeError('Too hot'); }`;
    const { status, stderr } = await scratch(modelOf(members)).wiretrix('run', 'model.ts');
    expect(status).to.equal(1);
    expect(stderr).to.match(/RangeError: Too hot\n\s+at .*step \(.*model\.ts:6:29\)/);
  });

  it('shows a syntax error with its line and no stack', () =>
    expectWrongInput(scratch(modelOf('x = ;')).wiretrix('run', 'model.ts'), 'model.ts:4'));

  it('fails where a model waits for ever', async () => {
    const folder = scratch({ 'model.mjs': 'export default await new Promise(() => {});' });
    const { status, stderr } = await folder.wiretrix('run', 'model.mjs');
    expect(status).to.equal(1);
    expect(stderr).to.include('never settle');
  });

  it('still writes its files when nobody reads its output', async () => {
    const folder = scratch(
      modelOf('@variable() x = new Float64Array(20000);', 'solve: { to: 1, points: 2 }'),
    );
    const { child, ended } = folder.start('run', 'model.ts', '--out', 'x.csv');
    child.stdout.destroy();
    expect(await ended).to.include({ status: 0, stderr: 'Wrote x.csv\n' });
    expect(folder.read('x.csv')).to.include('x[19999]');
  });
});
