import { expect } from 'chai';
import { solve } from '../../../src/solver/solve/solve';
import { expectError } from '../../support/thrown';
import { scalar } from '../flat';
import { heun } from '../heun';

const decay = scalar(1, (_t, y) => -y);
const euler = {
  order: 1,
  create:
    () =>
    ({ h, y, slope, next }) =>
      (next[0] = y[0] + h * slope[0]),
};

describe("A user's Integrator", () => {
  it('takes steps of dt', () => {
    const { final, stats } = solve(decay, { to: 1, method: euler, dt: 0.1 });
    expect(final.y0).to.be.closeTo(0.9 ** 10, 1e-14);
    expect(stats.steps).to.equal(10);
  });

  it('has its steps sized by its error, and gets outputs, stops and events', () => {
    const model = scalar(1, (t, y) => (t < 1 ? 0 : -y), [
      { guard: (_t, y) => y[0] - 0.5, stop: true },
    ]);
    const solution = solve(model, { times: [0.5, 1.5, 9], method: heun, stops: [1] });
    expect(solution.get('y0')[1]).to.be.closeTo(Math.exp(-0.5), 1e-6);
    expect(solution.t[2]).to.be.closeTo(1 + Math.LN2, 1e-6);
  });

  it('gets outputs as good as its steps, however long those are', () => {
    const exact = {
      order: 8,
      create:
        () =>
        ({ h, y, next }) =>
          (next[0] = y[0] * Math.exp(-h)),
    };
    const solution = solve(decay, { to: 2, method: exact, dt: 1 });
    solution.t.forEach((t, row) =>
      expect(solution.get('y0')[row]).to.be.closeTo(Math.exp(-t), 1e-8),
    );
  });

  it('gets a shorter step after a NaN', () => {
    const picky = {
      order: 2,
      create(size) {
        const tryStep = heun.create(size);
        return (step) => (step.h > 0.01 ? step.next.fill(NaN) : tryStep(step));
      },
    };
    const { final, stats } = solve(decay, { to: 1, method: picky, rtol: 1e-2 });
    expect(final.y0).to.be.closeTo(1 / Math.E, 1e-4);
    expect(stats.steps).to.be.at.least(100);
  });

  it('is told what it has left out', () => {
    const refuses = (method, dt, part) =>
      expectError(() => solve(decay, { to: 1, method, dt }), 'INVALID_ARGUMENT', part);
    refuses(euler, undefined, 'step.error');
    refuses({ order: 1, create: () => () => {} }, 0.1, 'step.next');
    refuses({ order: 1, create: () => {} }, 0.1, 'must return the function');
    refuses({ create: euler.create }, 0.1, '"method.order"');
    refuses({ order: 1 }, 0.1, '"create"');
  });
});
