import { existsSync } from 'node:fs';
import { expect } from 'chai';
import { useScratch } from '../support/command';
import { rejection } from '../support/thrown';
import { readResults, sweepIn } from './support/built';
import { collect, snapshot } from './support/folders';
import { DECAY, expectEachOnce, noted, sweepOf } from './support/models';

describe('sweep', () => {
  const scratchWith = useScratch();

  it('solves a model for each step, to the same table on one process and on two', async () => {
    const scratch = scratchWith(DECAY);
    const model = scratch.path('model.ts');
    const summary = await sweepIn(scratch, { model });
    expect(summary).to.deep.equal({ total: 200, done: 180, failed: 20, skipped: 0 });
    await sweepIn(scratch, { model, workers: 2, out: scratch.path('two') });
    expect(scratch.read('two/results.csv')).to.equal(scratch.read('out/results.csv'));
    expect(scratch.read('two/report.html')).to.equal(scratch.read('out/report.html'));

    for (const { values, result, error } of await collect(readResults(scratch.path('two')))) {
      const { 'Decay.rate': rate, 'Decay.feed': feed } = values;
      if (rate > 1.9) expect(error).to.equal('Too fast, "sir".');
      else {
        const exact = feed / rate + (1 - feed / rate) * Math.exp(-rate);
        expect(result.mass[1]).to.be.closeTo(exact, 1e-7);
        expect(result.odd).to.deep.equal({ nan: NaN, zero: -0 });
      }
    }
  });

  it('records the final values of a model that has no measure', async () => {
    const scratch = scratchWith({
      'model.ts': DECAY['model.ts'].replace(/measure:.*/, ''),
      'sweep.yml': 'main: { constants: { Decay.rate: 0 }, sequences: { s: { solve: [] } } }',
    });
    await sweepIn(scratch, { model: scratch.path('model.ts') });
    expect(scratch.read('out/results.csv')).to.equal(
      'index,sequence,method,Decay.rate,mass,status,error\n0,s,solve,0,1,done,\n',
    );
  });

  function sweepUnread(name, options) {
    const scratch = scratchWith({
      'model.ts': DECAY['model.ts'].replace('{ rate: 1 }', `{ rate: 1, ${name}: 0 }`),
      'sweep.yml': DECAY['sweep.yml'].replace('Decay.feed', `Decay.${name}`),
    });
    return sweepIn(scratch, { model: scratch.path('model.ts'), ...options });
  }

  it('says so where it sets a parameter that no solve reads', async () => {
    const notices = [];
    await sweepUnread('colour', { onProgress: ({ notice }) => notice && notices.push(notice) });
    expect(notices).to.deep.equal(['The sweep sets "Decay.colour", but no solve has read it.']);
  });

  for (const name of ['colour', 'fead']) {
    it(`gives onWarning one warning for the unread parameter ${name}`, async () => {
      const warnings = [];
      await sweepUnread(name, { onWarning: (warning) => warnings.push(warning) });
      expect(warnings.map(({ code }) => code)).to.deep.equal(['UNREAD_PARAMETER']);
      expect(warnings[0].message).to.include(`"Decay.${name}"`);
    });
  }

  it('tells a method its run, and lays overrides and steps over the parameters', async () => {
    const body = `return { run, trace: scope.params.trace().map((p) => [p.value, p.source]) };`;
    const scratch = scratchWith(sweepOf(2, body));
    await sweepIn(scratch, { params: { A: { gain: 5 } } });
    const { run, trace } = expectEachOnce(scratch, 2)[1].result;
    const step = { labels: { v: 1 }, values: { 'A.x': 1 } };
    expect(run).to.deep.equal({ index: 1, sequence: 's', method: 'work', ...step });
    expect(trace).to.deep.equal([
      [1, 'sweep step 1'],
      [5, 'override'],
      [[1], `${scratch.path('params.yml')}:1`],
    ]);
  });

  it('gives a process the base parameters exactly, typed arrays too', async () => {
    const body = `const list = scope.params.get('A.list'); return { list, type: list.constructor.name };`;
    const scratch = scratchWith(sweepOf(1, body));
    await sweepIn(scratch, { params: { 'A.list': Float64Array.of(-0, Infinity) } });
    const [{ result }] = await collect(readResults(scratch.path('out')));
    expect(result).to.deep.equal({ list: [-0, Infinity], type: 'Float64Array' });
  });

  it('gives each run its own parameters, and disposes of its scope before the next', async () => {
    const scratch = scratchWith(
      sweepOf(
        3,
        `note('events', 'run ' + x);
        scope.resolve(Resource);
        scope.params.get('A.list').push(x);
        if (x === 1) throw new Error('No.');
        return { list: scope.params.get('A.list') };`,
        `class Resource { async dispose() { await sleep(5); note('events', 'end'); } }
        require('wiretrix').wired()(Resource);`,
      ),
    );
    await sweepIn(scratch);
    expect(noted(scratch, 'events').join()).to.equal('run 0,end,run 1,end,run 2,end');
    expect(expectEachOnce(scratch, 3)[2].result).to.deep.equal({ list: [1, 2] });
  });

  it('keeps to the files as they were at the start, in a new process too', async () => {
    const scratch = scratchWith(
      sweepOf(
        3,
        `fs.writeFileSync(here('params.yml'), 'A: { x: 0, gain: 99 }');
        fs.writeFileSync(here('sweep.yml'), '');
        if (x === 1) process.exit();
        return { gain: scope.params.get('A.gain') };`,
      ),
    );
    await sweepIn(scratch);
    expect(expectEachOnce(scratch, 3)[2].result).to.deep.equal({ gain: 2 });
  });

  it('stops where a new process would load an edited model, and resumes once it is restored', async () => {
    const body = `if (x === 1 && !has('edited')) { note('edited', ''); note('model.js', '//'); process.exit(); }`;
    const files = sweepOf(3, body);
    const scratch = scratchWith(files);
    expect((await rejection(sweepIn(scratch))).message).to.include('has changed since the start');
    scratch.write(files);
    expect(await sweepIn(scratch)).to.deep.equal({ total: 3, done: 2, failed: 0, skipped: 1 });
    expectEachOnce(scratch, 3);
  });

  it('makes only the runs that failed when it is called again, and then none', async () => {
    const body = `note('made', x); if (x % 2 && !has('mended')) throw new Error('No.'); return { x };`;
    const scratch = scratchWith(sweepOf(4, body));
    expect(await sweepIn(scratch)).to.deep.equal({ total: 4, done: 2, failed: 2, skipped: 0 });
    scratch.write({ mended: '' });
    expect(await sweepIn(scratch)).to.deep.equal({ total: 4, done: 2, failed: 0, skipped: 2 });
    expect(await sweepIn(scratch)).to.deep.equal({ total: 4, done: 0, failed: 0, skipped: 4 });
    expect(noted(scratch, 'made').join()).to.equal('0,1,2,3,1,3');
    expect(expectEachOnce(scratch, 4).map((run) => run.result.x)).to.deep.equal([0, 1, 2, 3]);
  });

  it('refuses a folder of another model, other parameters or other steps, and leaves it', async () => {
    const files = sweepOf(2, '');
    const scratch = scratchWith(files);
    await sweepIn(scratch);
    const before = snapshot(scratch.path('out'));
    for (const [name, from, to, words] of [
      ['model.js', 'sleep(10)', 'sleep(11)', 'a different model'],
      ['params.yml', 'gain: 2', 'gain: 3', 'A.gain was 2 and is now 3'],
      ['sweep.yml', '[0,1]', '[0,2]', 'the vector "v" has other steps'],
    ]) {
      scratch.write({ ...files, [name]: files[name].replace(from, to) });
      expect((await rejection(sweepIn(scratch))).message).to.include(words);
      expect(snapshot(scratch.path('out'))).to.deep.equal(before);
    }
  });

  it('stops at a signal, keeps what has ended, and rejects with its reason', async () => {
    const scratch = scratchWith(sweepOf(9, `while (x === 5);`));
    const stop = new AbortController();
    const onProgress = ({ done }) => done === 5 && stop.abort('enough');
    expect(await rejection(sweepIn(scratch, { signal: stop.signal, onProgress }))).to.equal(
      'enough',
    );
    expectEachOnce(scratch, 5);
  });

  it('passes on what onProgress throws, and frees the folder', async () => {
    const scratch = scratchWith(sweepOf(3, ''));
    const mine = new Error('Mine.');
    const onProgress = ({ done }) => {
      if (done > 0) throw mine;
    };
    expect(await rejection(sweepIn(scratch, { onProgress }))).to.equal(mine);
    await sweepIn(scratch);
    expectEachOnce(scratch, 3);
  });

  it('stores a result that is larger than what a process can pass at once', async () => {
    const scratch = scratchWith(sweepOf(12, `return { text: 'é'.repeat(x * 60_000) };`));
    await sweepIn(scratch);
    expectEachOnce(scratch, 12).forEach(({ result }, x) => {
      expect(result.text === 'é'.repeat(x * 60_000)).to.equal(true);
    });
  });

  describe('refuses, before it makes the folder,', () => {
    const edited = (from, to) => ({ 'sweep.yml': sweepOf(1, '')['sweep.yml'].replace(from, to) });
    for (const [what, options, files, words] of [
      ['a misspelt key', {}, edited('A.x', 'A.gian'), 'Did you mean "A.gain"?'],
      ['a misspelt method', {}, edited('work', 'wrok'), 'Did you mean "work"?'],
      ['solving a model that has no end', {}, edited('work', 'solve'), 'solve: { to: … }'],
      ['a misspelt override', { params: { 'A.gian': 1 } }, {}, 'Did you mean "A.gain"?'],
      ['a parameter that is not data', { params: { 'A.list': [1, () => 1] } }, {}, 'a function'],
      ['a misspelt option', { failfast: true }, {}, 'Did you mean "failFast"?'],
      ['a missing folder name', { out: undefined }, {}, 'The option "out"'],
      ['no processes', { workers: 0 }, {}, 'a whole number from 1'],
      ['a timeout of NaN', { timeout: NaN }, {}, 'a number of seconds'],
    ]) {
      it(what, async () => {
        const scratch = scratchWith({ ...sweepOf(1, ''), ...files });
        const error = await rejection(sweepIn(scratch, options));
        expect(error.name).to.equal('WiretrixError');
        expect(error.message).to.include(words);
        expect(existsSync(scratch.path('out'))).to.equal(false);
      });
    }
  });
});
