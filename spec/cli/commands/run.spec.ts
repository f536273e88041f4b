import { chmodSync, lstatSync, statSync, symlinkSync } from 'node:fs';
import { expect } from 'chai';
import { useScratch } from '../../support/command';
import { MARKED, modelOf, TEA, teaAt } from '../models';
import { expectWrongInput } from '../wrong-input';

describe('wiretrix run', () => {
  const scratch = useScratch();
  const run = (files, ...args) => scratch(files).wiretrix('run', 'model.ts', ...args);

  it('prints the final values, and nothing else', async () => {
    const members = `@variable() distance = 0; @variable() v = [2, -1e-9]; step() { return { distance: this.v[0] }; }`;
    expect(await run(modelOf(members))).to.include({
      status: 0,
      stdout: 'distance  2\nv[0]      2\nv[1]      -1e-9\n',
      stderr: '',
    });
  });

  it('prints each value with its unit', async () => {
    const { stdout, stderr } = await run(MARKED);
    expect(stderr).to.equal('');
    expect(stdout.split('\n')).to.deep.equal([
      'level      2   m',
      'square     4   m²',
      'taken      3   samples',
      'forces[0]  2   N',
      'forces[1]  -2  N',
      '',
    ]);
  });

  it('lays files and then overrides over the parameters, defaults included', async () => {
    const files = {
      ...TEA,
      'a.yml': 'Tea: { rate: 1, start: 1 }',
      'b.json': '{ "Tea.start": 70 }',
    };
    const layers = ['--params', 'a.yml', 'Tea.rate=1e-1', '--params', 'b.json', 'Tea.room=-4'];
    const { final } = JSON.parse((await run(files, ...layers, '--json')).stdout);
    expect(final.temperature).to.be.closeTo(teaAt(30, { start: 70, rate: 0.1, room: -4 }), 1e-7);
  });

  it("prints JSON that the model's own output cannot spoil", async () => {
    const members = `
      @variable() x = 0;
      @variable() v = [1, 2];
      @output() get odd() { return NaN; }
      step() { return { x: 1 }; }
      @when((a) => a.x - 0.5, { stop: true }) half() { console.log('Half way'); }`;
    const { stdout, stderr } = await run(modelOf(members), '--json');
    const printed = JSON.parse(stdout);
    expect(printed).to.have.keys('final', 'events', 'stats');
    expect(printed.final).to.deep.include({ v: [1, 2], odd: 'NaN' });
    expect(printed.events[0].name).to.equal('half');
    expect(stderr).to.equal(
      'Half way\nwarning: the output "odd" ends as NaN.\nAn event stopped the run at t = 0.5.\n',
    );
  });

  it('writes the solution and a plot of chosen names, from any folder', async () => {
    const folder = scratch({
      'my thé/model.ts': TEA['model.ts'],
      'my thé/params.yml': TEA['params.yml'],
    });
    const outputs = ['--out', 'out/tea.csv', '--plot', 'out/tea.svg', '--names', 'exc*', '--log-y'];
    const { status, stderr } = await folder.wiretrix('run', 'my thé/model.ts', ...outputs);
    expect(status, stderr).to.equal(0);
    const [header, ...rows] = folder.read('out/tea.csv').trim().split('\n');
    expect(header).to.equal('t,temperature,excess');
    expect(rows.map((row) => row.split(',')[0])).to.deep.equal(['0', '10', '20', '30']);
    expect(Number(rows[1].split(',')[1])).to.be.closeTo(teaAt(10), 1e-7);
    expect(folder.read('out/tea.svg')).to.include('>excess<').and.not.include('temperature');
  });

  it("keeps a plot's link whose target is missing, and a file's mode", async () => {
    const folder = scratch({ ...TEA, 'team.svg': '' });
    symlinkSync('target.svg', folder.path('link.svg'));
    chmodSync(folder.path('team.svg'), 0o664);
    for (const name of ['link.svg', 'team.svg'])
      await folder.wiretrix('run', 'model.ts', '--plot', name);
    expect(lstatSync(folder.path('link.svg')).isSymbolicLink()).to.equal(true);
    expect(folder.read('target.svg')).to.include('<svg').and.equal(folder.read('team.svg'));
    expect(statSync(folder.path('team.svg')).mode & 0o777).to.equal(0o664);
  });

  it('writes a page for a plot that ends in .html', async () => {
    const folder = scratch(TEA);
    await folder.wiretrix('run', 'model.ts', '--plot', 'tea.html', '--title', 'Green tea');
    expect(folder.read('tea.html'))
      .to.match(/^<!doctype html>/)
      .and.include('<h1>Green tea</h1>');
  });

  it('warns of each parameter that nothing read, with its line and the key that was meant', async () => {
    const files = { ...TEA, 'cold.yml': 'Tea:\n  rom: 4\nColour: green\n' };
    expect(await run(files, '--params', 'cold.yml')).to.include({
      status: 0,
      stderr:
        'warning: Nothing read the parameter "Tea.rom" (from cold.yml:2). Did you mean "Tea.room"?\n' +
        'warning: Nothing read the parameter "Colour" (from cold.yml:3).\n',
    });
  });

  it('does not take an unread parameter for a slip of one that the same file gives', async () => {
    const files = modelOf(
      `@params('A') p; @variable({ from: 'X0' }) x = 0;`,
      'params: { A: { X0: 1, S0: 2 } }, solve: { to: 1 }',
    );
    expect((await run(files)).stderr).to.equal(
      'warning: Nothing read the parameter "A.S0" (from model.ts).\n',
    );
  });

  it('warns of a blank or a quoted number that a class has read with no default to check it', async () => {
    const members = `
      @params('A', { defaults: { code: '', none: null } }) p;
      @variable() x = 0;
      step() { const { blank, quoted, name, code, none } = this.p; return { x: blank + quoted.length + name.length + code.length + none }; }`;
    const files = {
      ...modelOf(members),
      'p.yml': 'A:\n  blank:\n  quoted: "1"\n  name: tea\n  code: "007"\n  none:\n',
    };
    const { stderr } = await run(files, '--params', 'p.yml');
    expect(stderr).to.match(
      /^warning: A read a blank .*"A.blank" \(from p.yml:2\).*\nwarning: A read the text "1" .*p.yml:3.*\n$/,
    );
  });

  it('ends with 2 at a warning under --strict, with no result, and with 0 where there is none', async () => {
    const folder = scratch({ ...TEA, 'cold.yml': 'Tea.rom: 4' });
    const args = ['run', 'model.ts', '--strict'];
    const { status, stdout, stderr } = await folder.wiretrix(...args, '--params', 'cold.yml');
    expect({ status, stdout }).to.deep.equal({ status: 2, stdout: '' });
    expect(stderr).to.match(/^warning: .*cold.yml:1.*\nerror: --strict allows no warning.\n$/);
    expect(await folder.wiretrix(...args)).to.include({ status: 0, stderr: '' });
  });

  it('ends with 1 and no stack where the solver cannot go on', async () => {
    const members = '@variable() x = 1; step(_, t) { return { x: t > 0.5 ? NaN : 1 }; }';
    const { status, stdout, stderr } = await run(modelOf(members));
    expect({ status, stdout }).to.deep.equal({ status: 1, stdout: '' });
    expect(stderr).to.match(/^error: .*A\.step.*NaN.*\n$/);
  });

  const wrong: Record<string, [string[], ...string[]]> = {
    'an override of an unknown key': [['Tea.rom=4'], 'Did you mean "Tea.room"?'],
    'a decimal comma': [['Tea.rate=0,5'], 'Tea.rate=0,5', 'Write 0.5'],
    'an override with no value': [['Tea.rate', '0.5'], 'Key.name=value'],
    'a key overridden twice': [['Tea.rate=1', 'Tea.rate=2'], 'twice'],
    'a parameter file without --params': [['cold.yml'], '--params cold.yml'],
    'a missing parameter file': [['--params', 'gone.yml'], 'gone.yml', 'no such file'],
    'an output that would overwrite the model': [['--out', 'model.ts'], '.csv'],
    'a plot of an unknown kind': [['--plot', 'tea.png'], '.svg or .html'],
    'plot options without a plot': [['--log-y'], 'need --plot'],
  };
  for (const [what, [args, ...parts]] of Object.entries(wrong)) {
    it(`refuses ${what}`, () => expectWrongInput(run(TEA, ...args), ...parts));
  }

  it('keeps the results of a run whose plot has a misspelt name', async () => {
    const folder = scratch(TEA);
    const args = ['--out', 'tea.csv', '--plot', 'tea.svg', '--names', 'exess'];
    const { status, stderr } = await folder.wiretrix('run', 'model.ts', ...args);
    expect(status).to.equal(2);
    expect(stderr).to.include('Did you mean "excess"?');
    expect(folder.read('tea.csv')).to.include('temperature');
  });

  it('refuses a model that does not say how far to solve', () =>
    expectWrongInput(run(modelOf('@variable() x = 0;', '')), 'solve: { to'));
});
