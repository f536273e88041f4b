import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { expect } from 'chai';
import { COMMAND, useScratch } from '../../support/command';
import { snapshot } from '../../sweep/support/folders';
import {
  countLogged,
  eventually,
  expectEachOnce,
  noted,
  SWEEP,
  sweepOf,
  WARNING,
} from '../../sweep/support/models';

const FILES = ['manifest.json', 'report.html', 'results.csv', 'runs.jsonl'];

describe('wiretrix sweep', () => {
  const scratchWith = useScratch();

  it('prints its counts and files, with overrides applied', async () => {
    const scratch = scratchWith(sweepOf(2, `return { y: x * scope.params.get('A.gain') };`));
    const { status, stdout } = await scratch.wiretrix(...SWEEP, 'A.gain=1e3');
    expect(stdout).to.equal(
      '2 runs: 2 done.\nResults: out/results.csv\nReport:  out/report.html\n',
    );
    expect(status).to.equal(0);
    expect(expectEachOnce(scratch, 2)[1].result).to.deep.equal({ y: 1000 });
  });

  it('names each failure on standard error, in plain lines, and exits with 1', async () => {
    const scratch = scratchWith(
      sweepOf(3, `if (x === 0) throw new Error('No.'); while (x === 1);`),
    );
    const { status, stdout, stderr } = await scratch.wiretrix(...SWEEP, '--timeout', '1');
    expect(stderr).to.include('Run 0 (work, v: 0) failed: No.\n');
    expect(stderr).to.include('Run 1 (work, v: 1) failed: The run took longer');
    expect(stderr).not.to.include('\x1b');
    expect(stdout).to.include('3 runs: 1 done, 2 failed.');
    expect(status).to.equal(1);
  });

  it('gives the runs of each process a threadId of their own', async () => {
    const own = `require('node:worker_threads').threadId === process.pid`;
    const scratch = scratchWith(sweepOf(1, `return { own: ${own} };`));
    await scratch.wiretrix(...SWEEP);
    expect(expectEachOnce(scratch, 1)[0].result).to.deep.equal({ own: true });
  });

  it('does only once what a model keeps to the main thread', async () => {
    const top = `if (require('node:worker_threads').isMainThread) note('once', '');`;
    const scratch = scratchWith(sweepOf(2, '', top));
    expect((await scratch.wiretrix(...SWEEP)).status).to.equal(0);
    expect(scratch.read('once')).to.equal('\n');
  });

  it('leaves the folder to a sweep on a machine whose clock is 40 s behind', async () => {
    const scratch = scratchWith({
      ...sweepOf(1, 'await new Promise((resolve) => setTimeout(resolve, 100_000));'),
      'elsewhere.js': `
        require('node:os').hostname = () => 'elsewhere';
        globalThis.Date = class extends Date {
          constructor(time = Date.now() - 40_000) { super(time); }
        };`,
    });
    scratch.node('-r', './elsewhere.js', COMMAND, ...SWEEP);
    await eventually(() => existsSync(scratch.path('out/manifest.json')));
    const { status, stderr } = await scratch.wiretrix(...SWEEP);
    expect(stderr).to.include('on another machine');
    expect(status).to.equal(2);
  });

  it('names only the first hundred failures', async () => {
    const scratch = scratchWith(sweepOf(150, `throw new Error('No.');`));
    const { stdout, stderr } = await scratch.wiretrix(...SWEEP);
    expect(stderr.match(/failed: No/g)).to.have.length(100);
    expect(stderr.match(/Further failures/g)).to.have.length(1);
    expect(stdout).to.include('150 failed');
  });

  it('draws a bar with the time left on a terminal', async () => {
    const scratch = scratchWith({
      ...sweepOf(12, 'await sleep(100);'),
      'terminal.js': `process.stderr.isTTY = true; process.env.TERM = 'xterm';`,
    });
    const args = ['-r', './terminal.js', COMMAND, ...SWEEP, '--workers', '1'];
    const { stderr } = await scratch.node(...args).ended;
    expect(stderr).to.match(/\[=+-*\] \d+% +\d+ of 12 runs, \d+ s left/);
  });

  it('says what --fail-fast left out', async () => {
    const scratch = scratchWith(sweepOf(3, `throw new Error('No.');`));
    const { status, stdout } = await scratch.wiretrix(...SWEEP, '--fail-fast', '--workers', '1');
    expect(stdout).to.include('3 runs: 0 done, 1 failed, 2 not run.');
    expect(status).to.equal(1);
  });

  it("prints a warning of its processes' runs once", async () => {
    const { status, stderr } = await scratchWith(WARNING).wiretrix(...SWEEP, '--workers', '2');
    expect(stderr).to.match(/^warning: .*"A.size".*\n$/);
    expect(status).to.equal(0);
  });

  it('ends with 2 under --strict, and stores no run that had a warning', async () => {
    const scratch = scratchWith(WARNING);
    const { status, stderr } = await scratch.wiretrix(...SWEEP, '--strict');
    expect(stderr).to.include('error: --strict allows no warning.');
    expect([status, countLogged(scratch)]).to.deep.equal([2, 0]);
  });

  it('runs one sequence of a set, in a folder of its own', async () => {
    const files = sweepOf(2, 'return { sequence: run.sequence };');
    const scratch = scratchWith({
      ...files,
      'sweep.yml': `${files['sweep.yml']}\n    t: { work: [v] }`,
    });
    await scratch.wiretrix(...SWEEP, '--sequence', 't');
    expect(expectEachOnce(scratch, 2).map((run) => run.result.sequence)).to.deep.equal(['t', 't']);
    const other = await scratch.wiretrix(...SWEEP, '--sequence', 's');
    expect(other.stderr).to.include('its sequences are not the same');
  });

  it('lists the loops under --dry-run, and runs and writes nothing', async () => {
    const scratch = scratchWith(sweepOf(3, `note('made', x); if (x) throw new Error('No.');`));
    const { status, stdout } = await scratch.wiretrix(...SWEEP, '--dry-run');
    expect(stdout).to.equal('main: 3 runs\n  s: work, 3 runs\n    v: 3 steps of A.x\n');
    expect(status).to.equal(0);
    expect(['out', 'made'].filter((name) => existsSync(scratch.path(name)))).to.deep.equal([]);

    await scratch.wiretrix(...SWEEP);
    const before = snapshot(scratch.path('out'));
    expect((await scratch.wiretrix(...SWEEP, '--dry-run')).stdout).to.include(
      '1 of them done in out',
    );
    expect(snapshot(scratch.path('out'))).to.deep.equal(before);
  });

  for (const [args, words] of [
    [SWEEP.slice(0, 3), '--out <dir>'],
    [[...SWEEP, '--workers', '1.5'], 'a whole number from 1'],
    [[...SWEEP, '--timeout', '5s'], 'a number of seconds'],
    [[...SWEEP, '--set', 'mian'], 'Did you mean "main"?'],
    [[...SWEEP, 'A.gian=1'], 'Did you mean "A.gain"?'],
    [[...SWEEP.slice(0, 4), 'params.yml'], 'params.yml'],
  ]) {
    it(`exits with 2 and no stack for: ${args.slice(3).join(' ') || 'no --out'}`, async () => {
      const { status, stderr } = await scratchWith(sweepOf(1, '')).wiretrix(...args);
      expect(stderr).to.include(words).and.not.include('    at ');
      expect(status).to.equal(2);
    });
  }

  it('records each run once, however often it is killed', async () => {
    const scratch = scratchWith(
      sweepOf(400, `if (!has('last')) await (x < 390 ? sleep(3) : until('last')); return { x };`),
    );
    const moments = [
      () => existsSync(scratch.path('out')),
      () => countLogged(scratch) > 0,
      () => countLogged(scratch) > 150,
      () => countLogged(scratch) >= 390,
    ];
    for (const moment of moments) {
      const { child, ended } = scratch.start(...SWEEP, '--workers', '2');
      await eventually(moment);
      child.kill('SIGKILL');
      expect((await ended).signal).to.equal('SIGKILL');
    }
    scratch.write({ last: '' });
    const { stdout, stderr } = await scratch.wiretrix(...SWEEP);
    expect(stderr).to.include('Resuming: 390 of 400 runs are done.');
    expect(stdout).to.include('400 runs: 10 done, 390 done before.');
    expectEachOnce(scratch, 400).forEach(({ result }, x) => expect(result).to.deep.equal({ x }));
    expect(readdirSync(scratch.path('out')).sort()).to.deep.equal(FILES);
  });

  it('keeps a second sweep out of its folder, and stops at Ctrl-C with its runs stored', async () => {
    const scratch = scratchWith(sweepOf(9, `while (x >= 5 && !has('go'));`));
    const first = scratch.start(...SWEEP, '--workers', '1');
    await eventually(() => countLogged(scratch) === 5);

    const before = snapshot(scratch.path('out'));
    const second = await scratch.wiretrix(...SWEEP);
    expect(second.stderr).to.include(`in use by another sweep (process ${first.child.pid})`);
    expect(second.status).to.equal(2);
    expect(snapshot(scratch.path('out'))).to.deep.equal(before);

    first.child.kill('SIGINT');
    const { status, stdout, stderr } = await first.ended;
    expect(stdout).to.include('9 runs: 5 done, 4 not run.');
    expect(stderr).to.include('the same command resumes');
    expect(status).to.equal(130);
    expect(readdirSync(scratch.path('out')).sort()).to.deep.equal(FILES);

    scratch.write({ go: '' });
    await scratch.wiretrix(...SWEEP);
    expectEachOnce(scratch, 9);
  });

  it('lets one in of several that race for the lock of a killed sweep', async () => {
    const scratch = scratchWith(sweepOf(2, `note('made', x); await until('go');`));
    const killed = scratch.start(...SWEEP, '--workers', '1');
    await eventually(() => noted(scratch, 'made').length > 0);
    killed.child.kill('SIGKILL');
    await killed.ended;

    const statuses = [];
    const racers = [1, 2, 3].map(async () =>
      statuses.push((await scratch.wiretrix(...SWEEP)).status),
    );
    await eventually(() => statuses.length === 2);
    scratch.write({ go: '' });
    await Promise.all(racers);
    expect(statuses).to.deep.equal([2, 2, 0]);
    expectEachOnce(scratch, 2);
  });

  it('stops at a write that fails in mid-line, and resumes when there is room', async () => {
    const scratch = scratchWith(sweepOf(100, `return { text: 'x'.repeat(1000) };`));
    const limited = ['-c', 'ulimit -f 40 && exec "$@"', 'sh', process.execPath, COMMAND, ...SWEEP];
    const { status, stderr } = spawnSync('sh', limited, { cwd: scratch.folder, encoding: 'utf8' });
    expect(stderr)
      .to.include('Cannot write out/runs.jsonl')
      .and.include('the same command resumes');
    expect(status).to.equal(2);
    expect(scratch.read('out/runs.jsonl')).not.to.match(/\n$/);

    const kept = countLogged(scratch);
    expect((await scratch.wiretrix(...SWEEP)).stdout).to.include(`${kept} done before`);
    expectEachOnce(scratch, 100);
  });
});
