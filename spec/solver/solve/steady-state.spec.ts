import { expect } from 'chai';
import fc from 'fast-check';
import {
  at,
  createScope,
  discrete,
  every,
  output,
  params,
  partial,
  Solver,
  variable,
} from 'wiretrix';
import { steadyState } from '../../../src/solver/solve/steady-state';
import { flat } from '../../numerics/flat';
import { expectError } from '../../support/thrown';
import { networkAsVector } from '../large-models';
import { PARTIALS } from '../reference-partials';
import { heatedRod } from '../solve-growth-models';
import { equation, solverOf } from '../solve-models';

const rootOf = (initial, rates) =>
  Object.values(steadyState(flat(initial, (_t, y, out) => out.set(rates(...y)))));

function expectNear(values, right, tolerance = 1e-9) {
  right.forEach((value, i) =>
    expect(values[i]).to.be.closeTo(value, tolerance * (1 + Math.abs(value))),
  );
}

describe('steadyState', () => {
  it('gives variables and outputs by name, and leaves them in the fields', () => {
    @partial()
    class Tank {
      @variable() level = 1;
      step = () => ({ level: 3 - Math.sqrt(this.level) });
      @output() get volume() {
        return 2 * this.level;
      }
    }
    const scope = createScope({ params: {}, partials: [Tank] });
    const { level, volume } = scope.resolve(Solver).steadyState();
    expectNear([level, volume, scope.resolve(Tank).level], [9, 18, 9]);
  });

  it('takes the model at the time asked for', () => {
    expectNear([equation(0, (t, y) => t - y).steadyState({ t: 4 }).y], [4]);
  });

  it('damps the steps that would overshoot, or leave the domain', () => {
    expectNear(
      rootOf([50], (y) => [-Math.atan(y - 2)]),
      [2],
    );
    expectNear(
      rootOf([100], (y) => [-Math.log(y)]),
      [1],
    );
    expectNear(
      rootOf([1], (y) => [-Math.sqrt(y)]),
      [0],
    );
  });

  it('finds a state that the model circles or runs from', () => {
    expectNear(
      rootOf([30, 18], (x, y) => [x * (0.5 - 0.025 * y), y * (0.025 * x - 0.8)]),
      [32, 20],
    );
    expectNear(
      rootOf([0], (y) => [y - 3]),
      [3],
    );
  });

  it('prefers where the model settles to a far root that it runs from', () => {
    const growth = (b) => 0.5 * b * (1 - b / 800);
    for (const start of [1e-3, 100, 390]) {
      expectNear(
        rootOf([start, 5], (b, c) => [growth(b), 100 * (b - c)]),
        [800, 800],
      );
    }
    expectNear(
      rootOf([3], (angle) => [-Math.sin(angle)]),
      [Math.PI],
    );
  });

  it('warns of an endless @every that changes the rates, and of no other', () => {
    const codesOf = (until: number) => {
      @partial()
      class Stock {
        @variable() mass = 900;
        @discrete() samples = 0;
        step = () => ({ mass: 800 - this.mass });
        @every(1) sample() {
          this.samples++;
        }
        @every(1, { until }) harvest() {
          this.mass *= 0.7;
        }
      }
      const codes: string[] = [];
      const scope = createScope({ partials: [Stock], onWarning: ({ code }) => codes.push(code) });
      scope.resolve(Solver).steadyState();
      return codes;
    };
    expect(codesOf(Infinity)).to.deep.equal(['SCHEDULE_MISSED']);
    expect(codesOf(5)).to.deep.equal([]);
  });

  it('starts from a singular Jacobian', () => {
    expectNear(
      rootOf([0], (y) => [1 - y ** 3]),
      [1],
    );
  });

  it('does not mind the units', () => {
    const [large, small] = rootOf([1e11, 1e-8], (x, y) => [
      1e-20 * (4e24 - x * x),
      1e9 * (x * 1e-21 - y),
    ]);
    expectNear([large / 2e12, small / 2e-9], [1, 1]);
  });

  it('sizes its tolerance by the values, also where all start at 0', () => {
    @partial()
    class Binding {
      @variable() a = 5e-12;
      @variable() b = 1e-12;
      @variable() ab = 0;
      step() {
        const flow = 1e9 * this.a * this.b - 1e-4 * this.ab;
        return { a: -flow, b: -flow, ab: flow };
      }
    }
    expectNear([solverOf(Binding).steadyState().ab / 1e-12], [3.05 - Math.sqrt(3.05 ** 2 - 5)]);
    for (const unit of [1, 1e-9, 1e-15, 1e-24]) {
      for (const loss of [(x) => x * x, (x) => x * x * x + x - 6, (x) => (12 * x) / (4 + x)]) {
        const { y } = equation(0, (_t, y) => unit * (4 - loss(y / unit))).steadyState();
        expectNear([y / unit], [2]);
      }
    }
  });

  it('gives the root even where atol is coarser than the values', () => {
    const model = { ...flat([0], (_t, [y], out) => (out[0] = 1e-9 - y - 2e9 * y * y)), warn() {} };
    for (const atol of [1e-6, 1e-8, 1e-9])
      expectNear([steadyState(model, { atol }).y0 / 5e-10], [1]);
  });

  it('starts from initial values, or after a solution with all that its events had set', () => {
    @partial()
    class Tank {
      @params('Tank') p;
      @variable() level = 1;
      @discrete() open = true;
      step(_state, t) {
        return { level: this.p.inflow + t - (this.open ? 2 : 1) * this.level };
      }
      @at(5) shut() {
        this.open = false;
        this.p.inflow = 3;
      }
    }
    const solver = createScope({ partials: [Tank], params: { Tank: { inflow: 1 } } }).resolve(
      Solver,
    );
    const after = solver.solve({ to: 10 });
    const asked = [{ after }, { after, t: 0 }, { initial: { open: false } }, {}];
    expectNear(
      asked.map((options) => solver.steadyState(options).level),
      [13, 3, 1, 0.5],
    );
    const bistable = equation(1, (_t, y) => y - y ** 3);
    expectNear([bistable.steadyState({ initial: { y: -2 } }).y], [-1]);
    expectError(() => solver.steadyState({ after: {} }), 'INVALID_ARGUMENT', '"after"');
  });

  it('stays within the bounds, and shows the model nothing beyond them', () => {
    @partial()
    class Tanks {
      @variable({ min: 0, max: 2 }) upper = 1;
      @variable({ min: 0 }) lower = 1;
      @variable({ min: 0 }) drained = 1;
      step() {
        const { upper, lower, drained } = this;
        expect(Math.min(upper, 2 - upper, lower, drained)).to.be.at.least(0);
        return { upper: 5 - upper, lower: upper - Math.sqrt(lower), drained: -1 - drained };
      }
    }
    expectNear(Object.values(solverOf(Tanks).steadyState()), [2, 4, 0]);
  });

  it('leaves discrete fields, and variables with no rate, exactly as they are', () => {
    @partial()
    class Heater {
      @discrete() gear = 1;
      @variable() phase = 2;
      @variable() warmth = 0;
      step() {
        return {
          warmth: [1, 2, 3][this.gear] * [4, 5, 6][this.phase].valueOf() - this.warmth ** 2,
        };
      }
    }
    const { gear, phase, warmth } = solverOf(Heater).steadyState();
    expect([gear, phase]).to.deep.equal([1, 2]);
    expectNear([warmth], [Math.sqrt(12)]);
  });

  it('balances a network of 10,000 nodes, and shares out the heat of a closed grid', () => {
    const { T } = networkAsVector(10_000).steadyState();
    const lost = T.reduce((sum, warmth, i) => (i % 10 === 0 ? sum + 0.1 * (warmth - 20) : sum), 0);
    expectNear([lost], [1000], 1e-8);

    const side = 80;
    const start = Array.from({ length: side * side }, (_, i) => i % 4);
    const grid = flat(start, (_t, u, out) => {
      out.fill(0);
      for (let i = 0; i < u.length; i++) {
        for (const j of [(i + 1) % u.length, (i + side) % u.length]) {
          out[i] += u[j] - u[i];
          out[j] += u[i] - u[j];
        }
      }
    });
    expectNear(Object.values(steadyState(grid)), start.fill(1.5));
  });

  it('keeps what the model conserves, and what it never changes', () => {
    const binding = (a, b, ab) => {
      const flow = a * b - 2 * ab;
      return [-flow, -flow, flow, 0];
    };
    expectNear(rootOf([3, 2, 0, 7], binding), [2, 1, 1, 7]);
    expectNear(
      rootOf([5, 0], (a, dimer) => [-2 * (a * a - dimer / 2), a * a - dimer / 2]),
      [1, 2],
    );
  });

  it('shares out the total of any closed ring of reactions, however stiff', () => {
    const powers = fc.array(fc.integer({ min: -4, max: 6 }), { minLength: 2, maxLength: 8 });
    const property = fc.property(powers, (exponents) => {
      const rates = exponents.map((power) => 1.3 * 10 ** power);
      const ring = (...y) => y.map((value, i) => rates.at(i - 1) * y.at(i - 1) - rates[i] * value);
      const lap = rates.reduce((sum, rate) => sum + 1 / rate, 0);
      expectNear(
        rootOf(
          rates.map((_, i) => Number(i === 0)),
          ring,
        ),
        rates.map((rate) => 1 / rate / lap),
      );
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it('does not take a slow leak for a conservation law', () => {
    expectNear(
      rootOf([1, 0], (a, b) => [1e5 * (b - a), 1e5 * (a - b) + 1e-2 * (4 - b)]),
      [4, 4],
      1e-7,
    );
  });

  it('solves the stiff reference problems, and a rod of 20,000 points', () => {
    const { a, b, c } = solverOf(...PARTIALS.robertson).steadyState();
    expectNear([a, b, c], [0, 0, 1]);
    const hires = solverOf(...PARTIALS.hires);
    expectNear(Object.values(hires.steadyState()), Object.values(hires.solve({ to: 1e6 }).final));
    for (const size of [500, 20_000]) {
      expect(Math.max(...heatedRod(size).solver.steadyState().u.map(Math.abs))).to.be.below(1e-11);
    }
  });

  it('gives a chain of enzymes its positive state, or none, and never one beyond a pole', () => {
    const power = fc.integer({ min: -10, max: 20 }).map((tenths) => 1.01 * 10 ** (tenths / 10));
    const enzymes = fc.array(fc.tuple(power, power), { minLength: 1, maxLength: 4 });
    const property = fc.property(enzymes, (chain) => {
      const flow = (y, i) => (i < 0 ? 1 : (chain[i][0] * y[i]) / (chain[i][1] + y[i]));
      const find = () =>
        rootOf(
          chain.map(() => 1),
          (...y) => y.map((_, i) => flow(y, i - 1) - flow(y, i)),
        );
      if (chain.some(([most]) => most < 1)) expectError(find, 'NO_STEADY_STATE');
      else
        expectNear(
          find(),
          chain.map(([most, half]) => half / (most - 1)),
          1e-7,
        );
    });
    const examples = [
      [
        [
          [0.62, 55],
          [11.4, 0.34],
          [11.4, 1.2],
        ],
      ],
    ];
    fc.assert(property, { seed: 1, numRuns: 150, examples });
  });

  for (const slope of [
    () => 1e-30,
    (y) => 1 + y * y,
    (y) => Math.exp(-y),
    (y) => 1 / y,
    (y) => 2 + Math.sin(y),
    (y) => (y > 0 ? -1 : 1),
    (y) => 1e-6 + (y - 2) ** 2,
  ]) {
    it(`finds none for y' = ${String(slope).split('=> ')[1]}`, () => {
      const solver = equation(1, (_t, y) => slope(y));
      expectError(() => solver.steadyState(), 'NO_STEADY_STATE', '"y"');
    });
  }

  it('says what is wrong with its options or its start', () => {
    const solver = equation(-1, (_t, y) => Math.sqrt(y));
    expectError(() => solver.steadyState({ rtl: 1 }), 'UNKNOWN_OPTION', '"rtol"');
    expectError(() => solver.steadyState({ t: NaN }), 'INVALID_ARGUMENT', '"t"');
    expectError(() => solver.steadyState(), 'NOT_FINITE', 'Equation.step returned NaN for "y"');
  });
});
