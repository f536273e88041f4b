import { expect } from 'chai';
import { Dopri } from 'dopri';
import { Solver as Odex } from 'odex';
import { PROBLEMS } from '../../numerics/reference-problems';
import { PARTIALS } from '../reference-partials';
import { solverOf } from '../solve-models';

function expectTutorialEnd(values) {
  PROBLEMS.tutorial.final.forEach((right, i) => expect(values[i]).to.be.closeTo(right, 1e-7));
}

describe('A solver from npm', () => {
  it('drives the tutorial through rhs: dopri', () => {
    const { rhs, initialValues } = solverOf(...PARTIALS.tutorial);
    const dopri = new Dopri(rhs, initialValues.length, { rtol: 1e-10, atol: 1e-10 });
    expectTutorialEnd(dopri.initialise(0, [...initialValues]).run(10)([10])[0]);
  });

  it('drives the tutorial through tstep: odex', () => {
    const { tstep, initialValues } = solverOf(...PARTIALS.tutorial);
    const odex = new Odex(initialValues.length);
    odex.absoluteTolerance = odex.relativeTolerance = 1e-10;
    expectTutorialEnd(odex.solve(tstep, 0, [...initialValues], 10).y);
  });
});
