import { expect } from 'chai';
import fc from 'fast-check';
import { Batcher } from '../../src/sweep/batcher';
import { RunSet } from '../../src/sweep/results/run-set';

function sizes(total, millisecondsPerRun, shares = 1) {
  const batcher = new Batcher(new RunSet(total), String);
  const seen = [];
  while (batcher.remaining > 0) {
    const runs = batcher.take(shares);
    seen.push(runs.length);
    batcher.finish(runs, runs.length, runs.length * millisecondsPerRun);
  }
  return seen;
}

describe('the batcher', () => {
  it('sends long runs one by one', () => {
    expect(sizes(4, 1000)).to.deep.equal([1, 1, 1, 1]);
  });

  it('starts with one run, and grows batches of short runs up to a bound', () => {
    expect(sizes(10_000, 0).slice(0, 6)).to.deep.equal([1, 8, 64, 512, 2000, 2000]);
    expect(Math.max(...sizes(100, 5))).to.equal(10);
  });

  it('shares the last runs among the workers', () => {
    expect(sizes(25, 0, 2)).to.deep.equal([1, 8, 8, 4, 2, 1, 1]);
  });

  it('gets each run that is not skipped made once, wherever batches stop', () => {
    const stops = fc.array(fc.nat(20), { minLength: 1 });
    const property = fc.property(fc.array(fc.boolean(), { size: 'large' }), stops, (skip, cuts) => {
      const skipped = new RunSet(skip.length);
      skip.forEach((yes, index) => yes && skipped.add(index));
      const batcher = new Batcher(skipped, String);
      const made = [];
      while (batcher.remaining > 0) {
        const runs = batcher.take(2);
        const done = runs.slice(0, cuts.pop());
        made.push(...done.map(Number));
        batcher.finish(runs, done.length, 0);
      }
      expect(made).to.deep.equal(skip.flatMap((yes, index) => (yes ? [] : index)));
    });
    fc.assert(property, { seed: 1, numRuns: 50 });
  });
});
