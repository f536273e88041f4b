import { expect } from 'chai';
import fc from 'fast-check';
import { Jacobian } from '../../../src/numerics/linear/jacobian/jacobian';
import { jitter } from '../../../src/numerics/linear/jacobian/neighbourhood';
import { rowOf } from '../../../src/numerics/linear/pattern';

/** Takes the Jacobian of `f` at `y`. `row(i)` maps each column of its pattern to the entry. */
function take(f, y, known = {}) {
  let evaluations = 0;
  const counted = (state, out) => (evaluations++, f(state, out));
  const jacobian = new Jacobian({ f: counted, atol: y.map(() => 1e-9), ...known });
  const value = y.slice();
  f(y, value);
  jacobian.leastShifts.fill(1e-9);
  const { matrix, differences } = jacobian.update(y, value);
  const row = (i) =>
    new Map(Array.from(rowOf(matrix, i), (j, k) => [j, matrix.values[matrix.starts[i] + k]]));
  return { row, evaluations, groups: differences.cost };
}

const filled = (size, value) => new Float64Array(size).fill(value);

function line(y, out) {
  for (let i = 0; i < y.length; i++) out[i] = (y[i - 1] ?? 0) - 3 * y[i] + (y[i + 1] ?? 0);
}

describe('The Jacobian', () => {
  it('has exactly the entries of any sparse model', () => {
    const property = fc.property(fc.integer({ min: 17, max: 400 }), fc.nat(999), (size, seed) => {
      const pick = (i, k) => Math.floor((2 * jitter(seed * 1e4 + 3 * i + k) - 1) * size);
      const reads = Array.from({ length: size }, (_, i) => [
        ...new Set([i, pick(i, 0), pick(i, 1), pick(i, 2)]),
      ]);
      const y = Float64Array.from(reads, (_, i) => 2 + Math.sin(i));
      const f = (x, out) =>
        reads.forEach((list, i) => (out[i] = list.reduce((sum, j) => sum + x[j] ** 2, 0)));
      const { row } = take(f, y);
      reads.forEach((list, i) => {
        expect([...row(i).keys()]).to.have.members(list);
        for (const [j, entry] of row(i)) expect(entry).to.be.closeTo(2 * y[j], 1e-5);
      });
    });
    fc.assert(property, { seed: 1, numRuns: 15 });
  });

  it('is probed in far fewer evaluations than it has values, and taken in one for each group', () => {
    const { evaluations, groups } = take(line, filled(50_000, 1));
    expect(evaluations).to.be.below(120);
    expect(groups).to.equal(3);
  });

  it('keeps its few groups beside a dense row and a dense column', () => {
    const pooled = (y, out) => {
      line(y, out);
      for (let i = 1; i < y.length; i++) out[i] += y[0];
      out[0] = y.reduce((sum, value) => sum + value) - 5 * y[0];
    };
    const { row, evaluations, groups } = take(pooled, filled(5000, 1));
    expect(evaluations).to.be.below(150);
    expect(groups).to.be.at.most(5);
    expect(row(0).get(0)).to.be.closeTo(-4, 1e-3);
    expect(row(0).get(3000)).to.be.closeTo(1, 1e-3);
    expect(row(3000).get(0)).to.be.closeTo(1, 1e-6);
  });

  it('has a dependence whose factor is zero at the start', () => {
    const f = (y, out) => y.forEach((_, i) => (out[i] = 1 + y.at(i - 7) * y.at(i - 20)));
    expect([...take(f, filled(100, 1).fill(0, 40)).row(50).keys()]).to.have.members([30, 43, 50]);
  });

  it('shows the model only values that are near its state and within the bounds', () => {
    const y = Float64Array.from({ length: 300 }, (_, i) => (i % 3) / 2);
    const watched = (state, out) => {
      const near = (value, i) => value >= 0 && value <= 1 && Math.abs(value - y[i]) < 1e-3;
      expect(state.every(near)).to.equal(true);
      line(state, out);
    };
    const { row } = take(watched, y, { bounds: { min: filled(300, 0), max: filled(300, 1) } });
    for (const i of [99, 100, 101]) expect(row(i).get(i)).to.be.closeTo(-3, 1e-5);
  });

  it('looks the other way at the edge of the domain', () => {
    const { row } = take((y, out) => (out[0] = y[0] > 1 ? NaN : 3 * y[0]), filled(1, 1));
    expect(row(0).get(0)).to.be.closeTo(3, 1e-6);
  });
});
