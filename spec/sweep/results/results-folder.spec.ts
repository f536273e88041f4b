import { appendFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { expect } from 'chai';
import fc from 'fast-check';
import { readResults } from '../../../src/sweep/results/read-results';
import { ResultsFolder } from '../../../src/sweep/results/results-folder';
import { encodeRun, failure, recordLine, success } from '../../../src/sweep/results/run-record';
import { rejection } from '../../support/thrown';
import { collect, logged, snapshot, useFolder } from '../support/folders';

function manifest(steps = 4) {
  const vector = { name: 'v', steps, keys: ['A.x'], style: 'range', fingerprint: 'steps' };
  const loops = [{ sequence: 's', method: 'm', vectors: [vector] }];
  return {
    format: 1,
    wiretrix: '0.1.0',
    model: { file: 'model.ts', fingerprint: 'source' },
    sweep: { file: 'sweep.yml', set: 'set', runs: steps, constants: {}, loops },
    params: { 'A.x': NaN, 'A.y': -0 },
  };
}

function line(index, outcome = success({ y: index })) {
  const run = { index, sequence: 's', method: 'm', labels: { v: index }, values: { 'A.x': index } };
  return recordLine(encodeRun(run), outcome);
}

const claimOf = (manifest) => ({ manifest, model: 'model.ts', makesRuns: true });

describe('a results folder', () => {
  const path = useFolder();
  let notices;
  beforeEach(() => (notices = []));

  async function record(lines, wanted = manifest(), out = path('out')) {
    using folder = await ResultsFolder.open(out, claimOf(wanted));
    notices.push(...folder.notices);
    folder.append(lines.join(''));
    await folder.summarise();
    return [0, 1, 2, 3].filter((index) => folder.earlier.has(index));
  }

  async function expectRefusal(wanted, code, words) {
    const before = snapshot(path('out'));
    const error = await rejection(ResultsFolder.open(path('out'), claimOf(wanted)));
    expect(error.code).to.equal(code);
    expect(error.message).to.include(words);
    expect(snapshot(path('out'))).to.deep.equal(before);
  }

  it('gives a table in sweep order, whatever the order of the log', async () => {
    await record([line(2), line(3, failure('No, "sir"')), line(0), line(1, success({ y: NaN }))]);
    expect(readdirSync(path('out'))).to.have.members([
      'manifest.json',
      'runs.jsonl',
      'results.csv',
      'report.html',
    ]);
    expect(readFileSync(path('out', 'results.csv'), 'utf8').split('\n')).to.deep.equal([
      'index,sequence,method,v,A.x,y,status,error',
      '0,s,m,0,0,0,done,',
      '1,s,m,1,1,NaN,done,',
      '2,s,m,2,2,2,done,',
      '3,s,m,3,3,,failed,"No, ""sir"""',
      '',
    ]);
  });

  it('reads back runs of any length from any order', async () => {
    const all = Array.from({ length: 12 }, (_, index) => index);
    const lengths = fc.array(fc.constantFrom(0, 9, 30_000, 100_000), { minLength: 1 });
    let count = 0;
    const property = fc.asyncProperty(fc.shuffledSubarray(all), lengths, async (order, sizes) => {
      const out = path(String(count++));
      const result = (index) => ({ text: 'é'.repeat(sizes[index % sizes.length]) });
      const lines = order.map((index) => line(index, success(result(index))));
      await record(lines, manifest(12), out);
      const read = await collect(readResults(out));
      expect(read.map((run) => [run.index, run.result])).to.deep.equal(
        order.toSorted((a, b) => a - b).map((index) => [index, result(index)]),
      );
    });
    await fc.assert(property, { seed: 1, numRuns: 15 });
  });

  it('has one line for a run that failed and then succeeded', async () => {
    await record([line(0), line(1, failure('Not yet.')), line(2)]);
    expect(await record([line(1), line(3)])).to.deep.equal([0, 2]);
    expect(logged(path('out')).map((run) => run.result.y)).to.deep.equal([0, 2, 1, 3]);
  });

  it('passes over a last line that was cut short at any byte, and never adds to it', async () => {
    await record([line(0)]);
    for (const length of [1, 30, line(1).length - 1]) {
      writeFileSync(path('out', 'runs.jsonl'), line(0) + line(1).slice(0, length));
      expect(await collect(readResults(path('out')))).to.have.length(1);
      expect(await record([line(1)])).to.deep.equal([0]);
      expect(snapshot(path('out'))['runs.jsonl']).to.equal(line(0) + line(1));
    }
    expect(notices).to.deep.equal([]);
  });

  for (const damage of ['\0\0\0\n', '{"index":1}\n', 'null\n', line(0), line(4)]) {
    it(`refuses to be read with the line ${JSON.stringify(damage.slice(0, 11))}, until resumed`, async () => {
      await record([line(0)]);
      appendFileSync(path('out', 'runs.jsonl'), damage + line(2));
      const error = await rejection(collect(readResults(path('out'))));
      expect(error.code).to.equal('RESULTS_INVALID');
      expect(error.message).to.include('runs.jsonl:2');
      expect(await record([])).to.deep.equal([0, 2]);
      expect(notices.join()).to.include('runs.jsonl:2 is damaged');
      expect(await collect(readResults(path('out')))).to.have.length(2);
    });
  }

  for (const [change, words] of [
    [(m) => (m.model.fingerprint = 'other'), 'a different model'],
    [(m) => (m.params['A.x'] = 2), 'and is now 2'],
    [(m) => (m.params['A.z'] = 'a'), 'A.z was not set and is now "a"'],
    [(m) => (m.sweep.constants['A.x'] = 1), 'a different sweep'],
    [(m) => (m.sweep.loops[0].method = 'other'), 'its sequences are not the same'],
    [(m) => (m.sweep.loops[0].vectors[0].fingerprint = 'other'), 'the vector "v" has other steps'],
  ]) {
    it(`is left as it is where the refusal says: ${words}`, async () => {
      await record([line(0), line(1, failure('No.'))]);
      const other = manifest();
      change(other);
      await expectRefusal(other, 'RESULTS_MISMATCH', words);
    });
  }

  it('is resumed after files are renamed, parameters reordered and wiretrix updated', async () => {
    await record([line(0)]);
    const later = { ...manifest(), wiretrix: '0.2.0', params: { 'A.y': -0, 'A.x': NaN } };
    later.sweep.file = 'renamed.yml';
    expect(await record([], later)).to.deep.equal([0]);
    expect(notices).to.deep.equal(['Resuming with wiretrix 0.2.0 what 0.1.0 began.']);
  });

  it("is never made among someone else's files", async () => {
    mkdirSync(path('out'));
    writeFileSync(path('out', 'results.csv'), 'a life of work');
    await expectRefusal(manifest(), 'RESULTS_MISMATCH', 'holds other files, such as "results.csv"');
    writeFileSync(path('out', 'manifest.json'), '{ "name": "a web app" }');
    await expectRefusal(manifest(), 'RESULTS_INVALID', 'is not the manifest of a wiretrix sweep');
  });

  it('is made among hidden files, and clears away its own drafts', async () => {
    mkdirSync(path('out'));
    writeFileSync(path('out', '.gitkeep'), '');
    writeFileSync(path('out', '.wiretrix-abc.tmp'), '{ "form');
    await record([]);
    expect(readdirSync(path('out')).filter((name) => name[0] === '.')).to.deep.equal(['.gitkeep']);
  });

  it('asks for an update where its format is a later one', async () => {
    await record([], { ...manifest(), format: 2, wiretrix: '9.0.0' });
    await expectRefusal(manifest(), 'RESULTS_INVALID', 'format 2, from wiretrix 9.0.0');
  });

  it('is not mistaken for an empty sweep where there is none', async () => {
    const error = await rejection(collect(readResults(path('nowhere'))));
    expect(error.message).to.include('nowhere is not the folder of a sweep');
  });
});
