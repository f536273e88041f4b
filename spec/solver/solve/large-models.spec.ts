import { expect } from 'chai';
import { partial, variable, when } from 'wiretrix';
import { solve } from '../../../src/solver/solve/solve';
import { steadyState } from '../../../src/solver/solve/steady-state';
import { flat } from '../../numerics/flat';
import { expectError } from '../../support/thrown';
import { refuseWarnings } from '../../support/warnings';
import { beam, brusselator, networkAsInstances, networkAsVector } from '../large-models';
import { heatedRod } from '../solve-growth-models';
import { solverOf } from '../solve-models';

const IMPLICIT = ['auto', 'radau', 'bdf'];

const gap = (one, other) =>
  one.reduce((worst, value, i) => Math.max(worst, Math.abs(value - other[i])), 0);
const finalOf = (solution): number[] => Object.values(solution.final);

/** Cells in a line that exchange fast, with a further rate for each. */
function cells(size, further) {
  const start = Array.from({ length: size }, (_, i) => 1 + Math.sin(i) + i / size);
  return flat(start, (t, u, out) => {
    for (let i = 0; i < size; i++)
      out[i] = 1000 * ((u[i - 1] ?? u[i]) - 2 * u[i] + (u[i + 1] ?? u[i]));
    further(t, u, out);
  });
}

/** The end of a run that needs no Jacobian. */
const explicitly = (model, to) => finalOf(solve(model, { to, method: 'dop853', rtol: 1e-10 }));

describe('A large stiff model, with no hint', () => {
  refuseWarnings();

  // The right values are those on which SciPy and CVODE agree at tight tolerances.
  for (const [alpha, right] of [
    [0.1, 0.3132466],
    [10, 0.3132822],
  ]) {
    it(`of a Brusselator with a diffusion of ${alpha} is solved`, () => {
      const { final, stats } = brusselator(32, alpha).solve({ to: 11.5, points: 2 });
      expect(final.u[0]).to.be.closeTo(right, 2e-6);
      expect(stats.factorings).to.be.below(100);
      expect(stats.evaluations).to.be.below(12_000);
    });
  }

  it('of a network takes the same few evaluations as a vector and as 2,000 instances', () => {
    const vector = networkAsVector(2000).solve({ to: 1000, points: 2 });
    const instances = networkAsInstances(2000).solve({ to: 1000, points: 2 });
    for (const [T, { stats }] of [
      [vector.final.T, vector],
      [finalOf(instances), instances],
    ]) {
      expect(gap([465.00657, 49.66999], [T[0], T[1999]])).to.be.below(2e-4);
      expect(stats.evaluations).to.be.below(1500);
      expect(stats.jacobians).to.be.within(1, 3);
      expect(stats.methods.bdf).to.be.above(stats.steps / 2);
    }
  });

  it('of heat on 100,000 points matches its exact solution', () => {
    const { solver, exact } = heatedRod(100_000);
    const { final, stats } = solver.solve({ to: 0.1, points: 2 });
    expect(gap(exact(0.1), final.u)).to.be.below(1e-6);
    expect(stats.evaluations).to.be.below(1000);
  });

  for (const method of IMPLICIT) {
    it(`is right under '${method}' when its pattern changes during the run`, () => {
      const model = cells(120, (t, u, out) => {
        for (let i = 0; t > 0.3 && i < u.length; i++)
          out[i] += 2e4 * (u[(7 * i + 40) % u.length] ** 2 / 4 + 0.2 * Math.sin(i + t) - u[i]);
      });
      const solution = solve(model, { to: 1, method });
      expect(gap(finalOf(solution), explicitly(model, 1))).to.be.below(1e-5);
      expect(solution.stats.steps).to.be.below(700);
    });

    for (const strength of [1, 1e4]) {
      it(`is right under '${method}' when every cell reads a total, times ${strength}`, () => {
        const model = cells(250, (t, u, out) => {
          const mean = u.reduce((sum, value) => sum + value) / u.length;
          for (let i = 0; i < u.length; i++) out[i] += strength * (2 + Math.sin(t) - mean * u[i]);
        });
        const solution = solve(model, { to: 1, method });
        expect(gap(finalOf(solution), explicitly(model, 1))).to.be.below(1e-5);
        expect(solution.stats.steps).to.be.below(500);
      });
    }

    it(`never shifts a variable that has no rate under '${method}'`, () => {
      const rates = [0, 1];
      for (const size of [1, 50]) {
        @partial()
        class Phased {
          @variable() phase = 0;
          @variable() x = new Float64Array(size).fill(1);
          @variable() y = 0;
          @variable() open = 0;
          step() {
            expect([0, 1]).to.include(this.phase);
            expect(this.open).to.equal(0);
            const x = this.x.map((value) => -1e4 * (value - this.y) + this.open + this.phase);
            return { x, y: rates[this.phase] - 0.1 * this.y, open: 0 };
          }
          @when((_self, _state, t) => t - 5) next() {
            this.phase = 1;
          }
        }
        const solution = solverOf(Phased).solve({ to: 10, method });
        expect(solution.last('y')).to.be.closeTo(10 * (1 - Math.exp(-0.5)), 2e-5);
        expect(solution.stats.jacobians).to.be.above(0);
      }
    });
  }

  it('is probed again where large terms cancel, as in a beam that starts at rest', () => {
    const { stats } = beam().solve({ to: 2, method: 'radau', atol: 1e-9, maxSteps: 1000 });
    expect(stats.jacobians).to.be.below(100);
  });

  it('is refused before its memory is taken, if its matrices would not fit', () => {
    const size = 20_000;
    const entangled = flat(new Float64Array(size).fill(1), (_t, u, out) => {
      let sum = 0;
      for (let i = 0; i < size; i++) sum += u[i];
      for (let i = 0; i < size; i++) out[i] = -1e9 * Math.cos(i) ** 2 * (sum - 1);
    });
    const before = process.memoryUsage().arrayBuffers;
    for (const method of IMPLICIT) {
      expectError(
        () => solve(entangled, { to: 1, points: 2, method }),
        'LIMIT_EXCEEDED',
        '20,000',
        '@algebraic',
      );
    }
    expectError(() => steadyState(entangled), 'LIMIT_EXCEEDED', '20,000');
    expect(process.memoryUsage().arrayBuffers - before).to.be.below((8 * size * size) / 10);
  });
});

describe("'auto' on a beam, which is stiff along the imaginary axis", () => {
  for (const [tolerance, digits] of [
    [1e-4, 2.5],
    [1e-5, 2.8],
    [1.1e-6, 3.5],
  ]) {
    it(`moves to 'radau' at a tolerance of ${tolerance}, with the same bits each time`, () => {
      const run = (method) => beam().solve({ to: 5, rtol: tolerance, atol: tolerance, method });
      const [auto, again, radau] = ['auto', 'auto', 'radau'].map(run);
      expect(auto.last('spin[0]') / 0.03747362681329794).to.be.closeTo(1, 10 ** -digits);
      expect(auto.stats.evaluations).to.be.below(2.5 * radau.stats.evaluations);
      expect(
        Object.values<number>(auto.stats.methods).reduce((sum, steps) => sum + steps),
      ).to.equal(auto.stats.steps);
      expect([again.final, again.stats]).to.deep.equal([auto.final, auto.stats]);
    });
  }
});
