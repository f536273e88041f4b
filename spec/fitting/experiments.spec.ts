import { expect } from 'chai';
import { fit } from 'wiretrix';
import { fitSubjects } from '../../samples/theophylline/fit';
import { expectError } from '../support/thrown';
import { BOTH, data, decay, decayed, expectValues, t } from './models';

describe('a fit to several experiments', () => {
  it("reaches SciPy's values, errors, correlation and band on theophylline", () => {
    const result = fitSubjects();
    const { standardErrors: errors, covariance } = result;
    expectValues(result, [1.490671, 0.0801193, 0.484798], 2e-6);
    [0.17521, 0.0088409, 0.023551].forEach((error, j) =>
      expect(Object.values(errors)[j] / error).to.be.closeTo(1, 5e-5),
    );
    expect(result.sumOfSquares).to.be.closeTo(274.4491, 1e-4);
    const correlation = covariance['Body.ke']['Body.V'] / errors['Body.ke'] / errors['Body.V'];
    expect(correlation).to.be.closeTo(-0.8396, 1e-4);
    const { t, lower, upper } = result.band('conc', { experiment: 1 });
    expect(lower[t.indexOf(2.02)]).to.be.closeTo(7.02225 - 0.40987, 2e-5);
    expect(upper[t.indexOf(2.02)]).to.be.closeTo(7.02225 + 0.40987, 2e-5);
  });

  it('solves each with its own params and options, and leaves the scope as it was', () => {
    const scope = decay();
    const experiments = [
      { name: 'flat', data, params: { 'M.start': 2 } },
      { name: 'nested', data: decayed(5), params: { M: { start: 5 } } },
      { name: 'plain', data: { t, twice: decayed(2).y } },
      {
        name: 'late',
        data: { ...data, t: t.map((time) => time + 7) },
        solve: { from: 7, initial: { y: 2 } },
      },
    ];
    const result = fit(scope, { vary: ['M.k'], experiments });
    expectValues(result, [0.3]);
    const starts = Object.entries(result.solutions).map(([name, run]) => [name, run.get('y')[0]]);
    expect(Object.fromEntries(starts)).to.deep.equal({ flat: 2, nested: 5, plain: 1, late: 2 });
    expect(result.solution).to.equal(result.solutions.flat);
    expect(scope.params.toJSON()).to.deep.equal({ 'M.start': 1, 'M.k': 1 });
  });

  it("lays an experiment's sigma over the common one", () => {
    const experiments = [
      { data: { t: [1], y: [0] } },
      { data: { t: [1], y: [10] }, sigma: { y: 6 } },
      { data: { t: [1], twice: [4] } },
    ];
    const result = fit(decay({ k: 0 }), { vary: ['M.start'], experiments, sigma: { y: 3 } });
    expectValues(result, [2]);
    expect(result.solutions).to.have.keys('0', '1', '2');
  });

  it('leaves its solutions and band out of a copy, which is plain data', () => {
    const { solution, ...rest } = fit(decay(), { vary: BOTH, data });
    expect(solution.status).to.equal('done');
    expect(structuredClone(rest)).to.have.keys(
      ...'values standardErrors covariance sumOfSquares converged reason warnings'.split(' '),
    );
  });

  for (const [options, code, ...parts] of [
    [{ experiments: [] }, 'INVALID_ARGUMENT', '"experiments"'],
    [{ experiments: [{ data }], data }, 'INVALID_ARGUMENT', '"data"', '"experiments"'],
    [{ experiments: [{ data, param: {} }] }, 'UNKNOWN_OPTION', '"params"'],
    [{ experiments: [{ name: 1, data }, { data }] }, 'DUPLICATE_NAME', '"1"'],
    [
      { experiments: [{ name: 'b', data, params: { 'M.strt': 1 } }] },
      'UNKNOWN_PARAMETER',
      '"b"',
      '"M.start"',
    ],
    [{ experiments: [{ data, params: { M: { k: 1 } } }] }, 'INVALID_ARGUMENT', 'given and varied'],
    [{ experiments: [{ data }, { name: 'b', data: { t, y: [1] } }] }, 'INVALID_ARGUMENT', '"b"'],
    [{ experiments: [{ data }], sigma: { yy: 1 } }, 'UNKNOWN_NAME', '"yy"'],
  ]) {
    it(`refuses with ${parts.join(' and ')}`, () =>
      expectError(() => fit(decay(), { vary: ['M.k'], ...options }), code, ...parts));
  }
});
