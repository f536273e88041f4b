import { join } from 'node:path';
import { expect } from 'chai';
import { createScope, readParams, Solver } from 'wiretrix';
import model from '../../samples/pid/model';
import { refuseWarnings } from '../support/warnings';

/** The air at each second, by the exact response of two lags to a power that is held for 0.1 s. */
function byHand(delayInTenths: number): number[] {
  const [fast, slow] = [Math.exp(-0.1 / 12), Math.exp(-0.1 / 60)];
  const [airs, powers]: number[][] = [[], []];
  let [element, air, integral, lastAir, power] = [0, 0, 0, 0, 0];
  for (let k = 0; k <= 6000; k++) {
    if (k % 10 === 0) airs.push(air);
    if (k % 5 === 0) {
      const error = (k < 3000 ? 160 : 100) - air;
      const wanted = 0.0202 * error + integral - 0.3 * (air - lastAir);
      power = Math.min(Math.max(wanted, 0), 1);
      if (wanted >= 0 && wanted <= 1) integral += 0.0002 * error;
      lastAir = air;
    }
    powers.push(power);
    const goal = 250 * (powers[k - delayInTenths] ?? 0);
    air = goal + (air - goal) * slow + ((element - goal) * 12 * (fast - slow)) / (12 - 60);
    element = goal + (element - goal) * fast;
  }
  return airs;
}

describe('The PID sample', () => {
  refuseWarnings();

  for (const delay of [3.2, 3, 0]) {
    it(`gives the exact sampled response, with a delay of ${delay}`, () => {
      const params = readParams(join(__dirname, '../../samples/pid/params.yml'));
      const scope = createScope({ params, partials: model.partials });
      scope.params.set('Duct.delay', delay);
      const solution = scope.resolve(Solver).solve(model.solve!);
      byHand(10 * delay).forEach((air, row) =>
        expect(solution.get('air')[row]).to.be.closeTo(air, 1e-5),
      );
      expect([...solution.get('power')]).to.include.members([0, 1]);
      expect(solution.last('air')).to.be.closeTo(100, 0.5);
    });
  }
});
