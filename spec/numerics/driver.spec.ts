import { expect } from 'chai';
import { solve } from '../../src/solver/solve/solve';
import { expectError } from '../support/thrown';
import { flat, scalar } from './flat';
import { heun } from './heun';

const ADAPTIVE = ['auto', 'dopri5', 'dop853', 'radau'];
const decay = scalar(1, (_t, y) => -y);

for (const method of [...ADAPTIVE, 'rk4', heun]) {
  const run = (model, options) => solve(model, { method, dt: 0.003, ...options });

  describe(`A run under ${method === heun ? 'an Integrator' : `'${method}'`}`, () => {
    it('takes the same steps whatever its output times', () => {
      const [few, many] = [2, 1001].map((points) => run(decay, { to: 5, points }));
      expect(many.stats.steps).to.equal(few.stats.steps);
      expect(many.final).to.deep.equal(few.final);
    });

    it('never evaluates the model or a guard outside its span', () => {
      for (const [from, to] of [
        [0.1, 0.7],
        [0.7, 0.1],
        [0, 1e-12],
        [-3, -2.9],
      ]) {
        const seen = [];
        const model = scalar(1, (t, y) => (seen.push(t), -y), [
          { guard: (t) => (seen.push(t), t - to) },
        ]);
        run(model, { from, to, stops: [-10, 10] });
        expect([Math.min(...seen), Math.max(...seen)]).to.have.members([from, to]);
      }
    });

    it('counts a jump at a stop for the right side, with < or <=, in either direction', () => {
      for (const isOn of [(t) => t > 0 && t < 0.3, (t) => t >= 0 && t <= 0.1 * 3]) {
        const model = scalar(0, (t) => (isOn(t) ? 10 : 0));
        const stops = [0.3, 0, 0.3];
        for (const [from, to, change] of [
          [-1, 1, 3],
          [1, -1, -3],
          [0, 0.3, 3],
        ]) {
          const { final, stats } = run(model, { from, to, stops });
          expect(final.y0).to.be.closeTo(change, 1e-12);
          expect(stats.rejected).to.equal(0);
        }
      }
    });

    it('copes with stops that differ only by rounding', () => {
      const { final } = run(decay, { to: 1, stops: [0.3, 0.1 * 3, 1 - 1e-16, 1e-300] });
      expect(final.y0).to.be.closeTo(1 / Math.E, 1e-5);
    });

    it('keeps to maxStep', () => {
      expect(run(decay, { to: 1, maxStep: 0.001 }).stats.steps).to.be.within(1000, 1005);
    });

    it('runs a model with no variables, for its events', () => {
      const solution = run(
        flat([], () => {}, [{ guard: (t) => t - 0.5 }]),
        { to: 1 },
      );
      expect(solution.t).to.have.length(101);
      expect(solution.events).to.deep.equal([{ name: 'e0', t: 0.5 }]);
    });

    it('runs far from t = 0', () => {
      expect(run(decay, { from: 1.7e9, to: 1.7e9 + 1 }).final.y0).to.be.closeTo(1 / Math.E, 1e-5);
    });

    it('fails where the solution grows without bound', () => {
      const error = expect(() =>
        run(
          scalar(1, (_t, y) => y * y),
          { to: 2 },
        ),
      ).to.throw('"y0"');
      error.with.property('t').closeTo(1, 0.05);
    });

    it('fails where the state overflows, even if the derivative does not', () => {
      expectError(
        () =>
          run(
            scalar(1e308, () => 1e305),
            { to: 2e3, dt: 10 },
          ),
        'NOT_FINITE',
        '"y0"',
      );
    });

    it('names the variable whose derivative turns NaN, at the time that it does', () => {
      const model = flat([0, 0], (t, _y, out) => out.set([1, t > 0.5 ? NaN : 1]));
      const error = expectError(() => run(model, { to: 1 }), 'NOT_FINITE', '"y1"');
      expect(error.t).to.be.closeTo(0.5, 0.003);
    });
  });
}

for (const method of ADAPTIVE) {
  describe(`The step control of '${method}'`, () => {
    it('holds a relative tolerance alone, for values that start at 0, stay there or get tiny', () => {
      const chain = flat([1, 0, 0, 0], (_t, y, out) =>
        out.set([-y[0], y[0] - y[1], y[1] - y[2], 0]),
      );
      const { final } = solve(chain, { to: 100, atol: 0, method });
      expect(final.y2 / (5000 * Math.exp(-100))).to.be.closeTo(1, 1e-3);
      expect(final.y3).to.equal(0);
    });

    it('works at any scale of time and state', () => {
      for (const [time, size] of [
        [1e-15, 1],
        [1e15, 1],
        [1, 1e150],
        [1, 1e-150],
      ]) {
        const { final } = solve(
          scalar(size, (_t, y) => -y / time),
          { to: time, atol: 1e-9 * size, method },
        );
        expect(final.y0 / size).to.be.closeTo(1 / Math.E, 1e-5);
      }
    });

    it('reaches the tightest tolerance', () => {
      const { final } = solve(decay, { to: 1, rtol: 1e-15, atol: 0, method });
      expect(final.y0).to.be.closeTo(1 / Math.E, 1e-13);
    });

    it('crosses a jump that it was not told of', () => {
      const { final } = solve(
        scalar(0, (t) => (t < 5 ? 0 : 100)),
        { to: 10, method },
      );
      expect(final.y0).to.be.closeTo(500, 1e-3);
    });

    it('gives up on a derivative that flips for ever, or else gets it right', () => {
      const friction = scalar(1, (_t, y) => (y > 0 ? -1 : 1));
      let final;
      try {
        final = solve(friction, { to: 5, method, maxSteps: 20_000 }).final.y0;
      } catch (error) {
        expect(error.code).to.be.oneOf(['TOO_MANY_STEPS', 'STEP_TOO_SMALL']);
        final = error.solution.final.y0;
      }
      expect(final).to.be.closeTo(0, 1e-6);
    });
  });
}

describe('A fixed step', () => {
  it('keeps its grid past stops and events, and ends with a shorter step', () => {
    const seen = new Set();
    const model = scalar(0, (t) => (seen.add(t), 1), [{ guard: (t) => t - 0.6 }]);
    expect(solve(model, { to: 1.1, method: 'rk4', dt: 0.25, stops: [0.3] }).stats.steps).to.equal(
      7,
    );
    expect([...seen]).to.include.members([0.25, 0.5, 0.75, 1, 1.1]);
  });

  it('leaves no sliver of a step by rounding', () => {
    for (const [to, dt] of [
      [1, 0.1],
      [0.3, 0.1],
      [100, 0.001],
      [2.1, 0.7],
    ]) {
      expect(solve(decay, { to, dt, method: 'rk4' }).stats.steps).to.equal(Math.round(to / dt));
    }
  });
});
