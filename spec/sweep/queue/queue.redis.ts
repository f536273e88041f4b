import { existsSync } from 'node:fs';
import { expect } from 'chai';
import { useScratch } from '../../support/command';
import { snapshot, useFolder } from '../support/folders';
import {
  countLogged,
  DECAY,
  eventually,
  expectEachOnce,
  failuresOf,
  noted,
  says,
  SWEEP,
  sweepOf,
  WARNING,
} from '../support/models';
import { BLOCK, blockedPids, expectEnded } from '../support/processes';
import { PASSWORD, urlOf, useRedis } from '../support/redis';

describe('a sweep through Redis', () => {
  const scratchWith = useScratch();
  const redis = useRedis();
  const path = useFolder();

  it('gives the table of one process on two workers, and leaves no key and no password', async () => {
    // No run ends until two processes have one, so both workers take part.
    const pids = JSON.stringify(path());
    const meeting = `setup() {
      if (process.argv.includes('sweep')) return;
      require('node:fs').writeFileSync(${pids} + '/pid-' + process.pid, '');
      while (require('node:fs').readdirSync(${pids}).length < 2);
    },`;
    const files = {
      ...DECAY,
      'model.ts': DECAY['model.ts'].replace('solve:', `${meeting} solve:`),
    };
    const scratch = scratchWith(files);
    const workers = await Promise.all(
      [1, 2].map(() => redis.startWorker(scratchWith(files), 1, 'model.ts')),
    );
    const args = ['sweep', 'model.ts', 'sweep.yml', '--out'];
    const outcome = await scratch.wiretrix(...args, 'out', '--redis', redis.url);
    expect(outcome.stdout).to.include('180 done, 20 failed');
    await scratch.wiretrix(...args, 'one', '--workers', '1');
    expect(scratch.read('out/results.csv')).to.equal(scratch.read('one/results.csv'));
    await redis.expectNoKeys();

    for (const { child } of workers) child.kill('SIGTERM');
    const ended = await Promise.all(workers.map((worker) => worker.ended));
    expect(ended.map(({ status }) => status)).to.deep.equal([0, 0]);
    await redis.expectNoKeys();
    expect(JSON.stringify([outcome, ended, snapshot(scratch.path('out'))])).not.to.include(
      'sesame',
    );
  });

  it('says that it waits, queues little, and gets no work taken by other source', async () => {
    const scratch = scratchWith(sweepOf(5000, `return { by: 'right' };`));
    const wrong = await redis.startWorker(scratchWith(sweepOf(5000, `return { by: 'wrong' };`)));
    const sweep = redis.startSweep(scratch);
    await says(wrong, 'Refusing sweep');
    await says(sweep, 'refuses this sweep: the sweep was made for different model source');
    await says(
      sweep,
      `Waiting for a worker. Start one with: wiretrix worker model.js --redis redis://127.0.0.1:${redis.port}\n`,
    );
    expect(await redis.client.keys('*:batch-*')).to.have.length(2);

    await redis.startWorker(scratch);
    expect((await sweep.ended).status).to.equal(0);
    expect(expectEachOnce(scratch, 5000).filter((run) => run.result.by !== 'right')).to.be.empty;
    await redis.expectNoKeys();
  });

  it('understands the refusal of a worker of protocol 1', async () => {
    const sweep = redis.startSweep(scratchWith(sweepOf(1, '')));
    await says(sweep, 'Waiting for a worker');
    const [id] = await redis.client.hkeys('wiretrix:sweeps');
    const greeting = { worker: 'old', threads: 2, refusal: 'another version' };
    await redis.client.rpush(`wiretrix:${id}:replies`, JSON.stringify(greeting));
    await says(sweep, 'Worker old refuses this sweep: another version');
    sweep.child.kill('SIGINT');
    expect((await sweep.ended).status).to.equal(130);
  });

  it('shares the Redis and a worker with another sweep of the same model', async () => {
    const body = `await sleep(1); return { y: x * scope.params.get('A.gain') };`;
    const scratch = scratchWith(sweepOf(300, body));
    const sweeps = [
      redis.startSweep(scratch),
      redis.startSweep(scratch, 'A.gain=3', '--out', 'other'),
    ];
    await Promise.all(sweeps.map((sweep) => says(sweep, 'Waiting for a worker')));
    await redis.startWorker(scratch);
    await Promise.all(sweeps.map((sweep) => sweep.ended));
    expectEachOnce(scratch, 300).forEach((run, x) => expect(run.result.y).to.equal(2 * x));
    expectEachOnce(scratch, 300, 'other').forEach((run, x) => expect(run.result.y).to.equal(3 * x));
    await redis.expectNoKeys();
  });

  it('records a run that exits or loops, and the worker goes on', async () => {
    const scratch = scratchWith(sweepOf(40, `if (x === 10) process.exit(3); while (x === 20);`));
    await redis.startWorker(scratch);
    await redis.startSweep(scratch, '--timeout', '1').ended;
    const failed = expectEachOnce(scratch, 40).filter((run) => run.error);
    expect(failed.map((run) => [run.index, run.error])).to.deep.equal([
      [10, 'The run exited its process with code 3.'],
      [20, 'The run took longer than the timeout of 1 s.'],
    ]);
  });

  it('fails only the run that kills its process, while another is going on that worker', async () => {
    const body = `
      note('made', x);
      if (x === 0) while (countLines('made') < 4) await sleep(10);
      if (x === 1) await until('made'), process.kill(process.pid, 'SIGKILL');`;
    const top = `const countLines = (name) => fs.readFileSync(here(name), 'utf8').split('\\n').length - 1;`;
    const scratch = scratchWith(sweepOf(4, body, top));
    const worker = await redis.startWorker(scratch, 2);
    await redis.startSweep(scratch).ended;
    expect(failuresOf(scratch, 4)).to.have.keys('1');
    expect(failuresOf(scratch, 4)[1]).to.include('The run was ended by SIGKILL');
    expect(worker.child.exitCode ?? worker.child.signalCode).to.equal(null);
  });

  it('leaves no process of a worker that is killed while a run blocks', async () => {
    const scratch = scratchWith(sweepOf(1, BLOCK));
    const worker = await redis.startWorker(scratch);
    redis.startSweep(scratch);
    const pids = await blockedPids(scratch);
    worker.child.kill('SIGKILL');
    await expectEnded(pids);
  });

  it('has a worker refused whose copy of a file differs, and uses none of its results', async () => {
    const body = `return { rain: require('wiretrix').readTable('rain.csv').mm[0] };`;
    const withRain = (mm) => scratchWith({ ...sweepOf(30, body), 'rain.csv': `mm\n${mm}\n` });
    const scratch = withRain(1);
    const wrong = await redis.startWorker(withRain(2));
    const sweep = redis.startSweep(scratch);
    for (const one of [wrong, sweep]) await says(one, 'the worker has another copy of rain.csv');
    await redis.startWorker(withRain(1));
    expect((await sweep.ended).status).to.equal(0);
    for (const { result } of expectEachOnce(scratch, 30)) expect(result.rain).to.equal(1);
  });

  it('holds workers to the copy of the first, where the machine of the sweep has none', async () => {
    const files = sweepOf(
      9,
      `if (x > 0) await until('go'); return require('./law' + '.js'.trim());`,
    );
    const withLaw = (k, more = {}) =>
      scratchWith({ ...files, 'law.js': `exports.k = ${k};`, ...more });
    const [scratch, first] = [scratchWith(files), withLaw(1)];
    await redis.startWorker(first);
    const sweep = redis.startSweep(scratch);
    await eventually(() => countLogged(scratch) > 0);
    await says(await redis.startWorker(withLaw(2, { go: '' })), 'another copy of law.js');
    first.write({ go: '' });
    await sweep.ended;
    for (const { result } of expectEachOnce(scratch, 9)) expect(result.k).to.equal(1);
  });

  it("gets a worker's files as they are at its start, and not as an earlier sweep found them", async () => {
    const scratch = scratchWith({
      ...sweepOf(1, `return require('./law' + '.js'.trim());`),
      'law.js': 'exports.k = 1;',
    });
    await redis.startWorker(scratch);
    await redis.startSweep(scratch).ended;
    scratch.write({ 'law.js': 'exports.k = 2;' });
    await redis.startSweep(scratch, '--out', 'other').ended;
    expect(expectEachOnce(scratch, 1, 'other')[0].result).to.deep.equal({ k: 2 });
  });

  it("prints its workers' warnings once, and ends at the first under --strict", async () => {
    const scratch = scratchWith(WARNING);
    await redis.startWorker(scratch, 2);
    const strict = await redis.startSweep(scratch, '--strict').ended;
    expect([strict.status, countLogged(scratch)]).to.deep.equal([2, 0]);
    const { status, stderr } = await redis.startSweep(scratch).ended;
    expect(stderr.match(/^warning: .*"A.size"/gm)).to.have.length(1);
    expect(status).to.equal(0);
  });

  for (const saved of [false, true]) {
    it(`outlives a restart of Redis with ${saved ? 'stale' : 'no'} data`, async () => {
      const scratch = scratchWith(sweepOf(600, `await (x < 500 ? sleep(2) : until('go'));`));
      await redis.startWorker(scratch);
      const sweep = redis.startSweep(scratch);
      await eventually(() => countLogged(scratch) > 20);
      if (saved) await redis.client.save();
      await eventually(() => countLogged(scratch) > 150);
      await redis.kill();
      await says(sweep, 'Lost Redis');
      await redis.start();
      scratch.write({ go: '' });
      const { status, stderr } = await sweep.ended;
      expect(stderr).to.include('is back');
      expect(status).to.equal(0);
      expectEachOnce(scratch, 600);
      await redis.expectNoKeys();
    });
  }

  it('clears away the keys of its killed self when it resumes', async () => {
    const scratch = scratchWith(sweepOf(50, `if (x >= 20) await until('go');`));
    await redis.startWorker(scratch);
    const killed = redis.startSweep(scratch);
    await eventually(() => countLogged(scratch) > 0);
    killed.child.kill('SIGKILL');
    await killed.ended;
    expect(await redis.client.keys('*')).not.to.be.empty;
    scratch.write({ go: '' });
    await redis.startSweep(scratch).ended;
    expectEachOnce(scratch, 50);
    await redis.expectNoKeys();
  });

  it('has its keys cleared by a worker when it was killed and its lease ran out', async () => {
    const scratch = scratchWith(sweepOf(5, `note('made', x); for (;;);`));
    const worker = await redis.startWorker(scratch);
    const killed = redis.startSweep(scratch);
    await eventually(() => noted(scratch, 'made').length > 0);
    killed.child.kill('SIGKILL');
    await killed.ended;
    const [lease] = await redis.client.keys('*:lease');
    expect(await redis.client.ttl(lease)).to.be.within(1, 15);
    await redis.client.pexpire(lease, 1);
    await says(worker, 'Left sweep');
    await eventually(async () => (await redis.client.dbsize()) === 0);
  });

  it('frees its workers and leaves no key when it fails fast', async () => {
    const body = `if (!has('go')) { while (x > 0); throw new Error('No.'); }`;
    const scratch = scratchWith(sweepOf(5, body));
    const worker = await redis.startWorker(scratch);
    expect((await redis.startSweep(scratch, '--fail-fast').ended).stdout).to.include(
      '1 failed, 4 not run',
    );
    await says(worker, 'Left sweep');
    await redis.expectNoKeys();
    scratch.write({ go: '' });
    await redis.startSweep(scratch).ended;
    expectEachOnce(scratch, 5);
  });

  it('stops at Ctrl-C while Redis is away, and so does its worker', async () => {
    const scratch = scratchWith(sweepOf(5, `note('made', x); await until('go');`));
    const both = [await redis.startWorker(scratch), redis.startSweep(scratch)];
    await eventually(() => noted(scratch, 'made').length > 0);
    await redis.kill();
    await Promise.all(both.map((started) => says(started, 'Lost Redis')));
    for (const { child } of both) child.kill('SIGINT');
    const ended = await Promise.all(both.map((started) => started.ended));
    expect(
      ended.map(({ status }) => status),
      JSON.stringify(ended),
    ).to.deep.equal([0, 130]);
  });

  it('stops with the reason where Redis refuses to take more', async () => {
    await redis.client.config('SET', 'maxmemory', '1');
    const { status, stderr } = await redis.startSweep(scratchWith(sweepOf(5, ''))).ended;
    expect(stderr).to.include('refused a command: OOM');
    expect(status).to.equal(2);
  });

  it('says that a password is wrong without showing it', async () => {
    const scratch = scratchWith(sweepOf(1, ''));
    const { status, stderr } = await scratch.wiretrix(
      ...SWEEP,
      '--redis',
      urlOf(redis.port, `${PASSWORD}!`),
    );
    expect(stderr).to.include('Give the right password').and.not.include('sesame');
    expect(status).to.equal(2);
    expect(existsSync(scratch.path('out'))).to.equal(false);
  });
});
