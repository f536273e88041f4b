import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { expect } from 'chai';
import { readParams } from 'wiretrix';
import { useScratch } from '../../support/command';
import { modelOf, TEA, teaAt } from '../models';
import { expectWrongInput } from '../wrong-input';

describe('wiretrix fit', () => {
  const scratch = useScratch();
  const truth = { rate: 0.08, room: 15 };
  const times = [0, 5, 10, 20, 40];
  const csv = (header, row) => [header, ...times.map((t) => row(t, teaAt(t, truth)))].join('\r\n');
  const cooling = csv('minutes,TEMPERATURE', (t, value) => `${t},${value}`);
  const fit = (data, ...args) =>
    scratch({ ...TEA, 'data.csv': data }).wiretrix('fit', 'model.ts', 'data.csv', ...args);
  const fitted = async (data, ...args) => {
    const { stdout, stderr, status } = await fit(data, ...args, '--json');
    expect(status, stderr).to.equal(0);
    return JSON.parse(stdout);
  };

  it('prints the least-squares value with its standard error', async () => {
    // The best constant is the mean, 3, and its error is sqrt(14 / 3) / 2.
    const model = modelOf(
      `@params('A') p; @variable({ from: 'level' }) x = 0;`,
      'params: { A: { level: 1 } }',
    );
    const folder = scratch({ ...model, 'data.csv': 't,x\n0,1\n1,2\n2,3\n3,6\n' });
    expect(await folder.wiretrix('fit', 'model.ts', 'data.csv', '--vary', 'A.level')).to.include({
      status: 0,
      stdout:
        'A.level  3  ± 1.08\nSum of squares: 14\nTime: the column "t"\nThe sum of squares is at a minimum.\n',
      stderr: '',
    });
  });

  it('writes all parameters with the fitted values, and a plot with the data as points', async () => {
    const folder = scratch({ ...TEA, 'data.csv': cooling });
    const args = ['--vary', 'Tea.rate,Tea.room', '--out', 'fitted.yml', '--plot', 'fit.svg'];
    const { status, stderr } = await folder.wiretrix('fit', 'model.ts', 'data.csv', ...args);
    expect(status, stderr).to.equal(0);
    const written = readParams(folder.path('fitted.yml'));
    expect(written.get('Tea.start')).to.equal(90);
    expect(written.get('Tea.rate')).to.be.closeTo(0.08, 1e-7);
    expect(written.get('Tea.room')).to.be.closeTo(15, 1e-5);
    expect(folder.read('fit.svg')).to.include('temperature (measured)');
  });

  it("matches an output, in a spreadsheet's file with gaps and other columns", async () => {
    const row = (t, value) => `${t};rainy;${t === 10 ? '' : String(value - 15).replace('.', ',')}`;
    const data = `\uFEFF${csv('Zeit;Wetter;Excess', row)}`;
    const result = await fitted(data, 'Tea.room=15', '--vary', 'Tea.rate', '--columns', 'excess');
    expect(result).to.include.keys('standardErrors', 'covariance', 'sumOfSquares', 'converged');
    expect(result.values['Tea.rate']).to.be.closeTo(0.08, 1e-7);
  });

  it('keeps within bounds', async () => {
    const { values } = await fitted(
      cooling,
      '--vary',
      'Tea.rate=:0.06',
      '--vary',
      'Tea.room=18:30',
    );
    expect(values).to.deep.equal({ 'Tea.rate': 0.06, 'Tea.room': 18 });
  });

  it("warns of times that lie far from the model's own", async () => {
    const { stderr } = await fit('t,temperature\n1900,21\n1901,20\n', '--vary', 'Tea.room');
    expect(stderr).to.match(/^warning: data\.csv: .*solve\.from/);
  });

  it('ends with 1, and writes no parameters, where it does not converge', async () => {
    const folder = scratch({ ...TEA, 'data.csv': cooling });
    const args = ['--vary', 'Tea.rate,Tea.room', '--max-iterations', '1', '--out', 'params.yml'];
    const { status, stdout, stderr } = await folder.wiretrix(
      'fit',
      'model.ts',
      'data.csv',
      ...args,
    );
    expect(status).to.equal(1);
    expect(stdout).to.include('Tea.rate');
    expect(stderr).to.match(/did not converge.*--max-iterations/);
    expect(folder.read('params.yml')).to.equal(TEA['params.yml']);
  });

  it('fits theophylline as its sample says, and draws the twelve subjects', async () => {
    const folder = scratch();
    const [model, data] = ['model.ts', 'theophylline.csv'].map((file) =>
      join(__dirname, '../../../samples/theophylline', file),
    );
    const flags =
      '--by Subject --columns conc,Gut.dose=Dose --vary Gut.ka,Body.ke,Body.V --plot fit.svg --strict';
    const { status, stdout, stderr } = await folder.wiretrix(
      'fit',
      model,
      data,
      ...flags.split(' '),
    );
    expect(status, stderr).to.equal(0);
    expect(stdout)
      .to.match(/Gut.ka +1.49067 +± 0.175\n/)
      .and.match(/Body.ke +Body.V +-0.8396\n/);
    expect(folder.read('fit.svg').match(/>Subject \d+</g)).to.have.length(12);
  });

  it('takes further files and overrides, starts and a log scale', async () => {
    const hot = csv(
      't,temperature,Start',
      (t) => `${t},${teaAt(t, { ...truth, start: 99.5 })},99.5`,
    );
    const warm = csv('t,temperature,Start', (t) => `${t},${teaAt(t, { ...truth, start: 50 })},50`);
    const flags =
      '--vary Tea.rate=1e-3:1e3:log --starts 3 --seed 7 --columns temperature,Tea.start=Start --json';
    const { stdout, stderr } = await scratch({ ...TEA, 'a.csv': hot, 'T=50.csv': warm }).wiretrix(
      ...`fit model.ts a.csv Tea.room=15 T=50.csv Tea.rate=500 ${flags}`.split(' '),
    );
    expect(stderr).to.equal('');
    expect(JSON.parse(stdout).values['Tea.rate']).to.be.closeTo(0.08, 1e-7);
  });

  it('says in what it counts dates and times of day', async () => {
    const said = async (rows: string) =>
      (await fit(`when,temperature\n${rows}`, '--vary', 'Tea.rate')).stdout;
    expect(await said('2024-03-01,90\n2024-03-09,60')).to.include(
      '"when", in days since 2024-03-01, the earliest row. If the model starts before it, give --origin.',
    );
    expect(await said('08:00,88\n20:00,85')).to.include('"when", in days since 00:00');
  });

  it("counts dates in the model's unit, given --time-unit", async () => {
    const data = csv(
      'when,temperature',
      (t, value) => `${new Date(t * 60_000).toISOString()},${value}`,
    );
    const { values } = await fitted(
      data,
      '--vary',
      'Tea.rate,Tea.room',
      '--time-unit',
      'min',
      '--strict',
    );
    expect(values['Tea.rate']).to.be.closeTo(0.08, 1e-7);
  });

  it('weighs columns by --sigma', async () => {
    // The mean of 1 and 6 with weights of 4 and 1.
    const members = `@params('A') p; @variable({ from: 'level' }) x = 0; @variable({ from: 'level' }) y = 0;`;
    const folder = scratch({
      ...modelOf(members, 'params: { A: { level: 1 } }'),
      'a.csv': 't,x,y\n1,1,6\n',
    });
    const weighed = (sigma: string) =>
      folder.wiretrix(...'fit model.ts a.csv --vary A.level --sigma'.split(' '), sigma);
    expect((await weighed('x=0.5')).stdout).to.match(/^A.level {2}2 /);
    expect((await weighed('z=0.5')).stderr).to.include('a sigma for "z", but no such data');
    expect((await weighed('x')).stderr).to.include('as in x=0.1');
  });

  it('ends with 2 at a warning under --strict', async () => {
    const { status, stderr } = await fit(`${cooling}\n50,-9999`, '--vary', 'Tea.rate', '--strict');
    expect(status).to.equal(2);
    expect(stderr).to.include('--missing -9999');
  });

  it('prints the best values so far at Ctrl-C, even while the model hangs', async () => {
    const model = modelOf(
      `@params('A') p; @variable({ from: 'level' }) x = 0; near = false;
      step() {
        if (this.p.level > 2.9) this.near = true;
        else if (this.near) { console.error('hanging'); for (;;); }
        return { x: 0 };
      }`,
      'params: { A: { level: 1 } }',
    );
    const folder = scratch({ ...model, 'data.csv': 't,x\n0,2\n1,4\n' });
    const command = 'fit model.ts data.csv --vary A.level=0:4 --starts 4 --out fitted.yml --json';
    const { child, output, ended } = folder.start(...command.split(' '));
    while (!output.stderr.includes('hanging') && child.exitCode === null) await setTimeout(20);
    child.kill('SIGINT');
    const { status, stdout, stderr } = await ended;
    expect(status).to.equal(130);
    const { values, converged } = JSON.parse(stdout);
    expect(values['A.level']).to.be.closeTo(3, 1e-5);
    expect(converged).to.equal(false);
    expect(stderr).to.include('interrupted').and.not.include('Wrote');
  });

  it('shows the progress of a long fit on a terminal, and wipes it at the end', async () => {
    const model = modelOf(
      `@params('A') p; @variable({ from: 'level' }) x = 0; last = 0;
      constructor() { process.stderr.isTTY = true; process.env.TERM = 'xterm'; }
      step() {
        if (this.last !== this.p.level) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 15);
        this.last = this.p.level;
        return { x: 0 };
      }`,
      'params: { A: { level: 1 } }',
    );
    const folder = scratch({ ...model, 'data.csv': 't,x\n0,2\n1,4\n' });
    const { stderr } = await folder.wiretrix(
      ...'fit model.ts data.csv --vary A.level=0:4 --starts 2'.split(' '),
    );
    const lines = stderr.split('\r\x1b[K');
    expect(lines.pop()).to.equal('');
    expect(lines.pop()).to.match(/^\d+ s, start 3 of 3: sum of squares 2$/);
  });

  it('warns of a column that holds no value', async () => {
    const { stderr } = await fit('t,temperature,excess\n0,90,\n9,60,\n', '--vary', 'Tea.rate');
    expect(stderr).to.equal('warning: data.csv:1: the column "excess" is empty.\n');
  });

  const wrong: Record<string, [string, string, ...string[]]> = {
    'a misspelt column': [
      't,temprature\n0,1',
      'Tea.rate',
      'data.csv:1',
      'Did you mean "temperature"?',
    ],
    'a file with no time first': [
      'temperature,excess\n9,1',
      'Tea.rate',
      'first column must be time',
    ],
    'a row with no time': ['t,excess\n0,1\n,2', 'Tea.rate', 'data.csv:3', 'no time'],
    'a column of remarks': ['t,excess,Remarks\n0,1,cold', 'Tea.rate', '"Remarks"', '--columns'],
    'an infinite measurement': ['t,excess\n0,1\n1,Inf', 'Tea.rate', 'data.csv:3', 'infinite'],
    'a misspelt key': [cooling, 'Tea.rat', 'Did you mean "Tea.rate"?'],
    'a value in place of bounds': [cooling, 'Tea.rate=2', 'Tea.rate=0:10'],
  };
  for (const [what, [data, vary, ...parts]] of Object.entries(wrong)) {
    it(`refuses ${what}`, () => expectWrongInput(fit(data, '--vary', vary), ...parts));
  }
});
