import { expect } from 'chai';
import fc from 'fast-check';
import { BandShape } from '../../../src/numerics/linear/band-shape';
import { ComplexLu } from '../../../src/numerics/linear/complex-lu';
import { Jacobian } from '../../../src/numerics/linear/jacobian';
import { RealLu } from '../../../src/numerics/linear/real-lu';

const shapes = fc
  .tuple(
    fc.integer({ min: 1, max: 14 }),
    fc.option(fc.tuple(fc.nat(3), fc.nat(3)), { nil: undefined }),
  )
  .map(([size, bandwidth]) => new BandShape(size, bandwidth));

/** A full matrix that is zero outside the band, and has no diagonal to lean on. */
function matrix({ size, lower, upper }, seed) {
  return Array.from({ length: size }, (_, i) =>
    Array.from({ length: size }, (_, j) =>
      j - i > upper || i - j > lower ? 0 : Math.sin(seed + 7 * i * i + 3 * j * j * j + i * j),
    ),
  );
}

function store(shape, rows, entries) {
  rows.forEach((row, i) =>
    row.forEach(
      (value, j) => value !== 0 && (entries[i * shape.stride + j + shape.offset] = value),
    ),
  );
}

const times = (rows, x) => rows.map((row) => row.reduce((sum, value, j) => sum + value * x[j], 0));
const largest = (values) => Math.max(...values.map(Math.abs));
const forAll = (check) =>
  fc.assert(fc.property(shapes, fc.integer({ min: 1, max: 999 }), check), { seed: 1 });

describe('LU in place', () => {
  it('solves real systems, dense and banded, to rounding', () => {
    forAll((shape, seed) => {
      const rows = matrix(shape, seed);
      const lu = new RealLu(shape);
      const x = new Float64Array(shape.size).fill(1);
      store(shape, rows, lu.entries);
      expect(lu.factor()).to.equal(true);
      lu.solve(x);
      for (const value of times(rows, x)) expect(value).to.be.closeTo(1, 1e-13 * largest(x));
    });
  });

  it('solves complex systems, dense and banded, to rounding', () => {
    forAll((shape, seed) => {
      const [re, im] = [matrix(shape, seed), matrix(shape, 2.5 * seed)];
      const lu = new ComplexLu(shape);
      const [x, y] = [1, 2].map((value) => new Float64Array(shape.size).fill(value));
      store(shape, re, lu.real);
      store(shape, im, lu.imaginary);
      expect(lu.factor()).to.equal(true);
      lu.solve(x, y);
      const rounding = 1e-13 * (largest(x) + largest(y));
      for (let i = 0; i < shape.size; i++) {
        expect(times(re, x)[i] - times(im, y)[i]).to.be.closeTo(1, rounding);
        expect(times(re, y)[i] + times(im, x)[i]).to.be.closeTo(2, rounding);
      }
    });
  });

  it('reports a singular matrix', () => {
    const real = new RealLu(new BandShape(2));
    const complex = new ComplexLu(new BandShape(2));
    real.entries.set([1, 2, 2, 4]);
    complex.imaginary.set([1, 2, 2, 4]);
    expect([real.factor(), complex.factor()]).to.deep.equal([false, false]);
  });
});

describe('Jacobian', () => {
  it('takes a band in one evaluation per diagonal', () => {
    forAll((shape, seed) => {
      const rows = matrix(shape, seed);
      let evaluations = 0;
      const jacobian = new Jacobian(shape, (y, out) => (evaluations++, out.set(times(rows, y))));
      const y = new Float64Array(shape.size).fill(1);
      jacobian.update(y, Float64Array.from(times(rows, y)));
      const expected = new Float64Array(shape.length);
      store(shape, rows, expected);
      expect(largest(jacobian.entries.map((entry, k) => entry - expected[k]))).to.be.below(1e-6);
      expect(evaluations).to.equal(Math.min(shape.size, shape.lower + shape.upper + 1));
    });
  });

  it('looks the other way at the edge of the domain', () => {
    const jacobian = new Jacobian(
      new BandShape(1),
      (y, out) => (out[0] = y[0] > 1 ? NaN : 3 * y[0]),
    );
    jacobian.update(Float64Array.of(1), Float64Array.of(3));
    expect(jacobian.entries[0]).to.be.closeTo(3, 1e-6);
  });
});
