import { expect } from 'chai';
import { COMMAND, useScratch } from '../../support/command';
import { sweepIn } from '../support/built';
import { eventually, failuresOf, noted, SWEEP, sweepOf } from '../support/models';
import { BLOCK, blockedPids, expectEnded } from '../support/processes';

describe("a sweep's processes", () => {
  const scratchWith = useScratch();
  const withSmallHeap = (scratch) =>
    scratch.node('--max-old-space-size=64', COMMAND, ...SWEEP, '--workers', '1').ended;

  it('fail only the runs that fill the heap or crash, with the cause', async () => {
    const body = `
      if (x === 3) for (const a = []; ; ) a.push(Math.random());
      if (x === 4) for (const m = new Map(); ; ) m.set(m.size, {});
      if (x === 6) process.kill(process.pid, 'SIGSEGV');`;
    const scratch = scratchWith(sweepOf(8, body));
    const { status, stdout } = await withSmallHeap(scratch);
    expect(stdout).to.include('5 done, 3 failed');
    expect(status).to.equal(1);
    const failures = failuresOf(scratch, 8);
    for (const x of [3, 4]) expect(failures[x]).to.include('The run ran out of memory');
    expect(failures[6]).to.equal('The run was ended by SIGSEGV.');
  });

  it('try a run only once that has filled the heap of a new process', async () => {
    const scratch = scratchWith(sweepOf(1, `note('made', x); for (const a = []; ; ) a.push(x);`));
    await withSmallHeap(scratch);
    expect(failuresOf(scratch, 1)[0]).to.include('The run ran out of memory');
    expect(noted(scratch, 'made')).to.have.length(1);
  });

  it('do not blame a run for the memory that earlier ones have kept', async () => {
    const body = `note('pids', process.pid); for (let i = 0; i < 25; i++) kept.push(new Array(100_000).fill(x));`;
    const scratch = scratchWith(sweepOf(6, body, 'const kept = [];'));
    expect((await withSmallHeap(scratch)).stdout).to.include('6 done.');
    expect(new Set(noted(scratch, 'pids')).size).to.be.above(1);
  });

  it('end with all that a run has started, at its timeout', async () => {
    const scratch = scratchWith(sweepOf(2, `if (x === 0) { ${BLOCK} }`));
    await scratch.wiretrix(...SWEEP, '--timeout', '2');
    expect(failuresOf(scratch, 2)).to.deep.equal({
      0: 'The run took longer than the timeout of 2 s.',
    });
    await expectEnded(await blockedPids(scratch));
  });

  for (const signal of ['SIGTERM', 'SIGKILL']) {
    it(`end with all that they have started when the command gets ${signal}, though runs spin and block`, async () => {
      const scratch = scratchWith(
        sweepOf(2, `if (x === 0) { ${BLOCK} } note('spinning', process.pid); for (;;);`),
      );
      const { child, ended } = scratch.start(...SWEEP, '--workers', '2');
      const pids = await blockedPids(scratch);
      await eventually(() => noted(scratch, 'spinning').length > 0);
      child.kill(signal);
      await ended;
      await expectEnded([...pids, ...noted(scratch, 'spinning')]);
    });
  }

  it('leave nothing running after a sweep that succeeds', async () => {
    const body = `note('pids', process.pid); note('pids', require('node:child_process').spawn('sleep', ['600']).pid);`;
    const scratch = scratchWith(sweepOf(1, body));
    expect(await sweepIn(scratch)).to.include({ done: 1 });
    await expectEnded(noted(scratch, 'pids'));
  });

  it('pass on all that runs print, also under node --eval', async () => {
    const scratch = scratchWith(
      sweepOf(2, `console.log('o'.repeat(500_000)); console.error('e'.repeat(500_000));`),
    );
    const program = `require('wiretrix/sweep').sweep({ model: 'model.js', file: 'sweep.yml', out: 'out', workers: 1 })`;
    const { stdout, stderr } = await scratch.node('--eval', program).ended;
    expect([stdout.length, stderr.length]).to.deep.equal([1_000_002, 1_000_002]);
  });
});
