import { expect } from 'chai';
import { createScope, Solver } from 'wiretrix';
import model from '../../samples/dosing/model';
import { refuseWarnings } from '../support/warnings';

// prettier-ignore
const DOSES = [[0, 500, 0], [0, 1000, 4], [12, 250, 0], [12, 600, 6], [16, 300, 4], [24, 250, 0]];

/** The sum of each dose's two exponentials. */
function level(t: number): number {
  const [k10, k12, k21] = [4 / 20, 7 / 20, 7 / 35];
  const half = (k10 + k12 + k21) / 2;
  const rates = [1, -1].map((sign) => half + sign * Math.sqrt(half ** 2 - k10 * k21));
  let sum = 0;
  for (const [start, mg, duration] of DOSES.filter(([start]) => start <= t)) {
    rates.forEach((rate, i) => {
      const left = (since: number): number => Math.exp(-rate * Math.max(t - since, 0));
      const part = duration
        ? (left(start + duration) - left(start)) / (rate * duration)
        : left(start);
      sum += ((mg / 20) * part * (rate - k21)) / (rate - rates[1 - i]);
    });
  }
  return sum;
}

describe('The dosing sample', () => {
  refuseWarnings();

  it('gives the closed form in every row, the dose at t = 0 among them', () => {
    const scope = createScope({ params: model.params as object, partials: model.partials });
    const solution = scope.resolve(Solver).solve(model.solve!);
    expect(solution.get('level')[0]).to.equal(25);
    solution.t.forEach((t, row) =>
      expect(solution.get('level')[row] / level(t)).to.be.closeTo(1, 1e-5),
    );
  });
});
