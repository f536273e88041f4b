import { expect } from 'chai';
import {
  algebraic,
  createScope,
  discrete,
  every,
  fit,
  params,
  partial,
  Solver,
  variable,
} from 'wiretrix';
import { solve } from '../../../src/solver/solve/solve';
import { flat, scalar } from '../../numerics/flat';
import { expectError } from '../../support/thrown';
import { refuseWarnings } from '../../support/warnings';
import { equation, solverOf } from '../solve-models';

const ADAPTIVE = ['auto', 'dopri5', 'dop853', 'radau', 'bdf'] as const;

describe('The default atol', () => {
  refuseWarnings();

  for (const method of ADAPTIVE) {
    it(`follows a small initial value under '${method}'`, () => {
      const solution = equation(1e-12, (_t, y) => -y).solve({ to: 5, method });
      expect(solution.last('y') / (1e-12 * Math.exp(-5))).to.be.closeTo(1, 1e-4);
    });

    it(`follows small values that all start at 0 under '${method}'`, () => {
      for (const input of [
        () => 1,
        Math.sin,
        (t) => (t > 19 ? 1 : 0),
        (t) => (t > 19 ? 50 * Math.cos(50 * t) : 0),
      ]) {
        const [small, plain] = [1e-15, 1].map(
          (unit) =>
            equation(0, (t, y) => unit * input(t) - 3 * y)
              .solve({ to: 20, method })
              .last('y') / unit,
        );
        expect(small).to.be.closeTo(plain, 1e-4);
      }
    });

    it(`lets rounding noise around zero neither slow nor fail '${method}'`, () => {
      const noise = (x) => (x + 0.1) * 3 - 0.3 - 3 * x;
      for (const [start, trace] of [
        [0, 1],
        [1e-17, 1],
        [0, 1e-15],
      ]) {
        const steps = (atol) => {
          const model = flat([1, 0, start, trace], (_t, y, out) =>
            out.set([y[1], -y[0], noise(y[0]), -0.1 * y[3]]),
          );
          const { steps, rejected } = solve(model, { to: 200, method, atol }).stats;
          return steps + rejected;
        };
        // Finding the noise costs some steps once.
        expect(steps(undefined)).to.be.below(1.1 * steps(1e-9) + 50);
      }
    });

    it(`does not take a jump in a small rate for noise under '${method}'`, () => {
      const solver = equation(1e-12, (_t, y) => (y > 5e-13 ? -3 * y : -y));
      const right = 5e-13 * Math.exp(Math.LN2 / 3 - 5);
      expect(solver.solve({ to: 5, method }).last('y') / right).to.be.closeTo(1, 2e-4);
    });

    it(`lets a model be nothing but noise under '${method}'`, () => {
      const solver = equation(0, (t) => Math.sin(t) ** 2 + Math.cos(t) ** 2 - 1);
      const { stats, final } = solver.solve({ to: 20, method });
      expect(stats.steps + stats.rejected).to.be.below(200);
      expect(final.y).to.be.closeTo(0, 1e-12);
    });
  }

  it('gives way, with a warning, where a tiny ripple would take all the steps', () => {
    @partial()
    class Ripple {
      @variable() y = 0;
      step = (_state, t) => ({ y: 1e-10 * Math.cos(30 * t) });
    }
    const solver = createScope({ partials: [Ripple], onWarning() {} }).resolve(Solver);
    const { status, warnings } = solver.solve({ to: 100, maxSteps: 1000 });
    expect([status, warnings.map(({ code }) => code)]).to.deep.equal(['done', ['LOOSE_ATOL']]);
  });

  it('lets generators on a grid start from a steady state that holds rounding noise', () => {
    @partial()
    class Grid {
      @algebraic() bus = [0, 0, 0];
      @variable() angle = [0, 0, 0];
      @variable() steam = [0.8, 0.8, 0.8];
      @variable() w0 = 0;
      @variable() w1 = 0;
      @variable() w2 = 0;

      step() {
        const { bus, angle, steam } = this;
        const w = [this.w0, this.w1, this.w2];
        const power = w.map((_, i) => 5 * Math.sin(angle[i] - bus[i]));
        const line = (i) => 3 * Math.sin(bus[i % 3] - bus[(i + 1) % 3]);
        const [w0, w1, w2] = [10, 6, 10].map((mass, i) => (steam[i] - power[i] - 10 * w[i]) / mass);
        const residuals = [0.5, 0.5, 1.4].map((load, i) => power[i] - load - line(i) + line(i + 2));
        const governed = w.map((each, i) => 2 * (0.8 - 20 * each - steam[i]));
        return { bus: residuals, steam: governed, angle: w.map((each) => 314 * each), w0, w1, w2 };
      }
    }
    const solver = createScope({ partials: [Grid] }).resolve(Solver);
    const steady = solver.steadyState();
    for (let k = 1; k <= 100; k++) {
      const { stats, warnings } = solver.solve({
        to: 5,
        initial: { ...steady, w0: k * 1e-18, w1: 0, w2: 0 },
        maxSteps: 3000,
      });
      expect([stats.steps < 200, warnings], String(stats.steps)).to.deep.equal([true, []]);
    }
  });

  it('serves a fit', () => {
    @partial()
    class Decay {
      @params('Decay') p;
      @variable() c = 1e-12;
      step = () => ({ c: -this.p.k * this.c });
    }
    const t = [1, 2, 4, 6, 10, 15];
    const scope = createScope({ partials: [Decay], params: { Decay: { k: 1 } } });
    const data = { t, c: t.map((time) => 1e-12 * Math.exp(-0.3 * time)) };
    expect(fit(scope, { vary: ['Decay.k'], data }).values['Decay.k']).to.be.closeTo(0.3, 1e-7);
  });
});

describe('A fast start', () => {
  for (const method of ADAPTIVE) {
    it(`is followed at any time under '${method}'`, () => {
      for (const from of [0, 1, -5, 1e6]) {
        const solution = equation(1e3, (_t, y) => 1e40 / y).solve({ from, to: from + 1, method });
        expect(solution.last('y') / Math.sqrt(2e40)).to.be.closeTo(1, 1e-4);
      }
    });
  }
});

describe("The default longest step of 'auto'", () => {
  const pulse = () => equation(0, (t) => Math.exp(-(((t - 70) / 0.5) ** 2)));

  it('keeps a flat stretch from hiding a pulse', () => {
    expect(pulse().solve({ to: 100 }).last('y')).to.be.closeTo(0.5 * Math.sqrt(Math.PI), 1e-5);
  });

  it("finds every pulse of a rectifier's current", () => {
    const solver = equation(0, (t, volts) => {
      const drop = 5 * Math.sin(314 * t) - volts;
      let [low, high] = [-20, 2];
      for (let k = 0; k < 60; k++) {
        const diode = (low + high) / 2;
        if ((drop - diode) / 100 > 1e-12 * Math.expm1(diode / 0.026)) low = diode;
        else high = diode;
      }
      return ((drop - low) / 100 - volts / 1000) / 1e-4;
    });
    expect(solver.solve({ to: 0.1 }).last('y')).to.be.closeTo(2.5829, 1e-4);
  });

  it('is lifted by maxStep, and does not count against maxSteps', () => {
    const solver = equation(1, () => 1);
    const { steps } = solver.solve({ to: 100, maxStep: Infinity }).stats;
    expect(steps).to.be.below(10);
    expect(solver.solve({ to: 100, maxSteps: steps }).stats.steps).to.be.at.least(50);
  });
});

describe('A zero that the solution cannot pass', () => {
  for (const method of ['auto', 'radau', 'bdf'] as const) {
    it(`is not leapt over by '${method}', in either sign and with any saturation`, () => {
      for (const half of [1e-3, 1e-6, 1e-8]) {
        for (const sign of [1, -1]) {
          const solver = equation(10 * sign, (_t, s) => -s / (half + sign * s));
          expect(solver.solve({ to: 30, method }).last('y')).to.be.closeTo(0, 1e-7);
        }
      }
    });

    it(`holds a substrate that is also supplied, under '${method}'`, () => {
      const solver = equation(10, (_t, s) => 0.5 - s / (1e-6 + s));
      expect(solver.solve({ to: 60, method }).last('y')).to.be.closeTo(1e-6, 1e-8);
    });
  }

  it('costs one evaluation for a value that may pass', () => {
    const model = scalar(1, (t) => -Math.sin(t));
    const { steps, rejected, evaluations } = solve(model, { to: 50, method: 'dopri5' }).stats;
    expect(evaluations).to.equal(6 * (steps + rejected) + 3);
  });
});

describe('Bounds', () => {
  refuseWarnings();

  @partial()
  class Tank {
    @variable({ min: 0, max: 1 }) level = 0.5;
    step = (_state, t) => ({ level: Math.cos(t) + 0 * Math.sqrt(this.level * (1 - this.level)) });
  }

  for (const method of [...ADAPTIVE, 'rk4'] as const) {
    it(`hold in every row, and let go when the rate turns, under '${method}'`, () => {
      const solution = solverOf(Tank).solve({
        to: 5.5,
        points: 1001,
        method,
        dt: 0.001,
        dense: true,
      });
      const levels = solution.get('level');
      expect([Math.min(...levels), Math.max(...levels)]).to.deep.equal([0, 1]);
      expect(solution.at(2.5).level).to.be.closeTo(Math.sin(2.5), 1e-4);
      expect(solution.last('level')).to.be.closeTo(1 + Math.sin(5.5), 1e-4);
    });
  }

  @partial()
  class Converter {
    @variable({ min: 0 }) current = 0;
    @variable() volts = 0;
    @discrete() supply = 0;
    step = () => ({
      current: (this.supply - this.volts) / 2e-5,
      volts: (this.current - this.volts / 20) / 1e-5,
    });

    @every(1e-5) close() {
      this.supply = 12;
    }

    @every(1e-5, { offset: 3e-6 }) open() {
      this.supply = 0;
    }
  }

  for (const method of ADAPTIVE) {
    it(`act as the diode of a buck converter, in each of its cycles, under '${method}'`, () => {
      // The right value is from two million steps of the midpoint rule.
      const solution = solverOf(Converter).solve({ to: 1e-3, method, maxSteps: 20_000 });
      expect(solution.last('volts')).to.be.closeTo(5.753627, 1e-4);
    });
  }

  it('refuse an initial value outside', () => {
    const solver = solverOf(Tank);
    expectError(
      () => solver.solve({ to: 1, initial: { level: 2 } }),
      'INVALID_ARGUMENT',
      'max of 1',
    );
  });
});
