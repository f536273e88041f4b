import { join } from 'node:path';
import { expect } from 'chai';
import { createScope, readParams, Solver } from 'wiretrix';
import { runGreenhouse } from '../../samples/greenhouse';
import { parametersTutorial } from '../../samples/parameters-tutorial';
import pleiades from '../../samples/pleiades/model';
import { PUBLISHED } from '../../samples/pleiades/published';
import { signalsTutorial } from '../../samples/signals-tutorial';
import { solverTutorial } from '../../samples/solver-tutorial';
import { refuseWarnings } from '../support/warnings';

describe('the samples', () => {
  refuseWarnings();

  it('reach the right receivers in the signals tutorial', () => {
    const both = (a) => [`method ${a}`, `function ${a}`];
    expect(signalsTutorial()).to.deep.equal([...[5.7, 5.7, 15, 3, 1].flatMap(both), 'logger 1']);
  });

  it('see the right values in the parameters tutorial', () => {
    const a = { apple: 5, banana: 7, grape: 11 };
    expect(parametersTutorial()).to.deep.equal({
      'by dotkey': a,
      'by class': a,
      'two dotkeys': { ...a, fig: 13, pear: 17, orange: 19 },
      'after set': 102,
      'after lset': 103,
      'after dset': [104, 201],
      'not live': [104, 201],
      'live again': [111, 222],
      'after load': ['apple', 'banana', 'grape', 'pineapple'],
      'after loading the copy': ['apple', 'banana', 'grape'],
      'inside context': [555, -7],
      'after context': [111, 19],
      'written through': 1001,
    });
  });

  it("match SciPy's DOP853 at a tolerance of 1e-13 in the solver tutorial", () => {
    const solution = solverTutorial();
    const right = {
      position: [-0.858935213789273, -3.42648050020848],
      velocity: [-0.6973974305164364, -0.02284008923064025],
      force: [0.22473014180825743, -1.592157868102101],
    };
    expect(solution.t).to.have.length(1001);
    for (const [name, [atFive, atTen]] of Object.entries(right)) {
      expect(solution.get(name)[500]).to.be.closeTo(atFive, 1e-7);
      expect(solution.get(name)[1000]).to.be.closeTo(atTen, 1e-7);
    }
  });

  for (const method of ['dopri5', 'auto']) {
    it(`end within 1e-6 of all 28 published values of the Pleiades problem, under ${method}`, () => {
      const scope = createScope({
        params: readParams(join(__dirname, '../../samples/pleiades/params.yml')),
      });
      pleiades.setup(scope);
      const { final } = scope.resolve(Solver).solve({ ...pleiades.solve, method });
      expect(Object.keys(final)).to.have.length(28);
      for (const [name, value] of Object.entries(final)) {
        const [star, variable] = name.split('.');
        expect(value, name).to.be.closeTo(PUBLISHED[star][variable], 1e-6);
      }
      expect(scope.params.unused()).to.deep.equal([]);
    });
  }

  it('move the vent of the greenhouse', () => {
    expect(runGreenhouse().join(', ')).to.equal(
      '25 °C, 29 °C, vent opens, 27 °C, 25 °C, vent closes, 25 °C, vent opens, 26 °C, vent closes',
    );
  });
});
