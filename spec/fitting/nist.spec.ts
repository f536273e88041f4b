import { expectValues } from './models';
import { fitNist, NIST } from './nist';

describe("a fit with default options to NIST's", () => {
  for (const [name, { starts, certified }] of Object.entries(NIST)) {
    starts.forEach((start, i) => {
      it(`${name} reaches four digits of the certified values from start ${i + 1}`, () =>
        expectValues(fitNist(name, start), certified, 5e-5));
    });
  }
});
