import { expect } from 'chai';
import { LinearModel } from '../../../src/numerics/least-squares/linear-model';
import { dot, norm } from '../../../src/numerics/least-squares/problem';
import { seeded } from '../../fitting/models';

describe('the linear model of a search', () => {
  it('solves least squares where columns repeat, are sums of others, or are zero', () => {
    const { normal, uniform } = seeded(3);
    for (let round = 0; round < 500; round++) {
      const random = () => Float64Array.from({ length: 6 + (round % 5) }, normal);
      const [a, b, alone, residuals] = [random(), random(), random(), random()];
      const kinds = [a, b, a.map((value, i) => value + b[i]), a.map(() => 0)];
      const columns = [alone, a, a, ...kinds.filter(() => uniform() < 0.5).slice(0, 3)];
      const model = new LinearModel(columns);
      const left = model.effectOf(model.step(residuals)).map((change, i) => change + residuals[i]);
      for (const column of columns) expect(dot(column, left)).to.be.closeTo(0, 1e-9);
      expect(model.gain(residuals)).to.be.closeTo(norm(residuals) ** 2 - norm(left) ** 2, 1e-9);
      const isFixed = (j) => model.determines(columns.map((_, k) => Number(j === k)));
      expect([0, 1, 2].map(isFixed)).to.deep.equal([true, false, false]);
    }
  });
});
