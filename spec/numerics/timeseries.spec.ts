import { expect } from 'chai';
import { Timeseries } from '../../src/numerics/timeseries';
import { expectError } from '../support/thrown';

describe('Timeseries', () => {
  it('joins its values by straight lines, read in any order', () => {
    const series = new Timeseries([0, 1, 3, 4], [0, 4, 2, 3]);
    expect([3.5, 0.5, 2, 1, 0.25].map((t) => series.at(t))).to.deep.equal([2.5, 2, 3, 4, 1]);
  });

  it('holds each value from its own time on, as "previous"', () => {
    const series = new Timeseries([0, 1, 3], [5, 6, 7], { kind: 'previous' });
    expect([0, 0.99, 1, 2.99, 3].map((t) => series.at(t))).to.deep.equal([5, 5, 6, 6, 7]);
  });

  it('has the derivatives and the integral of a cubic through its points', () => {
    const times = [0, 0.3, 1, 1.1, 2.5, 3, 4];
    const values = times.map((t) => t ** 3 - 4 * t * t + 1);
    const series = new Timeseries(times, values, { kind: 'cubic' });
    const area = (t) => t ** 4 / 4 - (4 * t ** 3) / 3 + t;
    for (const t of [0, 0.2, 1, 2.7, 4]) {
      [t ** 3 - 4 * t * t + 1, 3 * t * t - 8 * t, 6 * t - 8, 6, 0].forEach((right, order) =>
        expect(series.derivative(t, order)).to.be.closeTo(right, 1e-9),
      );
      expect(series.integral(1.05, t)).to.be.closeTo(area(t) - area(1.05), 1e-12);
    }
  });

  it('has those of its lines and steps, and of the values that hold outside', () => {
    const lines = new Timeseries([0, 1, 3], [2, 4, 3]);
    expect([-1, 0, 1, 3, 4].map((t) => lines.derivative(t))).to.deep.equal([0, 2, -0.5, -0.5, 0]);
    expect(lines.integral(-1, 5)).to.equal(2 + 3 + 7 + 6);
    const steps = new Timeseries([0, 1, 3], [2, 4, 3], { kind: 'previous' });
    expect([steps.derivative(0.5), steps.integral(4, 0.5)]).to.deep.equal([0, -(1 + 8 + 3)]);
    expect(new Timeseries([1], [2]).integral(0, 3)).to.equal(6);
    expectError(() => lines.derivative(1, -1), 'INVALID_ARGUMENT', 'order');
    expectError(() => lines.integral(1), 'INVALID_ARGUMENT', 'two times');
  });

  for (const [times, curve] of [
    [[0, 0.3, 1, 1.1, 2.5, 3, 4], (t) => t ** 3 - 4 * t * t + 1],
    [[0, 1, 3, 4], (t) => t ** 3 - t],
    [[0, 1, 4], (t) => t * t - t],
    [[0, 4], (t) => 2 * t],
    [[2], () => 7],
  ]) {
    it(`reproduces a polynomial through ${times.length} points, as "cubic"`, () => {
      const series = new Timeseries(times, times.map(curve), { kind: 'cubic' });
      for (let t = 0; t <= 4; t += 0.13) expect(series.at(t)).to.be.closeTo(curve(t), 1e-12);
    });
  }

  it('holds its first and last values outside its times, and gives NaN for NaN', () => {
    for (const kind of ['linear', 'cubic', 'previous']) {
      const series = new Timeseries([1, 2, 3], [4, 9, 5], { kind });
      expect([-1, 9, NaN].map((t) => series.at(t))).to.deep.equal([4, 5, NaN]);
    }
  });

  it('leaves out missing values, and keeps a copy of the rest', () => {
    const values = [0, NaN, null, 6];
    const series = new Timeseries([0, 1, 2, 3], values);
    values[3] = 100;
    expect(series.at(1)).to.equal(2);
    expect([...series.times]).to.deep.equal([0, 3]);
  });

  it('says what is wrong with its input', () => {
    const refuses = (times, values, part) =>
      expectError(() => new Timeseries(times, values), 'INVALID_ARGUMENT', part);
    refuses([0, 1], [1], 'a list of 2 and a list of 1');
    refuses(undefined, [1], 'two lists');
    refuses([0, 2, 2], [1, 2, 3], 'times[2] is 2, after 2');
    refuses([0, NaN], [1, 2], 'times[1] is NaN');
    refuses([0, 1], [1, '2'], 'values[1] is the text "2"');
    refuses([], [], 'at least one value');
    expectError(() => new Timeseries([0], [1], { kind: 'cubik' }), 'UNKNOWN_NAME', '"cubic"');
    expectError(() => new Timeseries([0], [1], { knd: 'cubic' }), 'UNKNOWN_OPTION', '"kind"');
  });
});
