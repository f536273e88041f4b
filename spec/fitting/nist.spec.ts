import { createScope, fit, output, params, partial, variable } from 'wiretrix';
import { expectValues } from './models';
import { NIST } from './nist';

describe("a fit with default options to NIST's", () => {
  for (const [name, { curve, starts, certified, x, y }] of Object.entries(NIST)) {
    starts.forEach((start, i) => {
      it(`${name} reaches the certified values from start ${i + 1}`, () => {
        const names = start.map((_, j) => `b${j}`);
        @partial()
        class Curve {
          @params('Curve') p;
          @variable() x = 0;
          step = () => ({ x: 1 });
          @output() get y() {
            return curve(
              names.map((name) => this.p[name]),
              this.x,
            );
          }
        }
        const values = Object.fromEntries(names.map((name, j) => [`Curve.${name}`, start[j]]));
        const scope = createScope({ params: values, partials: [Curve] });
        expectValues(fit(scope, { vary: Object.keys(values), data: { t: x, y } }), certified, 1e-5);
      });
    });
  }
});
