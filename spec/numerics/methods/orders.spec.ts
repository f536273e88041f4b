import { expect } from 'chai';
import { Interpolant } from '../../../src/numerics/interpolant';
import { createMethod } from '../../../src/numerics/methods/create-method';
import { Step } from '../../../src/numerics/step';
import { flat } from '../flat';
import { heun } from '../heun';

const NONLINEAR = {
  exact: (t) => [Math.exp(Math.sin(t * t)), Math.exp(Math.cos(t * t))],
  rhs(t, y, out) {
    out[0] = 2 * t * y[0] * Math.log(y[1]);
    out[1] = -2 * t * y[1] * Math.log(y[0]);
  },
};

// Newton's iteration is exact on this one, even at the loose tolerance that makes every step good.
const LINEAR = {
  exact: (t) => [Math.sin(3 * t), Math.exp(t)],
  rhs(t, y, out) {
    out[0] = 3 * Math.cos(3 * t) - (y[0] - Math.sin(3 * t)) + (y[1] - Math.exp(t));
    out[1] = y[1] - 2 * (y[0] - Math.sin(3 * t));
  },
};

/** Walks from 0 to 2 in equal steps. Returns the worst errors at their ends and inside them. */
function errors(method, { exact, rhs }, steps, { afresh }) {
  const step = new Step(flat(exact(0), rhs), { rtol: 0.5, atol: Float64Array.of(1e3, 1e3) });
  const stepper = createMethod(step, { method, maxSteps: steps });
  const path = new Interpolant(2);
  const inside = new Float64Array(2);
  const gap = (t, y) => Math.hypot(...exact(t).map((right, i) => y[i] - right));
  const worst = { ends: 0, inside: 0 };
  step.latest = 2;
  step.h = path.h = 2 / steps;
  for (let k = 1; k <= steps; k++) {
    if (afresh) step.y.set(exact(step.t));
    step.evaluate(0, step.y, step.slope);
    step.end = k * step.h;
    path.start = step.t;
    expect(stepper.attempt() && stepper.interpolate(path)).to.equal(true);
    for (const t of [step.t + 0.3 * step.h, step.t + 0.8 * step.h]) {
      path.read(Float64Array.of(t), 0, 1, inside, 0);
      worst.inside = Math.max(worst.inside, gap(t, inside));
    }
    worst.ends = Math.max(worst.ends, gap(step.end, step.next));
    step.advance();
  }
  return worst;
}

describe('The measured order', () => {
  for (const [name, method, order, denseOrder, problem, steps] of [
    ['dopri5', 'dopri5', 5, 4, NONLINEAR, 200],
    ['dop853', 'dop853', 8, 7, NONLINEAR, 40],
    ['radau', 'radau', 5, 3, LINEAR, 40],
    ['rk4', 'rk4', 4, 3, NONLINEAR, 200],
    ['an Integrator', heun, 2, 2, NONLINEAR, 200],
  ]) {
    const measure = (where, afresh) => {
      const [coarse, fine] = [steps, 2 * steps].map((n) => errors(method, problem, n, { afresh }));
      return Math.log2(coarse[where] / fine[where]);
    };

    it(`of ${name} is ${order}`, () => {
      expect(measure('ends', false)).to.be.closeTo(order, 0.3);
    });

    it(`of the dense output of ${name} is ${denseOrder}`, () => {
      // The error within one step from exact values is one power higher than the order.
      expect(measure('inside', true) - 1).to.be.closeTo(denseOrder, 0.3);
    });
  }
});
