import { expect } from 'chai';
import { createScope, fit, params, partial, variable, View } from 'wiretrix';

describe('a fit to data that begin long after the model does', () => {
  @partial()
  class Growth {
    @params('A') p: View<{ rate: number }>;
    @variable() x = 0;
    step() {
      return { x: this.p.rate };
    }
  }

  for (const [t, solve, warning] of [
    [[2006, 2007, 2009], {}, 'from 2006 to 2009, but the model starts at 0'],
    [[1790, 1900, 2000], {}, 'solve.from'],
    [[50_000, 50_010, 50_020], {}, 'solve.from'],
    [[30, 40, 50], { to: 20 }, "after the model's own run"],
    [[2006, 2007, 2009], { from: 2005 }],
    [[2006, 2007, 2009], { from: 0 }],
    [[2006, 2007, 2009], { to: 2010 }],
    [[22, 23, 24], {}],
    [[24, 24, 24], {}],
  ] as [number[], object, string?][]) {
    it(`gets ${warning ? 'a' : 'no'} warning at ${t} with ${JSON.stringify(solve)}`, () => {
      const scope = createScope({ params: { A: { rate: 1 } }, partials: [Growth], onWarning() {} });
      const { warnings } = fit(scope, { vary: ['A.rate'], data: { t, x: t }, solve });
      const doubts = warnings.filter(({ code }) => code === 'DOUBTFUL_TIME');
      expect(doubts).to.have.length(warning ? 1 : 0);
      if (warning) expect(doubts[0].message).to.include(warning);
    });
  }
});
