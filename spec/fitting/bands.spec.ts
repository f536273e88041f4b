import { expect } from 'chai';
import { fit } from 'wiretrix';
import { expectError } from '../support/thrown';
import { BOTH, data, decay, model, noisy, seeded, t } from './models';

describe("a fit's band", () => {
  it("is the textbook's for a straight line, at any level", () => {
    const line = { t: [0, 1, 2, 3], y: [0, 2, 1, 3] };
    const { band, covariance } = fit(
      model({ k: 0 }, (p) => p.k),
      { vary: BOTH, data: line },
    );
    expect(covariance['M.k']['M.start']).to.be.closeTo((-0.9 * 1.5) / 5, 1e-6);
    for (const [level, factor] of [
      [undefined, 4.302653],
      [0.5, 0.816497],
    ]) {
      const { t, lower, upper } = band('y', { level });
      t.forEach((time, row) => {
        const half = factor * Math.sqrt(0.9 * (1 / 4 + (time - 1.5) ** 2 / 5));
        expect(upper[row]).to.be.closeTo(0.3 + 0.8 * time + half, 1e-5);
        expect(lower[row]).to.be.closeTo(0.3 + 0.8 * time - half, 1e-5);
      });
    }
  });

  it('holds the true curve in 92 to 98% of noisy repeats', () => {
    const { normal } = seeded(1);
    const scope = decay({ k: 0.3, start: 2 });
    const repeats = 400;
    const covered = t.map(() => 0);
    for (let repeat = 0; repeat < repeats; repeat++) {
      const measured = { t, y: data.y.map((y) => y + 0.1 * normal()) };
      const solve = { times: t, method: 'dop853' };
      const { lower, upper } = fit(scope, { vary: BOTH, data: measured, solve }).band('y');
      data.y.forEach((y, row) => (covered[row] += lower[row] <= y && y <= upper[row]));
    }
    for (const count of covered) expect(count / repeats).to.be.within(0.92, 0.98);
  });

  it('is finite for what the data determine, even where they leave the parameters open', () => {
    const scope = model(
      { a: 1, b: 2, late: 1, start: 2 },
      (p, y, time) => -p.a * p.b * y + p.late * Math.max(0, time - 6) ** 3,
    );
    const vary = ['M.a', 'M.b', 'M.late'];
    const { upper } = fit(scope, { vary, data: noisy, solve: { times: [3, 8] } }).band('y');
    expect(upper[0] - data.y[3]).to.be.within(0.001, 0.05);
    expect(upper[1]).to.equal(Infinity);
  });

  it('does not depend on what becomes of the scope', async () => {
    const expected = fit(decay(), { vary: ['M.k'], data: noisy }).band('twice');
    const scope = decay();
    const { band } = fit(scope, { vary: ['M.k'], data: noisy });
    scope.params.set('M.start', 9);
    await scope.dispose();
    expect(band('twice')).to.deep.equal(expected);
  });

  it('refuses a wrong column, experiment or level', () => {
    const { band } = fit(decay(), { vary: BOTH, experiments: [{ name: 'Ann', data }] });
    expectError(() => band('twise'), 'UNKNOWN_VARIABLE', '"twice"');
    expectError(() => band('y', { experiment: 'Anne' }), 'UNKNOWN_NAME', '"Ann"');
    expectError(() => band('y', { level: 95 }), 'INVALID_ARGUMENT', '0.95');
  });
});
