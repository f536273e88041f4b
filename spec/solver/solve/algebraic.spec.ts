import { expect } from 'chai';
import {
  algebraic,
  at,
  createScope,
  discrete,
  fit,
  params,
  partial,
  simulate,
  Solver,
  variable,
  when,
} from 'wiretrix';
import { heun } from '../../numerics/heun';
import { expectError } from '../../support/thrown';
import { refuseWarnings } from '../../support/warnings';
import { equation, solverOf } from '../solve-models';

/** From the Test Set for IVP Solvers (F. Mazzia and C. Magherini, University of Bari). */
@partial()
class AkzoNobel {
  @variable() a = 0.444;
  @variable() b = 0.00123;
  @variable() c = 0;
  @variable() d = 0.007;
  @variable() e = 0;
  @algebraic() f = 0;

  step() {
    const { a, b, c, d, e, f } = this;
    const r1 = 18.7 * a ** 4 * Math.sqrt(b);
    const r2 = 0.58 * c * d;
    const r3 = (0.58 / 34.4) * a * e;
    const r4 = 0.09 * a * d * d;
    const r5 = 0.42 * f * f * Math.sqrt(b);
    return {
      a: -2 * r1 + r2 - r3 - r4,
      b: -r1 / 2 - r4 - r5 / 2 + 3.3 * (0.9 / 737 - b),
      c: r1 - r2 + r3,
      d: -r2 + r3 - 2 * r4,
      e: r2 - r3 + r5,
      f: 115.83 * a * d - f,
    };
  }
}

const AKZO_NOBEL = [
  0.1150794920661702, 0.001203831471567715, 0.1611562887407974, 0.0003656156421249283,
  0.01708010885264404, 0.004873531310307455,
];

@partial()
class Rectifier {
  @variable() charge = 0;
  @algebraic() diodeVolts = 0;

  step(_state, t) {
    const current = 1e-12 * Math.expm1(this.diodeVolts / 0.026);
    const supplied = (5 * Math.sin(314 * t) - this.charge / 1e-4 - this.diodeVolts) / 100;
    return { charge: current - this.charge / 0.1, diodeVolts: supplied - current };
  }
}

/** The residuals that keep a pendulum's length at 1, by the index that each gives it. */
const RODS = {
  1: ({ x, y, vx, vy, tension }) => vx * vx + vy * vy - tension * (x * x + y * y) - 9.81 * y,
  2: ({ x, y, vx, vy }) => x * vx + y * vy,
  3: ({ x, y }) => x * x + y * y - 1,
};

function pendulum(index) {
  @partial()
  class Pendulum {
    @variable() x = 1;
    @variable() y = 0;
    @variable() vx = 0;
    @variable() vy = 0;
    @algebraic() tension = 0;

    step() {
      const { x, y, vx, vy, tension } = this;
      return {
        x: vx,
        y: vy,
        vx: -tension * x,
        vy: -tension * y - 9.81,
        tension: RODS[index](this),
      };
    }
  }
  return solverOf(Pendulum);
}

/** Flow grows with the cube root of the level, which is then (4 - 2 t / 3) ** 1.5 with the tap at 1. */
@partial()
class Tank {
  @params('Tank', { defaults: { width: 1 } }) p;
  @discrete() tap = 1;
  @variable() level = 8;
  @algebraic() flow = 1;

  step() {
    return { level: -this.flow / this.p.width, flow: this.flow ** 3 - this.tap * this.level };
  }
}

/** A solver for algebraic variables `u` and `v` alone. */
function equations(residuals, guess = 1) {
  @partial()
  class Equations {
    @algebraic() u = guess;
    @algebraic() v = guess;

    step(_state, t) {
      const [u, v] = residuals(this.u, this.v, t);
      return { u, v };
    }
  }
  return solverOf(Equations);
}

/** A solver for a variable `x` and an algebraic `u`, given its rate and its residual. */
function system(start, guess, laws) {
  @partial()
  class System {
    @variable() x = start;
    @algebraic() u = guess;

    step(_state, t) {
      const [x, u] = laws(this.x, this.u, t);
      return { x, u };
    }
  }
  return solverOf(System);
}

const signedRoot = (value) => Math.sign(value) * Math.sqrt(Math.abs(value));

describe('Algebraic variables', () => {
  refuseWarnings();

  for (const method of ['auto', 'radau', 'bdf']) {
    describe(`under '${method}'`, () => {
      it('give Chemical Akzo Nobel to six digits', () => {
        const { final } = solverOf(AkzoNobel).solve({ to: 180, rtol: 1e-8, method });
        Object.values(final).forEach((value, i) =>
          expect(value / AKZO_NOBEL[i]).to.be.closeTo(1, 1e-6),
        );
      });

      it("give a rectifier's charge", () => {
        const { final, stats } = solverOf(Rectifier).solve({ to: 0.1, method });
        expect(final.charge / 2.5828977e-4).to.be.closeTo(1, 1e-5);
        expect(stats.steps).to.be.below(2000);
      });

      it('swing a pendulum', () => {
        const { x, y } = pendulum(1).solve({ to: 10, rtol: 1e-10, atol: 1e-11, method }).final;
        expect(Math.hypot(x - 0.2750875, y + 0.9614192)).to.be.below(
          method === 'bdf' ? 1e-5 : 2e-7,
        );
      });

      it('are refused by name at an index above 1', () => {
        for (const index of [2, 3]) {
          const solve = () => pendulum(index).solve({ to: 1, method });
          expectError(solve, 'ALGEBRAIC_UNDETERMINED', '"tension"', 'differentiate');
        }
      });

      it('are consistent in every row, the first among them, forwards and backwards', () => {
        for (const to of [3, -3]) {
          const solution = solverOf(Tank).solve({ to, method });
          solution.t.forEach((t, row) => {
            expect(solution.get('flow')[row]).to.be.closeTo(Math.sqrt(4 - (2 * t) / 3), 2e-5);
          });
        }
      });

      it('are made consistent after each event, and may be read by guards', () => {
        @partial()
        class Tapped extends Tank {
          @at(3) open() {
            this.tap = 8;
          }
          @when((tank) => tank.flow - 2, { direction: 'falling' }) refill(_state, t) {
            if (t > 3) this.level = 27;
          }
        }
        const solution = solverOf(Tapped).solve({ times: [3, 3.75 + 1e-4], method, rtol: 1e-8 });
        expect(solution.get('flow')[0]).to.be.closeTo(2 * Math.SQRT2, 1e-6);
        expect(solution.events.at(-1).t).to.be.closeTo(3.75, 1e-6);
        expect(solution.last('flow')).to.be.closeTo(6, 1e-4);
      });

      it('follow a jump in time, whether or not it is among the stops', () => {
        for (const stops of [[], [1]]) {
          const solver = equations((u, v, t) => [u - (t < 1 ? 2 : 5) - t, v ** 3 + v - u]);
          const { u, v } = solver.solve({ to: 5, method, stops }).final;
          expect(Math.hypot(u - 10, v - 2)).to.be.below(1e-5);
        }
      });

      it('follow a jump at a state, and a flow that turns round or starts from rest', () => {
        const relay = system(0, 0, (x, u) => [u, u - (x < 1 ? 1 : 3)]);
        expect(relay.solve({ to: 2, method }).last('x')).to.be.closeTo(4, 1e-5);
        for (const start of [0, 1]) {
          const inflow = (t) => 3 * Math.cos(t);
          const pipe = system(start, 0, (x, u, t) => [inflow(t) - u, x - u * Math.abs(u)]);
          const reduced = equation(start, (t, x) => inflow(t) - signedRoot(x));
          const right = reduced
            .solve({ to: 8, method: 'dopri5', rtol: 1e-11, atol: 1e-12 })
            .last('y');
          expect(pipe.solve({ to: 8, method }).last('x')).to.be.closeTo(right, 5e-5);
        }
      });

      it('stay at a root that is infinitely steep, as behind a shut valve', () => {
        const line = system(5, 2e4, (level, pressure) => {
          const flow = 1e-4 * signedRoot(9810 * level - pressure);
          return [(0.01 - flow) / 10, flow];
        });
        const { final, stats } = line.solve({ to: 400, method });
        expect(final.x).to.be.closeTo(5.4, 1e-5);
        expect(final.u / 9810).to.be.closeTo(5.4, 1e-5);
        expect(stats.steps).to.be.below(1000);
      });

      it('keep to their side of a pole over ten decades, as in a titration', () => {
        const flask = system(0, 1e-3, (base, h) => [
          0.01,
          h + base - 1e-14 / h - 1.8e-6 / (1.8e-5 + h),
        ]);
        expect(-Math.log10(flask.solve({ to: 20, method }).last('u'))).to.be.closeTo(13, 1e-5);
      });

      it('follow what is changed between the frames of a live run', () => {
        const scope = createScope({ partials: [Tank] });
        const tank = scope.resolve(Tank);
        const run = simulate(scope.resolve(Solver), { method, rtol: 1e-8 });
        expect(tank.flow).to.be.closeTo(2, 1e-8);
        for (let frame = 0; frame < 30; frame++) run.advance(0.1);
        expect(tank.flow).to.be.closeTo(Math.SQRT2, 1e-6);
        tank.level = 27;
        run.advance(7.5);
        expect(tank.flow).to.be.closeTo(2, 1e-6);
        run.end();
      });

      it('solve a ladder of 2,000 junctions in few evaluations', () => {
        const size = 2000;
        @partial()
        class Ladder {
          @variable() supply = 1;
          @algebraic() volts = new Float64Array(size);
          step() {
            const { supply, volts } = this;
            const inflow = volts.map(
              (own, i) => (volts[i - 1] ?? supply) + (volts[i + 1] ?? 0) - 2 * own,
            );
            return { supply: (size + 1) * (volts[0] - supply), volts: inflow };
          }
        }
        const { final, stats } = solverOf(Ladder).solve({ to: 1, method, points: 2 });
        expect(final.volts[999]).to.be.closeTo((Math.exp(-1) * 1001) / 2001, 1e-5);
        expect(stats.evaluations).to.be.below(size / 2);
      });

      it('say when their solution ceases to exist', () => {
        const solver = equations((u, v, t) => [u * u - (1 - t), v - u]);
        const error = expectError(() => solver.solve({ to: 2, method }), 'ALGEBRAIC_UNSOLVED');
        expect(error.t).to.be.closeTo(1, 1e-4);
      });
    });
  }

  it('add up what others drive into them', () => {
    @partial()
    class Junction {
      @algebraic() volts = 0;
    }
    const towards = (source, ohms) => {
      @partial({ drives: ['volts'] })
      class Resistor {
        step = ({ volts }) => ({ volts: (source - volts) / ohms });
      }
      return Resistor;
    };
    const solver = solverOf(Junction, towards(12, 100), towards(0, 200));
    expect(solver.solve({ to: 1 }).last('volts')).to.be.closeTo(8, 1e-9);
    expect(solver.steadyState().volts).to.be.closeTo(8, 1e-9);
  });

  it('take the root that is near the guess, and find one from far up an exponential', () => {
    const square = (u, v) => [u * u - 4, v - u];
    expect(equations(square, -1).solve({ to: 1 }).last('v')).to.be.closeTo(-2, 1e-9);
    const diode = (u, v) => [1e-12 * Math.expm1(u / 0.026) - 1e-3, v];
    for (const guess of [0, 5, -0.3]) {
      const { u } = equations(diode, guess).solve({ to: 1 }).final;
      expect(u).to.be.closeTo(0.026 * Math.log1p(1e9), 1e-7);
    }
  });

  it('are part of a steady state, with the sums that the model conserves', () => {
    @partial()
    class Vessels {
      @variable() left = 6;
      @variable() right = 0;
      @algebraic() flow = 0;
      step() {
        const { left, right, flow } = this;
        return { left: -flow, right: flow, flow: left - 2 * right - flow - flow ** 3 };
      }
    }
    const { left, right, flow } = solverOf(Vessels).steadyState();
    expect(Math.hypot(left - 4, right - 2, flow)).to.be.below(1e-9);
    expectError(() => pendulum(3).steadyState(), 'ALGEBRAIC_UNDETERMINED', '"tension"');
  });

  it('can be fitted', () => {
    const t = [0.5, 1, 2, 4, 6];
    const data = { t, flow: t.map((time) => Math.sqrt(4 - (2 * time) / 3 / 2.5)) };
    const scope = createScope({ partials: [Tank], params: { Tank: { width: 4 } } });
    expect(fit(scope, { vary: ['Tank.width'], data }).values['Tank.width']).to.be.closeTo(
      2.5,
      1e-5,
    );
  });

  it('are named when their residuals repeat each other, are missing, or have no root', () => {
    const solve = (residuals) => () => equations(residuals).solve({ to: 1 });
    expectError(
      solve((u, v) => [u + v - 1, 0.3 * (u + v - 1)]),
      'ALGEBRAIC_UNDETERMINED',
      '"u", "v"',
    );
    expectError(
      solve((u) => [u - 3, 0]),
      'ALGEBRAIC_UNDETERMINED',
      'variable "v"',
    );
    expectError(
      solve((u, v) => [u - 3, v * v + 1.5]),
      'ALGEBRAIC_UNSOLVED',
      '"v"',
    );
    expectError(
      solve((u, v) => [u - 3, Math.log(v - 2)]),
      'NOT_FINITE',
      'Equations.step',
      '"v"',
    );
  });

  it('are refused by explicit methods, and by the calls that give rates to other solvers', () => {
    const solver = solverOf(Tank);
    for (const method of ['dopri5', 'dop853', 'rk4', heun]) {
      const solve = () => solver.solve({ to: 1, method, dt: 0.1 });
      expectError(solve, 'INVALID_ARGUMENT', '"flow"', "'radau'");
    }
    const y = [8, 2];
    for (const call of [
      () => solver.rhs(0, y, [0, 0]),
      () => solver.step(y),
      () => solver.tstep(0, y),
    ]) {
      expect(call).to.throw('"flow"');
    }
  });
});
