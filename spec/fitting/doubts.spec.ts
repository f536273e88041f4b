import { expect } from 'chai';
import { createScope, fit, params, partial, variable, View } from 'wiretrix';
import { thrown } from '../support/thrown';
import {
  BOTH,
  data,
  decay,
  decayed,
  expectDoubt,
  expectValues,
  model,
  noisy,
  quiet,
  seeded,
} from './models';

describe('a fit warns', () => {
  it('of parameters that the data do not determine', () => {
    const scope = model({ a: 1, b: 2 }, (p, y) => -(p.a + p.b) * y);
    expectDoubt(
      fit(scope, { vary: ['M.a', 'M.b', 'M.start'], data: noisy }),
      'determine "M.a", "M.b":',
    );
  });

  it("where the solver's error moves a value", () => {
    const coarse = { method: 'rk4', dt: 1 };
    expectDoubt(
      fit(decay(), { vary: BOTH, data: decayed(2, 1), solve: coarse }),
      'own error moves "M.k"',
    );
    const loose = { method: 'dopri5', atol: 1e-9 };
    const tiny = { vary: ['M.k'], data: decayed(1e-12, 1), solve: loose };
    const { warnings } = fit(decay({ k: 0.9, start: 1e-12 }), tiny);
    expect(warnings).to.have.length(2);
    expect(warnings[0].code).to.equal('LOOSE_ATOL');
  });

  it('of a false minimum, which further starts get out of', () => {
    const t = Array.from({ length: 41 }, (_, i) => i / 4);
    const wave = () => model({ w: 1, start: 0 }, (p, _y, time) => p.w * Math.cos(p.w * time));
    const options = {
      vary: { 'M.w': { min: 0, max: 6 } },
      data: { t, y: t.map((time) => Math.sin(3 * time)) },
    };
    expectDoubt(fit(wave(), options), 'false minimum', '"starts"');
    expectValues(fit(wave(), { ...options, starts: 5 }), [3]);
  });

  it('not of data that are mere noise around the model', () => {
    const { normal } = seeded(2);
    const t = Array.from({ length: 30 }, (_, i) => i);
    const options = { vary: ['M.start'], data: { t, y: t.map(() => 5 + normal()) } };
    expect(fit(decay({ k: 0 }), options).warnings).to.deep.equal([]);
  });

  it("of an experiment's parameter that is read only in a constructor", () => {
    @partial()
    class M {
      @variable() y;
      constructor(@params('M') public p: View<{ k: number; start: number }>) {
        this.y = p.start;
      }
      step = () => ({ y: -this.p.k * this.y });
    }
    const scope = createScope({ params: { M: { k: 1, start: 2 } }, partials: [M], ...quiet });
    const experiments = [2, 2.1].map((start) => ({
      data: decayed(start),
      params: { M: { start } },
    }));
    expectDoubt(fit(scope, { vary: ['M.k'], experiments }), '"M.start"', 'changes none');
  });

  it("through the scope's handler, which may throw", () => {
    const onWarning = (warning) => {
      throw warning;
    };
    const hurried = () =>
      fit(decay({ k: 8 }, { onWarning }), { vary: BOTH, data, maxIterations: 1 });
    expect(thrown(hurried)).to.include({ code: 'DOUBTFUL_FIT' });
  });
});
