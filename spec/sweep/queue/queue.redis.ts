import { existsSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { expect } from 'chai';
import { useScratch } from '../../support/command';
import { snapshot, useFolder } from '../support/folders';
import {
  countLogged,
  DECAY,
  eventually,
  expectEachOnce,
  noted,
  SWEEP,
  sweepOf,
} from '../support/models';
import { PASSWORD, urlOf, useRedis } from '../support/redis';

describe('a sweep through Redis', () => {
  const scratchWith = useScratch();
  const redis = useRedis();
  const path = useFolder();

  const says = (started, words) => eventually(() => started.output.stderr.includes(words));
  const startSweep = (scratch, ...args) => scratch.start(...SWEEP, '--redis', redis.url, ...args);

  async function startWorker(scratch, model = 'model.js') {
    const worker = scratch.start('worker', model, '--redis', redis.url, '--workers', '1');
    await says(worker, 'Ready');
    return worker;
  }

  async function expectNoKeys() {
    expect(await redis.client.keys('*')).to.deep.equal([]);
  }

  /** Spares the wait for the lock of a dead worker's job to run out. */
  async function expireLocks() {
    for (const key of await redis.client.keys('*:lock')) await redis.client.pexpire(key, 1);
  }

  it('gives the table of one thread on two workers, and leaves no key and no password', async () => {
    // No run ends until two processes have one, so both workers take part.
    const pids = JSON.stringify(path());
    const meeting = `setup() {
      if (require('node:worker_threads').isMainThread) return;
      require('node:fs').writeFileSync(${pids} + '/pid-' + process.pid, '');
      while (require('node:fs').readdirSync(${pids}).length < 2);
    },`;
    const files = {
      ...DECAY,
      'model.ts': DECAY['model.ts'].replace('solve:', `${meeting} solve:`),
    };
    const scratch = scratchWith(files);
    const workers = await Promise.all(
      [1, 2].map(() => startWorker(scratchWith(files), 'model.ts')),
    );
    const args = ['sweep', 'model.ts', 'sweep.yml', '--out'];
    const outcome = await scratch.wiretrix(...args, 'out', '--redis', redis.url);
    expect(outcome.stdout).to.include('180 done, 20 failed');
    await scratch.wiretrix(...args, 'one', '--workers', '1');
    expect(scratch.read('out/results.csv')).to.equal(scratch.read('one/results.csv'));
    await expectNoKeys();

    for (const { child } of workers) child.kill('SIGTERM');
    const ended = await Promise.all(workers.map((worker) => worker.ended));
    expect(ended.map(({ status }) => status)).to.deep.equal([0, 0]);
    await expectNoKeys();
    expect(JSON.stringify([outcome, ended, snapshot(scratch.path('out'))])).not.to.include(
      'sesame',
    );
  });

  it('says that it waits, queues little, and gets no work taken by other source', async () => {
    const scratch = scratchWith(sweepOf(5000, `return { by: 'right' };`));
    const wrong = await startWorker(scratchWith(sweepOf(5000, `return { by: 'wrong' };`)));
    const sweep = startSweep(scratch);
    await says(wrong, 'Refusing sweep');
    await says(sweep, 'refuses this sweep: the sweep was made for different model source');
    await says(
      sweep,
      `Waiting for a worker. Start one with: wiretrix worker model.js --redis redis://127.0.0.1:${redis.port}\n`,
    );
    expect(await redis.client.keys('*:batch-*')).to.have.length(2);

    await startWorker(scratch);
    expect((await sweep.ended).status).to.equal(0);
    expect(expectEachOnce(scratch, 5000).filter((run) => run.result.by !== 'right')).to.be.empty;
    await expectNoKeys();
  });

  it('shares the Redis and a worker with another sweep of the same model', async () => {
    const body = `await sleep(1); return { y: x * scope.params.get('A.gain') };`;
    const scratch = scratchWith(sweepOf(300, body));
    const sweeps = [startSweep(scratch), startSweep(scratch, 'A.gain=3', '--out', 'other')];
    await Promise.all(sweeps.map((sweep) => says(sweep, 'Waiting for a worker')));
    await startWorker(scratch);
    await Promise.all(sweeps.map((sweep) => sweep.ended));
    expectEachOnce(scratch, 300).forEach((run, x) => expect(run.result.y).to.equal(2 * x));
    expectEachOnce(scratch, 300, 'other').forEach((run, x) => expect(run.result.y).to.equal(3 * x));
    await expectNoKeys();
  });

  it('records a run that exits or loops, and the worker goes on', async () => {
    const scratch = scratchWith(sweepOf(40, `if (x === 10) process.exit(3); while (x === 20);`));
    await startWorker(scratch);
    await startSweep(scratch, '--timeout', '0.5').ended;
    const failed = expectEachOnce(scratch, 40).filter((run) => run.error);
    expect(failed.map((run) => [run.index, run.error])).to.deep.equal([
      [10, 'The run exited its thread with code 3.'],
      [20, 'The run took longer than the timeout of 0.5 s.'],
    ]);
  });

  for (const signal of ['SIGKILL', 'SIGINT']) {
    it(`has the rest of a batch made again when its worker gets ${signal}`, async () => {
      const files = sweepOf(200, `note('made', x); if (x === 30) await until('go');`);
      const [scratch, other] = [scratchWith(files), scratchWith({ ...files, go: '' })];
      const doomed = await startWorker(scratch);
      const sweep = startSweep(scratch);
      await eventually(() => noted(scratch, 'made').includes('30'));
      await eventually(() => countLogged(scratch) === noted(scratch, 'made').length - 1);
      doomed.child.kill(signal);
      await doomed.ended;
      await startWorker(other);
      expect((await sweep.ended).status).to.equal(0);
      expectEachOnce(scratch, 200);
      expect([...noted(scratch, 'made'), ...noted(other, 'made')]).to.have.length(201);
      await expectNoKeys();
    });
  }

  it('fails the one run that kills every worker process that takes it', async () => {
    const scratch = scratchWith(sweepOf(40, `if (x === 15) process.kill(process.pid, 'SIGKILL');`));
    const sweep = startSweep(scratch);
    for (let deaths = 0; deaths < 3; deaths++) {
      await scratch.wiretrix('worker', 'model.js', '--redis', redis.url, '--workers', '1');
      await expireLocks();
    }
    await startWorker(scratch);
    await sweep.ended;
    const failed = expectEachOnce(scratch, 40).filter((run) => run.error);
    expect(failed.map((run) => [run.index, run.error])).to.deep.equal([
      [15, '3 worker processes died while they had this run.'],
    ]);
  });

  for (const saved of [false, true]) {
    it(`outlives a restart of Redis with ${saved ? 'stale' : 'no'} data`, async () => {
      const scratch = scratchWith(sweepOf(600, `await (x < 500 ? sleep(2) : until('go'));`));
      await startWorker(scratch);
      const sweep = startSweep(scratch);
      await eventually(() => countLogged(scratch) > 20);
      if (saved) await redis.client.save();
      await eventually(() => countLogged(scratch) > 150);
      await redis.kill();
      await says(sweep, 'Lost Redis');
      await redis.start();
      await expireLocks();
      scratch.write({ go: '' });
      const { status, stderr } = await sweep.ended;
      expect(stderr).to.include('is back');
      expect(status).to.equal(0);
      expectEachOnce(scratch, 600);
      await expectNoKeys();
    });
  }

  it('clears away the keys of its killed self when it resumes', async () => {
    const scratch = scratchWith(sweepOf(50, `if (x >= 20) await until('go');`));
    await startWorker(scratch);
    const killed = startSweep(scratch);
    await eventually(() => countLogged(scratch) > 0);
    killed.child.kill('SIGKILL');
    await killed.ended;
    expect(await redis.client.keys('*')).not.to.be.empty;
    scratch.write({ go: '' });
    await startSweep(scratch).ended;
    expectEachOnce(scratch, 50);
    await expectNoKeys();
  });

  it('has its keys cleared by a worker when it was killed and its lease ran out', async () => {
    const scratch = scratchWith(sweepOf(5, `note('made', x); for (;;);`));
    const worker = await startWorker(scratch);
    const killed = startSweep(scratch);
    await eventually(() => noted(scratch, 'made').length > 0);
    killed.child.kill('SIGKILL');
    await killed.ended;
    const [lease] = await redis.client.keys('*:lease');
    expect(await redis.client.ttl(lease)).to.be.within(1, 15);
    await redis.client.pexpire(lease, 1);
    await says(worker, 'Left sweep');
    await setTimeout(300);
    await expectNoKeys();
  });

  it('frees its workers and leaves no key when it fails fast', async () => {
    const body = `if (!has('go')) { while (x > 0); throw new Error('No.'); }`;
    const scratch = scratchWith(sweepOf(5, body));
    const worker = await startWorker(scratch);
    expect((await startSweep(scratch, '--fail-fast').ended).stdout).to.include(
      '1 failed, 4 not run',
    );
    await says(worker, 'Left sweep');
    await expectNoKeys();
    scratch.write({ go: '' });
    await startSweep(scratch).ended;
    expectEachOnce(scratch, 5);
  });

  it('stops at Ctrl-C while Redis is away, and so does its worker', async () => {
    const scratch = scratchWith(sweepOf(5, `note('made', x); await until('go');`));
    const both = [await startWorker(scratch), startSweep(scratch)];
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
    const { status, stderr } = await startSweep(scratchWith(sweepOf(5, ''))).ended;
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
