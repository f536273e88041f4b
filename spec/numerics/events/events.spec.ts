import { expect } from 'chai';
import fc from 'fast-check';
import { solve } from '../../../src/solver/solve/solve';
import { expectError } from '../../support/thrown';
import { flat, scalar } from '../flat';

function ball({ height = 5, floor = 0, restitution = 0.5, direction = 'falling' }, others = []) {
  const bounce = {
    direction,
    guard: (_t, y) => y[0] - floor,
    fire: (_t, y) => (y[1] *= -restitution),
  };
  return flat([floor + height, 0], (_t, y, out) => out.set([y[1], -10]), [bounce, ...others]);
}

/** y = t. */
const clock = (...events) => scalar(0, () => 1, events);

function expectTimes({ events }, times, tolerance = 1e-9) {
  expect(events.map(({ t }) => t)).to.have.length(times.length);
  events.forEach(({ t }, i) => expect(t).to.be.closeTo(times[i], tolerance));
}

for (const method of ['auto', 'dop853', 'radau', 'rk4']) {
  const run = (model, options) => solve(model, { method, dt: 0.25, ...options });

  describe(`Events under '${method}'`, () => {
    it('fire in the direction asked for, as the run goes, backwards too', () => {
      const wave = (direction) => clock({ guard: (t) => Math.cos(Math.PI * t), direction });
      expectTimes(run(wave('both'), { to: 3 }), [0.5, 1.5, 2.5]);
      expectTimes(run(wave('falling'), { to: 3 }), [0.5, 2.5]);
      expectTimes(run(wave('rising'), { to: 3 }), [1.5]);
      expectTimes(run(wave('rising'), { from: 3, to: 0 }), [2.5, 0.5]);
    });

    it('do not fire at the start, and do at the very end', () => {
      expectTimes(run(clock({ guard: (_t, y) => y[0] }), { to: 1 }), []);
      for (const to of [0.3, 1, 7.7]) {
        const solution = run(clock({ guard: (_t, y) => y[0] - to, stop: true }), { to });
        expectTimes(solution, [to]);
        expect(solution.status).to.equal('stopped');
      }
    });

    it('fire once at a stop, and the row at that time shows what they did', () => {
      const dose = { guard: (t) => t - 5, fire: (_t, y) => (y[0] += 100) };
      for (const stops of [[], [5]]) {
        const solution = run(clock(dose), { to: 10, points: 11, stops });
        expect(solution.events).to.deep.equal([{ name: 'e0', t: 5 }]);
        expect(solution.get('y0')[5]).to.be.closeTo(105, 1e-12);
      }
      const bounces = run(ball({ direction: 'both' }), { to: 2.6, stops: [1, 2, 2.5] });
      expectTimes(bounces, [1, 2, 2.5]);
    });

    it('all fire at one instant, even if the first stops the run or moves the others', () => {
      const guards = [(t) => t - 0.7, (_t, y) => y[0] - 0.7, (_t, y) => 0.49 - y[0] * y[0]];
      const events = guards.map((guard) => ({ guard, fire: (_t, y) => (y[0] = 0), stop: true }));
      for (const stops of [[], [0.7]]) {
        const solution = run(clock(...events), { to: 2, stops });
        expect(solution.events.map(({ name }) => name)).to.deep.equal(['e0', 'e1', 'e2']);
      }
    });

    it('fire in the order of their times when those are close', () => {
      const late = { guard: (t) => t - 1.1 - 1e-10 };
      const { events } = run(clock(late, { guard: (t) => t - 1.1 }), { to: 2 });
      expect(events.map(({ name }) => name)).to.deep.equal(['e1', 'e0']);
    });

    it('fire when another event carries their guard across zero', () => {
      const dose = { guard: (t) => t - 1, fire: (_t, y) => (y[0] += 100) };
      const alarm = { guard: (_t, y) => y[0] - 50, direction: 'rising' };
      expect(run(clock(alarm, dose), { to: 2 }).events).to.deep.equal([
        { name: 'e1', t: 1 },
        { name: 'e0', t: 1 },
      ]);
    });

    it('are all found however long the steps are', () => {
      const still = scalar(0, () => 0, [{ guard: (t) => Math.sin(2 * Math.PI * t) - 0.999 }]);
      expect(run(still, { to: 300, dt: 0.9 }).events).to.have.length(600);
    });

    it('are found in any close group', () => {
      const gaps = fc.array(fc.integer({ min: -10, max: 1 }), { minLength: 1, maxLength: 4 });
      const property = fc.property(fc.integer({ min: 1, max: 900 }), gaps, (start, powers) => {
        const roots = [start / 10];
        for (const power of powers) roots.push(roots.at(-1) + 2 ** power);
        const guard = (_t, y) => roots.reduce((product, root) => product * (y[0] - root), 1);
        expectTimes(run(clock({ guard }), { to: 100, dt: 30 }), roots);
      });
      fc.assert(property, { seed: 1 });
    });

    it('tell a graze from a near miss', () => {
      const graze = (depth) => clock({ guard: (_t, y) => (y[0] - 3.1) ** 2 - depth });
      expectTimes(run(graze(1e-10), { to: 10 }), [3.1 - 1e-5, 3.1 + 1e-5]);
      expectTimes(run(graze(-1e-10), { to: 10 }), []);
    });

    it('fire once where the guard stays at zero, jumps, or is infinite', () => {
      for (const guard of [
        (t) => Math.max(0, 1.3 - t),
        (t) => (t < 1.3 ? -1 : 1),
        (t) => (t < 1.3 ? -Infinity : Infinity),
        (t) => (t - 1.3) ** 3,
      ]) {
        expectTimes(run(clock({ guard }), { to: 5 }), [1.3], 1e-6);
      }
      expectTimes(run(clock({ guard: () => 0 }), { to: 5 }), []);
    });

    it('fire each time that a guard which jumps changes sides', () => {
      expectTimes(
        run(clock({ guard: (t) => (t % 2 < 1 ? 1 : -1) }), { to: 3.5, maxStep: 0.5 }),
        [1, 2, 3],
      );
    });

    it('are not misled by large values that their guard had earlier', () => {
      const armed = flat([0, 0], (_t, _y, out) => out.set([1, 0]), [
        { guard: (t) => t - 0.5, fire: (_t, y) => (y[1] = 1) },
        { guard: (_t, y) => (y[1] ? y[0] - 1 : -1e30), fire: (_t, y) => (y[0] = 0) },
      ]);
      expectTimes(run(armed, { to: 3.5 }), [0.5, 1, 2, 3]);
      const gated = clock({ guard: (t) => (t < 1 ? 1e5 * (t - 1) - 1 : 2 - t) });
      expectTimes(run(gated, { to: 3, maxStep: 0.25 }), [1, 2]);
    });

    it('bounce a ball far from t = 0', () => {
      const from = 1.7e9;
      const solution = run(ball({ direction: 'both' }), { from, to: from + 2.6 });
      expectTimes(solution, [from + 1, from + 2, from + 2.5], 1e-4);
    });

    it('fire once where they hold the guard at zero', () => {
      const hold = { guard: (_t, y) => y[0], fire: (_t, y) => y.fill(0) };
      const solution = run(
        flat([1, -1], (_t, y, out) => out.set([y[1], 0]), [hold]),
        { to: 5 },
      );
      expectTimes(solution, [1]);
      expect(solution.final.y0).to.equal(0);
    });

    it('repeat where they move their own guard on', () => {
      const reset = { guard: (_t, y) => y[0] - 1, fire: (_t, y) => (y[0] = 0) };
      expect(run(clock(reset), { to: 2000.5 }).events).to.have.length(2000);
    });

    it('keep a ball inside a round table', () => {
      const cushion = {
        guard: (_t, [x, y]) => x * x + y * y - 1,
        fire(_t, state) {
          const [x, y, u, v] = state;
          state.set([u - 2 * (u * x + v * y) * x, v - 2 * (u * x + v * y) * y], 2);
        },
      };
      const table = flat([0, 0.6, 1, 0], (_t, y, out) => out.set([y[2], y[3], 0, 0]), [cushion]);
      expectTimes(
        run(table, { to: 160 }),
        Array.from({ length: 100 }, (_, i) => 0.8 + 1.6 * i),
        1e-7,
      );
    });

    it('end ever smaller bounces with an error, and never let the ball through the floor', () => {
      const balls = fc.record({
        height: fc.constantFrom(1e-3, 1, 5, 321),
        floor: fc.constantFrom(0, 0.1, -7, 1000),
        restitution: fc.constantFrom(0, 1e-6, 0.01, 0.3, 0.5, 0.8, 0.95),
        direction: fc.constantFrom('falling', 'both'),
      });
      const property = fc.property(balls, (setup) => {
        const { height, floor, restitution } = setup;
        const rest = (Math.sqrt(height / 5) * (1 + restitution)) / (1 - restitution);
        const error = expectError(
          () => run(ball(setup), { to: 2 * rest }),
          'EVENT_PILE_UP',
          'Model.e0',
        );
        expect(error.t).to.be.closeTo(rest, 1e-3);
        expect(Math.min(...error.solution.get('y0'))).to.be.at.least(floor - 1e-9);
      });
      fc.assert(property, { seed: 1 });
    });

    it('end the chatter of a switch with an error', () => {
      for (const level of [0, 0.3, 20]) {
        const guard = (_t, y) => y[0] - level;
        const relay = flat([level + 1, -1], (_t, y, out) => out.set([y[1], 0]), [
          { guard, direction: 'falling', fire: (_t, y) => (y[1] = 1) },
          { guard, direction: 'rising', fire: (_t, y) => (y[1] = -1) },
        ]);
        expect(expectError(() => run(relay, { to: 5 }), 'EVENT_PILE_UP').t).to.be.closeTo(1, 1e-6);
      }
    });

    it('name a guard that gives NaN, and an event that sets a variable to it', () => {
      const root = { guard: (t) => Math.sqrt(1 - t) + 1 };
      expectError(() => run(clock(root), { to: 2 }), 'NOT_FINITE', 'guard of Model.e0');
      const spoil = { guard: (t) => t - 1, fire: (_t, y) => (y[0] = NaN) };
      expectError(() => run(clock(spoil), { to: 2 }), 'NOT_FINITE', 'Model.e0 set "y0" to NaN');
    });
  });
}
