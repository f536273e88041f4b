import { expect } from 'chai';
import { solve } from '../../../src/solver/solve/solve';
import { flat, scalar } from '../flat';
import { PROBLEMS } from '../reference-problems';

/** Its solution is cos t, however fast it is pulled there. */
const tracking = (rate, from = 0) =>
  scalar(1, (t, y) => -rate(t) * (y - Math.cos(t - from)) - Math.sin(t - from));
const worstError = (solution) =>
  Math.max(
    ...solution.t.map((t, row) => Math.abs(solution.get('y0')[row] - Math.cos(t - solution.t[0]))),
  );

function rod(size) {
  return flat(new Float64Array(size).fill(1), (_t, u, out) => {
    for (let i = 0; i < size; i++) {
      out[i] = size * size * ((i > 0 ? u[i - 1] : 0) - 2 * u[i] + (i < size - 1 ? u[i + 1] : 0));
    }
  });
}

describe("'auto'", () => {
  it('stays explicit on a model that is not stiff', () => {
    const { initial, rhs, to } = PROBLEMS.pleiades;
    const [auto, explicit] = ['auto', 'dopri5'].map((method) =>
      solve(flat(initial, rhs), { to, method, maxStep: Infinity }),
    );
    expect(auto.final).to.deep.equal(explicit.final);
  });

  for (const rtol of [1e-3, 1e-6, 1e-9, 1e-12]) {
    it(`costs about what 'radau' does on stiff models at a tolerance of ${rtol}`, () => {
      const cases = ['hires', 'robertson', 'vanDerPol']
        .map((name) => PROBLEMS[name])
        .map(({ initial, rhs, to, atol }) => [flat(initial, rhs), { to, atol }]);
      for (const [model, options] of [...cases, [tracking(() => 1e6), { to: 10, atol: rtol }]]) {
        const cost = (method) =>
          solve(model, { ...options, rtol, method, maxStep: Infinity }).stats.evaluations;
        expect(cost('auto')).to.be.below(2 * cost('radau'));
      }
    });
  }

  it('moves to the stiff method and back as the model changes', () => {
    const model = tracking((t) => (t > 10 && t < 12 ? 1e7 : 0.1));
    const [auto, radau] = ['auto', 'radau'].map((method) =>
      solve(model, { to: 100, rtol: 1e-8, method }),
    );
    expect(worstError(auto)).to.be.below(
      2 *
        worstError(
          solve(
            tracking(() => 0.1),
            { to: 100, rtol: 1e-8, method: 'dopri5' },
          ),
        ),
    );
    expect(auto.stats.evaluations).to.be.below(radau.stats.evaluations / 2);
  });

  it('solves a stiff model at a time too large for explicit steps', () => {
    const model = scalar(1.001, (_t, y) => -1e12 * (y - 1));
    expect(solve(model, { from: 1e9, to: 1e9 + 10 }).final.y0).to.be.closeTo(1, 1e-9);
  });
});

describe('A mildly stiff model', () => {
  for (const method of ['auto', 'dopri5', 'dop853']) {
    it(`is as accurate between its steps as at their ends under '${method}'`, () => {
      for (const rate of [10, 30, 100, 300, 1000]) {
        const solution = solve(
          tracking(() => rate),
          { to: 10, points: 2001, method },
        );
        expect(worstError(solution)).to.be.below(3e-6);
      }
    });
  }
});

describe("'radau'", () => {
  it('is as accurate between its steps as at their ends', () => {
    for (const rate of [1e3, 1e6, 1e12]) {
      const solution = solve(
        tracking(() => rate),
        { to: 10, points: 1001, method: 'radau' },
      );
      expect(worstError(solution)).to.be.below(3e-6);
    }
  });

  it('notices when a Jacobian that it has kept is far too stiff', () => {
    const solution = solve(
      tracking((t) => 1e12 * Math.exp(-10 * t * t)),
      { to: 10, method: 'radau' },
    );
    expect(worstError(solution)).to.be.below(1e-5);
  });

  it('notices when a very stiff contact opens, as in a rectifier', () => {
    const opens = Math.PI - Math.atan(10);
    const exact = Math.sin(opens) * Math.exp(-(5 - opens) / 10);
    for (const conductance of [1e6, 1e9]) {
      const rectifier = scalar(0, (t, v) => conductance * Math.max(0, Math.sin(t) - v) - v / 10);
      for (const method of ['radau', 'bdf', 'auto']) {
        const { final, stats } = solve(rectifier, { to: 5 + 4 * Math.PI, method, maxStep: 0.5 });
        expect(final.y0).to.be.closeTo(exact, method === 'bdf' ? 1e-5 : 1e-6);
        expect(stats.steps).to.be.below(5000);
      }
    }
  });

  it('keeps one Jacobian for a linear model', () => {
    const { steps, rejected, evaluations } = solve(rod(100), { to: 1, method: 'radau' }).stats;
    expect(evaluations).to.be.below(8 * (steps + rejected) + 200);
  });

  it('gives the same answer with a bandwidth, even one that is too narrow', () => {
    const middle = (bandwidth) => solve(rod(20), { to: 0.1, method: 'radau', bandwidth }).final.y10;
    for (const bandwidth of [
      [1, 1],
      [3, 1],
      [0, 0],
      [99, 99],
    ]) {
      expect(middle(bandwidth)).to.be.closeTo(middle(undefined), 1e-6);
    }
  });
});
