import { expect } from 'chai';
import { Columns } from '../../../src/sweep/results/columns';

function table(results, { labels = {}, values = {}, reversed = false } = {}) {
  const records = results.map((result, index) => {
    return { index, sequence: 's', method: 'm', labels, values, result };
  });
  const columns = new Columns();
  for (const record of reversed ? records.toReversed() : records) columns.learn(record);
  return {
    names: columns
      .settle()
      .map((column) => column.name)
      .slice(3, -2),
    rows: records.map((record) => Array.from(columns.row(record)).slice(3, -2)),
  };
}

describe('the columns of the results', () => {
  it('give each number of a vector or a nested measure its own', () => {
    expect(table([{ x: [1, 2], fit: { slope: 3, points: [[4]] } }])).to.deep.equal({
      names: ['x[0]', 'x[1]', 'fit.slope', 'fit.points[0][0]'],
      rows: [[1, 2, 3, 4]],
    });
  });

  it('cover measures that only some runs have, and keep a vector together', () => {
    expect(table([{ x: [1], y: 2 }, { z: 3, x: [4, 5] }, { y: { low: 6 } }])).to.deep.equal({
      names: ['x[0]', 'x[1]', 'y', 'y.low', 'z'],
      rows: [
        [1, undefined, 2, undefined, undefined],
        [4, 5, undefined, undefined, 3],
        [undefined, undefined, undefined, 6, undefined],
      ],
    });
  });

  it('do not depend on the order in which runs ended', () => {
    const results = [{ b: 1, a: 2 }, { c: 3, a: 4, b: 5 }, { d: 6 }];
    expect(table(results, { reversed: true })).to.deep.equal(table(results));
  });

  it('never share a name', () => {
    const result = { error: 1, 'result.error': 2, mass: 3, A: { m: 4 } };
    expect(table([result], { labels: { index: 0, mass: 0 }, values: { 'A.m': 5 } })).to.deep.equal({
      names: [
        'labels.index',
        'mass',
        'A.m',
        'result.error',
        'result.result.error',
        'result.mass',
        'result.A.m',
      ],
      rows: [[0, 0, 5, 1, 2, 3, 4]],
    });
  });
});
