import { expect } from 'chai';
import { useScratch } from '../../support/command';
import { rejection } from '../../support/thrown';
import { sweepIn } from '../support/built';
import { countLogged, expectEachOnce, failuresOf, noted, sweepOf } from '../support/models';

describe('a run that fails', () => {
  const scratchWith = useScratch();

  it('is stored and reported while the next run of its batch still goes', async () => {
    const body = `while (x > 20 && !has('told of ' + (x - 1))); if (x >= 20) throw new Error('No ' + x);`;
    const scratch = scratchWith(sweepOf(23, body));
    const told = [];
    const onProgress = ({ failure, failed }) => {
      if (!failure) return;
      told.push([failure.index, failure.error, failed, countLogged(scratch)]);
      scratch.write({ [`told of ${failure.index}`]: '' });
    };
    await sweepIn(scratch, { onProgress });
    expect(told).to.deep.equal([
      [20, 'No 20', 1, 21],
      [21, 'No 21', 2, 22],
      [22, 'No 22', 3, 23],
    ]);
  });

  for (const first of [0, 20]) {
    it(`is the last that one process makes under failFast, as run ${first}`, async () => {
      const body = `note('made', x); if (x >= ${first}) throw new Error('No.');`;
      const scratch = scratchWith(sweepOf(first + 3, body));
      const summary = await sweepIn(scratch, { failFast: true });
      expect(summary).to.deep.equal({ total: first + 3, done: first, failed: 1, skipped: 0 });
      expect(noted(scratch, 'made')).to.have.length(first + 1);
      expectEachOnce(scratch, first + 1);
    });
  }

  it('ends the runs of other processes under failFast', async () => {
    const scratch = scratchWith(sweepOf(4, `while (x !== 1); throw new Error('No.');`));
    expect(await sweepIn(scratch, { failFast: true, workers: 2 })).to.include({
      done: 0,
      failed: 1,
    });
  });

  it('by exiting, looping or never settling takes no other run of its batch with it', async () => {
    const scratch = scratchWith(
      sweepOf(
        60,
        `note('made', x);
        if (x === 15) process.exit(3);
        while (x === 30);
        if (x === 45) await new Promise(() => {});`,
      ),
    );
    await sweepIn(scratch, { timeout: 1, workers: 2 });
    expect(failuresOf(scratch, 60)).to.deep.equal({
      15: 'The run exited its process with code 3.',
      30: 'The run took longer than the timeout of 1 s.',
      45: 'The run took longer than the timeout of 1 s.',
    });
    expect(noted(scratch, 'made')).to.have.length(60);
  });

  it('is never one that only waited for the model to load', async () => {
    const top = `Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1300);`;
    const scratch = scratchWith(sweepOf(1, '', top));
    expect(await sweepIn(scratch, { timeout: 1 })).to.include({ done: 1 });
  });

  it('says what it threw, or what was wrong with its result', async () => {
    const cases = [
      [`throw 'text'`, 'text'],
      [`throw { code: 7 }`, 'The run threw { code: 7 }.'],
      [`throw new RangeError()`, 'RangeError'],
      [`await sleep(5); throw new Error('Late.')`, 'Late.'],
      [`Promise.reject(new Error('Not awaited.')); return {}`, 'Not awaited.'],
      [`await new Promise(() => setTimeout(() => { throw new Error('Timer.'); }))`, 'Timer.'],
      [`return 5`, 'The method "work" returned 5. Return the measures by name'],
      [`return new Float64Array(2)`, 'returned a list of 2'],
      [`return { a: { b: new Date() } }`, 'result.a.b is an instance of Date'],
      [`scope.resolve(Leak)`, 'Stuck.'],
    ];
    const scratch = scratchWith(
      sweepOf(
        cases.length,
        cases.map(([code], i) => `if (x === ${i}) { ${code}; }`).join('\n'),
        `class Leak { dispose() { throw new Error('Stuck.'); } } require('wiretrix').wired()(Leak);`,
      ),
    );
    await sweepIn(scratch);
    const errors = failuresOf(scratch, cases.length);
    cases.forEach(([, words], i) => expect(errors[i]).to.include(words));
  });

  it('is never one that was hit by what an earlier run left behind', async () => {
    const scratch = scratchWith(
      sweepOf(
        6,
        `if (x === 0) until('1').then(() => { note('0', ''); throw new Error('Stray.'); });
        if (x === 1) { note('1', ''); await until('0'); await sleep(5); }
        if (x === 3) until('4').then(() => { note('3', ''); process.exit(); });
        if (x === 4) { note('4', ''); await until('3'); }`,
      ),
    );
    const notices = [];
    await sweepIn(scratch, { onProgress: ({ notice }) => notice && notices.push(notice) });
    expect(failuresOf(scratch, 6)).to.deep.equal({});
    expect(notices).to.deep.equal([
      'Run 0 left work behind that failed later: Stray.',
      'Run 3 left work behind that exited its process later.',
    ]);
  });

  for (const [top, words] of [
    [`fs.writeFileSync(here('only'), '', { flag: 'wx' })`, 'does what only one process can'],
    [
      `if (process.pid !== ${process.pid}) process.exit(4)`,
      'Before it made any run, the model exited',
    ],
  ]) {
    it(`is not how a sweep tells of a model that loads in no process: ${words}`, async () => {
      const scratch = scratchWith(sweepOf(3, '', `${top};`));
      expect((await rejection(sweepIn(scratch, { workers: 2 }))).message).to.include(words);
      expect(countLogged(scratch)).to.equal(0);
    });
  }
});
