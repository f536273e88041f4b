import { expect } from 'chai';
import { createScope, Solver } from 'wiretrix';
import doubler from '../../samples/circuit/model';
import { refuseWarnings } from '../support/warnings';

describe('The circuit sample', () => {
  refuseWarnings();

  for (const method of ['auto', 'radau', 'bdf']) {
    it(`doubles the voltage under '${method}'`, () => {
      const scope = createScope({ params: doubler.params });
      doubler.setup(scope);
      const { final, stats } = scope.resolve(Solver).solve({ ...doubler.solve, method });
      // From SciPy's DOP853 on the two capacitors' voltages, with a root-finder for the junction.
      expect(final['output.volts']).to.be.closeTo(8.3912421, 5e-5);
      expect(stats.steps).to.be.below(10_000);
    });
  }
});
