import { expect } from 'chai';
import { studentFactor } from '../../../src/numerics/least-squares/student';

describe("Student's t", () => {
  it("matches SciPy's quantiles", () => {
    for (const [level, freedom, right] of [
      [0.95, 1, 12.706204736],
      [0.95, 2, 4.3026527297],
      [0.999, 3, 12.923978637],
      [0.5, 10, 0.69981206131],
      [0.95, 129, 1.9785244915],
      [0.99, 100000, 2.5758784699],
    ]) {
      expect(studentFactor(level, freedom) / right).to.be.closeTo(1, 1e-9);
    }
  });
});
