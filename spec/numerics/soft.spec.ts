import { expect } from 'chai';
import fc from 'fast-check';
import { soft } from '../../src/numerics/soft';
import { expectError } from '../support/thrown';

/** Each soft function, with the limits 1 and 3, beside the hard one that it stands in for. */
const PAIRS = {
  floor: [(x, scale) => soft.floor(x, 1, scale), (x) => Math.max(x, 1)],
  ceil: [(x, scale) => soft.ceil(x, 1, scale), (x) => Math.min(x, 1)],
  clip: [(x, scale) => soft.clip(x, 1, 3, scale), (x) => Math.min(Math.max(x, 1), 3)],
  posdiff: [(x, scale) => soft.posdiff(x, 1, scale), (x) => Math.max(x - 1, 0)],
  negdiff: [(x, scale) => soft.negdiff(x, 1, scale), (x) => Math.min(x - 1, 0)],
  above: [(x, scale) => soft.above(x, 1, scale), (x) => Number(x > 1)],
  below: [(x, scale) => soft.below(x, 1, scale), (x) => Number(x < 1)],
  within: [(x, scale) => soft.within(x, 1, 3, scale), (x) => Number(x > 1 && x < 3)],
  outside: [(x, scale) => soft.outside(x, 1, 3, scale), (x) => Number(x < 1 || x > 3)],
  sign: [(x, scale) => soft.sign(x - 1, scale), (x) => Math.sign(x - 1)],
  gaussian: [(x, scale) => soft.gaussian(x, 1, scale), () => 0],
};

describe('soft', () => {
  for (const [name, [smooth, hard]] of Object.entries(PAIRS)) {
    it(`${name} is the hard function away from its limits, out to infinity`, () => {
      for (const x of [-Infinity, -1e308, -5, 0.99, 1.01, 2, 2.99, 3.01, 1e308, Infinity]) {
        if (smooth(x) !== hard(x)) expect(smooth(x), `at ${x}`).to.be.closeTo(hard(x), 1e-12);
      }
    });

    it(`${name} has no kink at its limit`, () => {
      const slope = (a, b) => (smooth(b, 0.1) - smooth(a, 0.1)) / (b - a);
      expect(slope(1 - 1e-6, 1)).to.be.closeTo(slope(1, 1 + 1e-6), 1e-3);
    });

    it(`${name} overflows for no input`, () => {
      const scales = fc.double({ min: 1e-300, max: 1e6, noNaN: true });
      const inputs = fc.double({ noNaN: true, noDefaultInfinity: true });
      fc.assert(
        fc.property(inputs, scales, (x, scale) => Number.isFinite(smooth(x, scale))),
        { seed: 1 },
      );
    });
  }

  it('follows softplus, the logistic function and the bell curve', () => {
    expect(soft.floor(1.5, 1, 0.5)).to.be.closeTo(1 + 0.5 * Math.log(1 + Math.E), 1e-15);
    expect(soft.above(1.5, 1, 0.5)).to.be.closeTo(1 / (1 + 1 / Math.E), 1e-15);
    expect(soft.sign(0.5, 0.5)).to.be.closeTo(2 / (1 + 1 / Math.E) - 1, 1e-15);
    expect(soft.gaussian(2, 1, 0.5)).to.be.closeTo(Math.exp(-2), 1e-15);
    expect(soft.floor(0, 0)).to.be.closeTo(1e-4 * Math.LN2, 1e-19);
  });

  it('passes NaN on, and refuses a scale that is not above 0', () => {
    for (const [smooth] of Object.values(PAIRS)) {
      expect(smooth(NaN)).to.be.NaN;
      expectError(() => smooth(1, 0), 'INVALID_ARGUMENT', 'scale');
    }
  });
});
