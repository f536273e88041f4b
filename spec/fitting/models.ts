import { expect } from 'chai';
import { createScope, output, params, partial, variable } from 'wiretrix';

/** Takes warnings, which a spec finds in the result. */
export const quiet = { onWarning: () => {} };

/** A scope with y' = slope(p, y, t), which starts at the parameter `start`. */
export function model(values, slope, options = quiet) {
  @partial()
  class M {
    @params('M') p;
    @variable({ from: 'start' }) y = 0;

    step(_state, t) {
      return { y: slope(this.p, this.y, t) };
    }

    @output() get twice() {
      return 2 * this.y;
    }
  }
  return createScope({ params: { M: { start: 1, ...values } }, partials: [M], ...options });
}

export const decay = (values = {}, options?) =>
  model({ k: 1, ...values }, (p, y) => -p.k * y, options);
export const t = [0, 1, 2, 3, 4, 5];
export const decayed = (start, k = 0.3) => ({ t, y: t.map((time) => start * Math.exp(-k * time)) });
export const data = decayed(2);
export const noisy = { t, y: data.y.map((y, i) => y + 0.01 * (-1) ** i) };
export const BOTH = ['M.k', 'M.start'];

/** Checks that a fit converged to these values, with no warning. */
export function expectValues({ values, converged, warnings }, right, tolerance = 1e-6) {
  expect({ converged, warnings }).to.deep.equal({ converged: true, warnings: [] });
  Object.values(values).forEach((value, j) => expect(value / right[j]).to.be.closeTo(1, tolerance));
}

/** Checks that a fit gave one warning, with these parts. */
export function expectDoubt({ warnings }, ...parts) {
  expect(warnings.map(({ code }) => code)).to.deep.equal(['DOUBTFUL_FIT']);
  for (const part of parts) expect(warnings[0].message).to.include(part);
}

/** Seeded numbers: Park and Miller's generator, and Box and Muller's transform. */
export function seeded(state) {
  const uniform = () => (state = (state * 48271) % 2147483647) / 2147483647;
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  return { uniform, normal };
}
