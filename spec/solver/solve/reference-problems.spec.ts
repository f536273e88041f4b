import { expect } from 'chai';
import { react } from '../../../samples/stiff-reaction';
import { correctDigits, PROBLEMS } from '../../numerics/reference-problems';
import { finalState, PARTIALS } from '../reference-partials';
import { chainOfMasses, heatedRod } from '../solve-growth-models';
import { solverOf } from '../solve-models';

/** The digits and steps of the like method of SciPy 1.17.1's `solve_ivp`, at an rtol of 1e-8. */
const SCIPY = {
  tutorial: { dopri5: [5.6, 130], dop853: [6.0, 32], auto: [5.6, 130] },
  arenstorf: { dopri5: [2.2, 444], dop853: [1.3, 128], auto: [2.2, 444] },
  pleiades: { dopri5: [5.4, 439], dop853: [6.0, 148], auto: [5.4, 439] },
  hires: { radau: [9.1, 570], bdf: [6.4, 576], auto: [6.7, 929] },
  robertson: { radau: [10.3, 1676], bdf: [6.9, 1735], auto: [7.0, 2212] },
  vanDerPol: { radau: [10.9, 2744], bdf: [7.0, 2698], auto: [7.0, 2281] },
};

describe('The reference problems', () => {
  for (const [name, methods] of Object.entries(SCIPY)) {
    const problem = PROBLEMS[name];
    for (const [method, [digits, steps]] of Object.entries(methods)) {
      const least = 'radau' in methods && method !== 'bdf' ? Math.max(digits - 1, 6) : digits - 1;

      it(`${name} reaches ${least.toFixed(1)} digits under '${method}' in 1.5 times SciPy's steps`, () => {
        const { to, atol, final } = problem;
        const solution = solverOf(...PARTIALS[name]).solve({ to, method, rtol: 1e-8, atol });
        expect(correctDigits(problem, finalState(solution, final.length))).to.be.at.least(least);
        expect(solution.stats.steps).to.be.at.most(1.5 * steps);
      });
    }
  }

  it('the tutorial is right halfway too', () => {
    const solution = solverOf(...PARTIALS.tutorial).solve({ to: 10, points: 1001, rtol: 1e-9 });
    [-0.858935213789273, -0.6973974305164364, 0.22473014180825743].forEach((right, i) => {
      expect(solution.get(solution.names[i])[500]).to.be.closeTo(right, 1e-7);
    });
  });

  it("the stiff reaction's sample ends at Robertson's values, and keeps its total", () => {
    const solution = react();
    expect(correctDigits(PROBLEMS.robertson, finalState(solution, 3))).to.be.above(5);
    for (const total of solution.get('total')) expect(total).to.be.closeTo(1, 1e-12);
  });
});

describe('A large model', () => {
  it("of heat on 10,000 points matches its exact solution under 'radau' with a bandwidth", () => {
    const { solver, exact } = heatedRod(10_000);
    const { final, stats } = solver.solve({
      to: 0.1,
      points: 2,
      method: 'radau',
      bandwidth: [1, 1],
    });
    expect(Math.max(...exact(0.1).map((right, i) => Math.abs(final.u[i] - right)))).to.be.below(
      1e-7,
    );
    expect(stats.evaluations).to.be.below(1000);
  });

  it('of 1,000 named masses matches its exact solution', () => {
    const { solver, exact } = chainOfMasses(1000);
    const { final } = solver.solve({ to: 10 });
    for (let i = 0; i < 1000; i++) expect(final[`mass${i}.x`]).to.be.closeTo(exact(i, 10), 1e-5);
  });
});
