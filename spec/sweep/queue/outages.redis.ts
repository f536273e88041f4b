import { setTimeout } from 'node:timers/promises';
import { expect } from 'chai';
import { Scratch } from '../../support/command';
import {
  countLogged,
  eventually,
  expectEachOnce,
  failuresOf,
  noted,
  says,
  sweepOf,
} from '../support/models';
import { RedisServer } from '../support/redis';

type Story = (
  redis: RedisServer,
  scratchWith: (files: Record<string, string>) => Scratch,
) => Promise<void>;

/** These mostly wait for seconds to pass, so all go at once, each with a Redis of its own. */
describe('a sweep through Redis, in an outage,', function () {
  this.timeout(240_000);
  const stories = new Map<string, Story>();
  const endings = new Map<string, Promise<void>>();

  function story(title: string, tell: Story): void {
    stories.set(title, tell);
    it(title, () => endings.get(title));
  }

  async function play(tell: Story): Promise<void> {
    const [redis, scratches] = [new RedisServer(), [] as Scratch[]];
    try {
      await redis.start();
      await tell(redis, (files) => scratches[scratches.push(new Scratch(files)) - 1]);
    } finally {
      for (const scratch of scratches) scratch.remove();
      await redis.remove();
    }
  }

  before(() => {
    for (const [title, tell] of stories) endings.set(title, play(tell));
    void Promise.allSettled(endings.values());
  });
  after(() => Promise.allSettled(endings.values()));

  for (const outage of ['frozen', 'restarted']) {
    story(
      `keeps a run that is going and one that ends while Redis is ${outage} for longer than a lease`,
      async (redis, scratchWith) => {
        const scratch = scratchWith(sweepOf(2, `note('made', x); await until('go' + x);`));
        const worker = await redis.startWorker(scratch, 2);
        const sweep = redis.startSweep(scratch);
        await eventually(() => noted(scratch, 'made').length === 2);
        await (outage === 'frozen' ? redis.signal('SIGSTOP') : redis.kill());
        scratch.write({ go0: '' });
        await setTimeout(15_000);
        for (const { output } of [sweep, worker])
          expect(output.stderr).to.include('Waiting for it.');
        await setTimeout(1000);
        await (outage === 'frozen' ? redis.signal('SIGCONT') : redis.start());
        await eventually(() => countLogged(scratch) === 1);
        await setTimeout(2000);
        scratch.write({ go1: '' });
        const { status, stderr } = await sweep.ended;
        expect(stderr).to.include('is back');
        expect(status).to.equal(0);
        expect(noted(scratch, 'made')).to.have.length(2);
        await redis.expectNoKeys();
      },
    );
  }

  story('waits for the run of its only worker, which is cut off', async (redis, scratchWith) => {
    const scratch = scratchWith(sweepOf(1, `note('made', x); await until('go');`));
    const worker = await redis.startWorker(scratch, 2);
    const sweep = redis.startSweep(scratch);
    await eventually(() => noted(scratch, 'made').length === 1);
    worker.child.kill('SIGSTOP');
    await says(sweep, 'has gone');
    await setTimeout(9000);
    expect(await redis.client.keys('*:batch-1')).to.be.empty;
    scratch.write({ go: '' });
    worker.child.kill('SIGCONT');
    expect((await sweep.ended).status).to.equal(0);
    expect(noted(scratch, 'made')).to.have.length(1);
  });

  story('takes the result of a worker that it had given up', async (redis, scratchWith) => {
    const files = sweepOf(1, `note('made', x); await until('go'); return { by: __dirname };`);
    const [first, second] = [scratchWith(files), scratchWith(files)];
    const worker = await redis.startWorker(first);
    const sweep = redis.startSweep(first);
    await eventually(() => noted(first, 'made').length === 1);
    worker.child.kill('SIGSTOP');
    await redis.startWorker(second);
    await eventually(() => noted(second, 'made').length === 1);
    first.write({ go: '' });
    worker.child.kill('SIGCONT');
    expect((await sweep.ended).status).to.equal(0);
    expect(expectEachOnce(first, 1)[0].result.by).to.equal(first.folder);
  });

  for (const signal of ['SIGKILL', 'SIGINT'] as const) {
    story(
      `has the rest of a batch made again when its worker gets ${signal}`,
      async (redis, scratchWith) => {
        const files = sweepOf(200, `note('made', x); if (x === 30) await until('go');`);
        const [scratch, other] = [scratchWith(files), scratchWith({ ...files, go: '' })];
        const doomed = await redis.startWorker(scratch);
        const sweep = redis.startSweep(scratch);
        await eventually(() => noted(scratch, 'made').includes('30'));
        await eventually(() => countLogged(scratch) === noted(scratch, 'made').length - 1);
        doomed.child.kill(signal);
        await doomed.ended;
        await redis.startWorker(other);
        expect((await sweep.ended).status).to.equal(0);
        expectEachOnce(scratch, 200);
        expect([...noted(scratch, 'made'), ...noted(other, 'made')]).to.have.length(201);
        await redis.expectNoKeys();
      },
    );
  }

  story('fails only the run that kills every worker that takes it', async (redis, scratchWith) => {
    // Run 0 is there at the first two deaths, whichever of the two starts first.
    const body = `
      const deaths = fs.readFileSync(here('deaths'), 'utf8').length;
      note('going ' + x + process.ppid, '');
      if (deaths < 2) await until(x ? 'going 0' + process.ppid : 'never');
      if (x === 1) note('deaths', ''), process.kill(process.ppid, 'SIGKILL'), await until('never');`;
    const scratch = scratchWith({ ...sweepOf(2, body), deaths: '' });
    const sweep = redis.startSweep(scratch);
    for (let deaths = 0; deaths < 3; deaths++) {
      await scratch.wiretrix('worker', 'model.js', '--redis', redis.url, '--workers', '2');
    }
    await redis.startWorker(scratch);
    await sweep.ended;
    expect(failuresOf(scratch, 2)).to.deep.equal({
      1: '3 worker processes died while they had this run.',
    });
  });
});
