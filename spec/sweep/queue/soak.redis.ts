import { setTimeout } from 'node:timers/promises';
import { expect } from 'chai';
import fc from 'fast-check';
import { useScratch } from '../../support/command';
import { countLogged, eventually, expectEachOnce, noted, sweepOf } from '../support/models';
import { expectEnded } from '../support/processes';
import { useRedis } from '../support/redis';

// For a longer soak: SOAK_SEED=7 SOAK_ROUNDS=20 npm run test:redis -- -g soak
const SEED = Number(process.env.SOAK_SEED ?? 1);
const ROUNDS = Number(process.env.SOAK_ROUNDS ?? 2);
const RUNS_PER_BLOW = 100;

describe('a soak of a sweep through Redis', () => {
  const scratchWith = useScratch();
  const redis = useRedis();

  it(`ends with every run recorded once, whatever is killed when (seed ${SEED})`, async function () {
    this.timeout(ROUNDS * 150_000);
    const blows = {
      'kill a worker': (which: number) => replaceWorker(which, 'SIGKILL'),
      'stop a worker': (which: number) => replaceWorker(which, 'SIGTERM'),
      'kill Redis': async () => {
        await redis.kill();
        await redis.start();
      },
      'save Redis, for its next start to be stale': () => redis.client.save(),
      'kill the sweep': async () => {
        sweep.child.kill('SIGKILL');
        expect((await sweep.ended).signal, sweep.output.stderr).to.equal('SIGKILL');
        sweep = redis.startSweep(scratch);
      },
    };
    const names = Object.keys(blows);
    const round = fc.shuffledSubarray(names, { minLength: names.length });
    const order = fc.sample(round, { seed: SEED, numRuns: ROUNDS }).flat();
    const chance = fc.noBias(fc.record({ which: fc.nat(1), pause: fc.nat(150) }));
    const chances = fc.sample(chance, { seed: SEED, numRuns: order.length });

    // Each blow lets more runs through, so that the sweep cannot end before the last.
    const total = (order.length + 1) * RUNS_PER_BLOW;
    const body = `await until('gate ' + Math.floor(x / ${RUNS_PER_BLOW})); await sleep(3); return { y: x * x };`;
    const scratch = scratchWith(sweepOf(total, body, `note('pids', process.pid);`));
    const workers = await Promise.all([1, 2].map((count) => redis.startWorker(scratch, count)));
    let sweep = redis.startSweep(scratch);

    async function replaceWorker(which: number, signal: NodeJS.Signals): Promise<void> {
      expect(workers[which].child.kill(signal), workers[which].output.stderr).to.equal(true);
      workers[which] = await redis.startWorker(scratch, which + 1);
    }

    for (const [i, name] of order.entries()) {
      const before = countLogged(scratch);
      scratch.write({ [`gate ${i}`]: '' });
      await eventually(() => countLogged(scratch) > before);
      await setTimeout(chances[i].pause);
      await blows[name](chances[i].which);
    }
    scratch.write({ [`gate ${order.length}`]: '' });

    const { status, stderr } = await sweep.ended;
    expect(status, stderr).to.equal(0);
    expectEachOnce(scratch, total).forEach(({ result }, x) => expect(result.y).to.equal(x * x));
    for (const { child } of workers) child.kill('SIGTERM');
    await expectEnded(noted(scratch, 'pids'));
  });
});
