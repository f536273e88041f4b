import { expect } from 'chai';
import { createScope, fit, readTable } from 'wiretrix';
import pelts from '../../samples/lynx-hare/model';
import { data, expectValues, model, quiet } from './models';

describe('a fit from several starts', () => {
  it('finds the best minimum of the lynx and hare from a start that alone does not', () => {
    const { year, hare, lynx } = readTable(require.resolve('../../samples/lynx-hare/pelts.csv'));
    const params = {
      Hare: { birth: 1.5, predation: 0.06, start: 15 },
      Lynx: { death: 2, feeding: 0.05, start: 10 },
    };
    const scope = createScope({ params, partials: pelts.partials, ...quiet });
    const vary = Object.fromEntries(scope.params.keys().map((key) => [key, { min: 0 }]));
    const options = { vary, data: { t: year, hare, lynx }, solve: { from: 1900, rtol: 1e-7 } };
    expect(fit(scope, options).sumOfSquares).to.be.above(5000);
    expect(fit(scope, { ...options, starts: 4 }).sumOfSquares).to.be.closeTo(594.7446, 0.01);
  });

  it('keeps inside the bounds, and tries the same points for the same seed', () => {
    const tried = (seed) => {
      const seen = new Set();
      const scope = model({ k: 1, start: 2 }, (p, y) => (seen.add(p.k), -p.k * y));
      expectValues(
        fit(scope, { vary: { 'M.k': { min: 0.1, max: 3 } }, data, starts: 3, seed }),
        [0.3],
      );
      return [...seen];
    };
    expect(tried(1).every((k) => k >= 0.1 && k <= 3)).to.equal(true);
    expect(tried(1)).to.deep.equal(tried(1)).and.not.deep.equal(tried(2));
  });

  it('passes over starts at which the model fails, the present values among them', () => {
    const scope = model({ k: 9, start: 2 }, (p, y) => (p.k > 4 ? NaN : -p.k * y));
    expectValues(fit(scope, { vary: { 'M.k': { min: 0, max: 10 } }, data, starts: 5 }), [0.3]);
  });
});
