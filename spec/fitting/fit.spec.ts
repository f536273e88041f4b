import { expect } from 'chai';
import { createScope, fit, params, partial, variable, when } from 'wiretrix';
import { fitPelts } from '../../samples/lynx-hare/fit';
import { expectError, thrown } from '../support/thrown';
import {
  BOTH,
  data,
  decay,
  decayed,
  expectDoubt,
  expectValues,
  model,
  noisy,
  quiet,
  t,
} from './models';

describe('fit', () => {
  it("reaches SciPy's values and standard errors on the lynx and hare", () => {
    // From SciPy 1.17.1's least_squares.
    const scipy = {
      'Hare.birth': [0.481199, 0.0351],
      'Hare.predation': [0.0248318, 0.00164],
      'Lynx.death': [0.926018, 0.0731],
      'Lynx.feeding': [0.027533, 0.00209],
      'Hare.start': [34.9143, 1.577],
      'Lynx.start': [3.86187, 0.589],
    };
    const { values, standardErrors, sumOfSquares, converged } = fitPelts();
    for (const [key, [value, error]] of Object.entries(scipy)) {
      expect(values[key] / value, key).to.be.closeTo(1, 2e-5);
      expect(standardErrors[key] / error, key).to.be.closeTo(1, 0.005);
    }
    expect(sumOfSquares).to.be.closeTo(594.7446, 1e-4);
    expect(converged).to.equal(true);
  });

  it('leaves alone a parameter that only moves an event with no effect', () => {
    @partial()
    class M {
      @params('M') p;
      @variable() y = 2;
      step() {
        return { y: -this.p.k * this.y };
      }
      @when((m) => m.y - m.p.alarm) ring() {}
    }
    const scope = createScope({ params: { M: { k: 1, alarm: 1.2 } }, partials: [M], ...quiet });
    const result = fit(scope, { vary: ['M.k', 'M.alarm'], data: noisy });
    expect(result.values['M.k']).to.be.closeTo(0.3, 0.01);
    expect(result.values['M.alarm']).to.equal(1.2);
    expect(result.band('y').upper[100]).to.be.below(2);
    expect(result.standardErrors['M.alarm']).to.equal(Infinity);
  });

  it('does not take a misspelt name at a trial point for a point to stay out of', () => {
    const scope = model({ k: 1 }, (p, y) => -(p.k < 0.9 ? p.kk : p.k) * y);
    expectError(() => fit(scope, { vary: BOTH, data }), 'UNKNOWN_PARAMETER', '"kk"');
  });

  it('recovers exact data, and leaves the parameters and their sources as they were', () => {
    const scope = decay();
    expectValues(fit(scope, { vary: BOTH, data }), [0.3, 2]);
    expect(scope.params.trace().map(({ value, source }) => [value, source])).to.deep.equal([
      [1, 'code'],
      [1, 'code'],
    ]);
  });

  it('gives the standard errors of a straight line as the textbook does, with any sigma', () => {
    const line = { t: [0, 1, 2, 3], y: [0, 2, 1, 3] };
    for (const sigma of [1, 10]) {
      const scope = model({ k: 0, start: 0 }, (p) => p.k);
      const result = fit(scope, { vary: BOTH, data: line, sigma: { y: sigma } });
      expectValues(result, [0.8, 0.3], 1e-5);
      expect(result.sumOfSquares).to.be.closeTo(1.8 / sigma ** 2, 1e-9);
      expect(result.standardErrors['M.k']).to.be.closeTo(Math.sqrt(0.9 / 5), 1e-6);
      expect(result.standardErrors['M.start']).to.be.closeTo(Math.sqrt(0.9 * 0.7), 1e-6);
    }
  });

  it('weighs each measurement by its sigma', () => {
    const options = { vary: ['M.start'], data: { t: [1, 1], y: [0, 10] }, sigma: { y: [1, 2] } };
    expectValues(fit(decay({ k: 0 }), options), [2]);
  });

  it('takes outputs, gaps, and times that repeat or are out of order', () => {
    const times = [3, 1, 1, 2, 5];
    const [a, b, , , e] = times.map((time) => 2 * Math.exp(-0.3 * time));
    const messy = {
      t: times,
      y: [a, null, b, NaN, undefined],
      twice: [NaN, 2 * b, NaN, NaN, 2 * e],
    };
    expectValues(fit(decay(), { vary: BOTH, data: messy }), [0.3, 2]);
  });

  it('starts the model at solve.from, and runs backwards where "to" lies before it', () => {
    const atFive = data.y[5];
    expectValues(fit(decay(), { vary: BOTH, data, solve: { from: -1 } }), [0.3, 2 * Math.exp(0.3)]);
    expectValues(fit(decay(), { vary: BOTH, data, solve: { from: 5, to: 0 } }), [0.3, atFive]);
  });

  it('does not mind parameters of very different sizes, or a start far off', () => {
    const scope = model({ k: 1e-9, start: 1e9 }, (p, y) => -p.k * 1e8 * y);
    const scaled = { t, y: data.y.map((y) => 1e12 * y) };
    expectValues(fit(scope, { vary: BOTH, data: scaled }), [3e-9, 2e12]);
    for (const k of [0, 1e-12, -2, 8])
      expectValues(fit(decay({ k }), { vary: BOTH, data }), [0.3, 2]);
  });

  it('works at a loose tolerance, and with a stiff or a fixed-step method', () => {
    for (const solve of [{ rtol: 1e-4 }, { method: 'radau' }, { method: 'rk4', dt: 0.1 }]) {
      expectValues(fit(decay(), { vary: BOTH, data, solve }), [0.3, 2], 1e-3);
    }
  });

  it('never runs the model outside the bounds, and finds the best that is on one', () => {
    const seen = [];
    const scope = model({ k: 1 }, (p, y) => (seen.push(p.k), -p.k * y));
    const bounded = fit(scope, { vary: { 'M.k': { min: 0.5, max: 1 }, 'M.start': {} }, data });
    const held = fit(decay({ k: 0.5 }), { vary: ['M.start'], data });
    expectValues(bounded, [0.5, held.values['M.start']]);
    expect([Math.min(...seen), Math.max(...seen)]).to.deep.equal([0.5, 1]);
  });

  for (const [failure, fail] of [
    ['gives NaN', () => NaN],
    ['throws', () => JSON.parse('{')],
  ]) {
    it(`steps back from a trial point at which the model ${failure}`, () => {
      let failures = 0;
      const scope = model({ k: 3, start: 2 }, (p, y) =>
        p.k < 0.299 || (p.k < 2.9 && failures === 0) ? (failures++, fail()) : -p.k * y,
      );
      expectValues(fit(scope, { vary: ['M.k'], data }), [0.3]);
      expect(failures).to.be.above(0);
    });
  }

  it('says when and why it has not converged', () => {
    const hurried = fit(decay({ k: 8 }), { vary: BOTH, data, maxIterations: 1 });
    expect(hurried.converged).to.equal(false);
    expectDoubt(hurried, hurried.reason, 'maxIterations');
    const walled = model({ k: 1, start: 2 }, (p, y) => (p.k < 0.5 ? NaN : -p.k * y));
    const stuck = fit(walled, { vary: ['M.k'], data });
    expect(stuck.converged).to.equal(false);
    expect(stuck.reason).to.include('fail');
  });

  it('searches on a log scale, and gives results in the own unit', () => {
    const seen = [];
    const scope = model({ k: 1e-4, start: 1e5 }, (p, y) => (seen.push(p.k), -p.k * y));
    const result = fit(scope, {
      vary: { 'M.k': { log: true }, 'M.start': { log: true } },
      data: noisy,
    });
    const plain = fit(decay(), { vary: BOTH, data: noisy });
    expectValues(result, Object.values(plain.values));
    expect(result.standardErrors['M.k'] / plain.standardErrors['M.k']).to.be.closeTo(1, 1e-5);
    expect(seen.every((k) => k > 0)).to.equal(true);
    const bounded = fit(decay(), { vary: { 'M.k': { log: true, min: 0.7 } }, data: decayed(1) });
    expect(bounded.values['M.k']).to.equal(0.7);
    expect(bounded.reason).to.include('"M.k" at a bound');
  });

  it('gives the same values in any unit', () => {
    for (const unit of [1e-12, 1e-24, 1e15]) {
      const result = fit(decay({ start: unit }), { vary: BOTH, data: decayed(2 * unit) });
      expectValues(result, [0.3, 2 * unit]);
    }
  });

  it('gives an infinite standard error to what the data leave open', () => {
    const scope = model({ a: 1, b: 2, idle: 3 }, (p, y) => -p.a * p.b * y);
    const vary = ['M.a', 'M.b', 'M.idle', 'M.start'];
    const { values, standardErrors, converged } = fit(scope, { vary, data: noisy });
    expect(values['M.a'] * values['M.b']).to.be.closeTo(0.3, 0.01);
    expect(Object.values(standardErrors).map(Number.isFinite)).to.deep.equal([
      false,
      false,
      false,
      true,
    ]);
    expect(converged).to.equal(true);
  });

  it('returns a curve to plot, or the rows that were asked for', () => {
    const rows = (solve) => fit(decay(), { vary: BOTH, data, solve }).solution;
    const curve = rows({ to: 7 });
    expect([...curve.t])
      .to.include.members([...t, 7])
      .and.have.length.above(200);
    expect(curve.last('y')).to.be.closeTo(2 * Math.exp(-2.1), 1e-6);
    expect([...rows({ to: 2, points: 3 }).t]).to.deep.equal([0, 2.5, 5]);
    expect([...rows({ times: t }).t]).to.deep.equal(t);
  });

  it('refuses a model that fails at the start, stops early, or differs from run to run', () => {
    const own = new Error('mine');
    const broken = model({ k: 1 }, () => {
      throw own;
    });
    expect(thrown(() => fit(broken, { vary: BOTH, data }))).to.equal(own);

    @partial()
    class Valve {
      @params('Valve', { defaults: { k: 1, end: 9 } }) p;
      @variable() y = 2;
      open = true;
      step = () => ({ y: this.open ? -this.p.k * this.y : 0 });
      @when((_valve, _state, time) => time - 1) close() {
        this.open = false;
      }
      @when((valve, _state, time) => time - valve.p.end, { stop: true }) end() {}
    }
    const fitValve = (values) => () =>
      fit(createScope({ params: { Valve: values }, partials: [Valve], ...quiet }), {
        vary: ['Valve.k'],
        data,
      });
    expectError(fitValve({ end: 2.5 }), 'FIT_FAILED', 'stops the run at t = 2.5');
    expectError(fitValve({ end: 9 }), 'FIT_FAILED', 'two results');
  });

  for (const [options, code, ...parts] of [
    [{ vary: ['M.kk'] }, 'UNKNOWN_PARAMETER', 'Did you mean "M.k"?'],
    [{ vary: ['M.label'] }, 'INVALID_PARAMETER', '"M.label"', 'the text "a"'],
    [{ vary: ['M.idle'] }, 'FIT_FAILED', '"M.idle"'],
    [{ vary: ['M.k', 'M.k'] }, 'DUPLICATE_NAME', '"M.k"'],
    [{ vary: [] }, 'INVALID_ARGUMENT', '"vary"'],
    [{ vary: 'M.k' }, 'INVALID_ARGUMENT', '"vary"'],
    [{ vary: { 'M.k': { mn: 0 } } }, 'UNKNOWN_OPTION', '"min"'],
    [{ vary: { 'M.k': { min: 2 } } }, 'INVALID_PARAMETER', 'outside its range'],
    [{ vary: { 'M.k': { min: 2, max: 0 } } }, 'INVALID_ARGUMENT', 'above 2'],
    [{ data: { t, twise: t } }, 'UNKNOWN_VARIABLE', 'Did you mean "twice"?'],
    [{ data: { y: t } }, 'INVALID_ARGUMENT', '"t"'],
    [{ data: { t, y: [1] } }, 'INVALID_ARGUMENT', '"data.y"', '6 times'],
    [{ data: { t: [1, 2], y: [1, '2'] } }, 'INVALID_ARGUMENT', '"data.y[1]"'],
    [{ data: { t: [1, 2], y: [1, NaN] } }, 'INVALID_ARGUMENT', 'too few'],
    [{ data: { t: [], y: [] } }, 'INVALID_ARGUMENT', 'too few'],
    [{ solve: { from: 1 } }, 'INVALID_ARGUMENT', 'before the model starts'],
    [{ solve: { rtoll: 1 } }, 'UNKNOWN_OPTION', '"rtol"'],
    [{ solve: { points: 1 } }, 'INVALID_ARGUMENT', '"points"'],
    [{ sigma: { yy: 1 } }, 'UNKNOWN_NAME', '"y"'],
    [{ sigma: { y: 0 } }, 'INVALID_ARGUMENT', '"sigma.y"'],
    [{ vary: { 'M.zero': { log: true } } }, 'INVALID_PARAMETER', 'log scale'],
    [{ starts: 1.5 }, 'INVALID_ARGUMENT', '"starts"'],
    [{ bounds: {} }, 'UNKNOWN_OPTION', '"bounds"'],
  ]) {
    it(`refuses ${JSON.stringify(options)}`, () => {
      const scope = decay({ label: 'a', idle: 1, zero: 0 });
      expectError(() => fit(scope, { vary: BOTH, data, ...options }), code, ...parts);
    });
  }
});
