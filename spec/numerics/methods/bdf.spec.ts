import { expect } from 'chai';
import { Interpolant } from '../../../src/numerics/interpolant';
import { Bdf } from '../../../src/numerics/methods/bdf';
import { Linearisation } from '../../../src/numerics/methods/linearisation';
import { Step } from '../../../src/numerics/step';
import { solve } from '../../../src/solver/solve/solve';
import { flat, scalar } from '../flat';

const exact = Math.exp;

/** The errors at the end and in the middle of one step of this order, after exact steps of size `h`. */
function localErrors(order, h) {
  const step = new Step(
    scalar(1, (_t, y) => y),
    { rtol: 0.5, atol: Float64Array.of(1e3) },
  );
  const bdf = new Bdf(step, new Linearisation(step, undefined));
  const path = Object.assign(new Interpolant(1), { h });
  Object.assign(step, { h, end: h, latest: 1 });
  step.evaluate(0, step.y, step.slope);
  Object.assign(bdf, { starting: false });
  Object.assign(bdf.history, { order, h });
  for (let k = 1; k <= order; k++) bdf.history['differences'][k] = (1 - exact(-h)) ** k;
  expect(bdf.attempt() && bdf.interpolate(path)).to.equal(true);
  const middle = new Float64Array(1);
  path.read(Float64Array.of(h / 2), 0, 1, middle, 0);
  return [step.next[0] - exact(h), middle[0] - exact(h / 2)];
}

describe("'bdf'", () => {
  // Shampine and Reichelt's error constants, κγ + 1 / (order + 1), over their (1 - κ)γ.
  [
    0.315 / 1.185,
    1 / 6 / (5 / 3),
    0.09912 / 1.98422,
    0.11354 / 2.16979,
    1 / 6 / (137 / 60),
  ].forEach((constant, index) => {
    const order = index + 1;

    it(`has the published order and error constant at order ${order}, and that order inside a step`, () => {
      const [coarse, fine] = [0.04, 0.02].map((h) => localErrors(order, h));
      for (const where of [0, 1]) {
        expect(Math.log2(coarse[where] / fine[where]) - 1).to.be.closeTo(order, 0.15);
      }
      expect(fine[0] / 0.02 ** (order + 1) / constant).to.be.closeTo(1, 0.06);
    });
  });

  it('rises to order 5 on a smooth model', () => {
    const circle = flat([1, 0], (_t, y, out) => out.set([-y[1], y[0]]));
    const steps = (rtol) => solve(circle, { to: 100, method: 'bdf', rtol, atol: rtol }).stats.steps;
    expect(Math.log(1e4) / Math.log(steps(1e-10) / steps(1e-6)) - 1).to.be.closeTo(5, 0.3);
  });

  it('is as accurate between its steps as at their ends, and finds events there', () => {
    const events = [{ guard: (_t, y) => y[0] - 0.5 }];
    const model = scalar(1, (t, y) => -1e6 * (y - Math.cos(t)) - Math.sin(t), events);
    const solution = solve(model, { to: 7, points: 701, method: 'bdf' });
    solution.t.forEach((t, row) =>
      expect(solution.get('y0')[row]).to.be.closeTo(Math.cos(t), 3e-6),
    );
    expect(solution.events.map(({ t }) => (t / Math.PI).toFixed(5))).to.deep.equal([
      '0.33333',
      '1.66667',
    ]);
  });
});
