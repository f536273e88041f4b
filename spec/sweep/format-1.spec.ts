// fixtures/format-1/results is a folder of wiretrix 0.1.0, with its lines out of order, one run failed
// and the last line torn. Every later version must pass these specs on it as it is.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { readResults } from '../../src/sweep';
import { useScratch } from '../support/command';
import { collect } from './support/folders';

const STORED = join(__dirname, 'fixtures', 'format-1');

describe('a results folder of format 1', () => {
  const scratchWith = useScratch();

  it('is read', async () => {
    const run = (index, label, x) => {
      const values = { 'A.name': 'fixed', 'A.x': x };
      return { index, sequence: 'first', method: 'ratio', labels: { x: label }, values };
    };
    const rest = { odd: [NaN, -0], error: 0.5, nested: { $number: 'NaN', ok: true } };
    const runs = await collect(readResults(join(STORED, 'results')));
    expect(runs.slice(0, 4)).to.deep.equal([
      { ...run(0, '=1+1', 0), result: { inverse: Infinity, ...rest } },
      { ...run(1, '<script>', 1), result: { inverse: 1, ...rest } },
      { ...run(2, 'two', 2), error: 'Two is "wrong",\nhere.' },
      { ...run(3, 10, 4), result: { inverse: 0.25, ...rest } },
    ]);
    expect(runs.slice(4).map(({ index, result }) => [index, result])).to.deep.equal([[4, {}]]);
  });

  it('is resumed, to the same table', async () => {
    const scratch = scratchWith();
    cpSync(STORED, scratch.folder, { recursive: true });
    const table = scratch.read('results/results.csv');
    const { stdout } = await scratch.wiretrix('sweep', 'model.js', 'sweep.yml', '--out', 'results');
    expect(stdout).to.include('6 runs: 1 done, 4 done before, 1 failed.');
    expect(scratch.read('results/results.csv')).to.equal(table);
  });
});
