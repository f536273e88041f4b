import { expect } from 'chai';
import fc from 'fast-check';
import { bandStorage } from '../../../src/numerics/linear/band/band-storage';
import { chooseStorage } from '../../../src/numerics/linear/choose-storage';
import { jitter } from '../../../src/numerics/linear/jacobian/neighbourhood';
import { bandPattern, buildPattern, rowOf } from '../../../src/numerics/linear/pattern';
import { sparseStorage } from '../../../src/numerics/linear/sparse/sparse-storage';

/**
 * A random matrix within a band. It is regular by one large entry in each row and column, and those
 * lie off the diagonal wherever `swaps` allows, so that it needs pivoting.
 */
function randomMatrix({ size, reach, entries, swaps, hub, seed }) {
  let draws = 1e5 * seed;
  const random = () => 2 * jitter(draws++) - 1;
  const near = (i) => Math.min(size - 1, Math.max(0, i + Math.round(reach * (2 * random() - 1))));
  const partners = Array.from({ length: size }, (_, i) => i);
  for (let i = 0; swaps && i < size; i++) {
    const j = near(i);
    [partners[i], partners[j]] = [partners[j], partners[i]];
  }
  const pattern = buildPattern(size, (i, add) => {
    [i, partners[i], ...Array.from({ length: entries }, () => near(i))].forEach(add);
    if (hub) (i === 0 ? partners : [0]).forEach(add);
  });
  const values = Float64Array.from(
    partners.flatMap((partner, i) =>
      Array.from(rowOf(pattern, i), (j, _, row = rowOf(pattern, i)) =>
        j === partner ? 2 * row.length : j === i ? 0 : random() - 0.5,
      ),
    ),
  );
  const mass = Float64Array.from(partners, () => Number(random() < 0.7));
  return { ...pattern, values, mass, size };
}

function times({ starts, columns, values }, x) {
  return x.map((_, i) => {
    let sum = 0;
    for (let k = starts[i]; k < starts[i + 1]; k++) sum += values[k] * x[columns[k]];
    return sum;
  });
}

/** The same matrix as a dense one, a band and a sparse one. */
function inEachStorage(matrix) {
  const { size, starts, values } = matrix;
  const full = new Float64Array(size * size);
  for (let i = 0; i < size; i++) {
    rowOf(matrix, i).forEach((j, k) => (full[i * size + j] = values[starts[i] + k]));
  }
  return [
    [bandStorage(bandPattern(size)), full],
    [bandStorage(matrix), values],
    [sparseStorage(matrix), values],
  ];
}

const matrices = fc
  .record({
    size: fc.oneof(fc.integer({ min: 1, max: 10 }), fc.integer({ min: 11, max: 130 })),
    reach: fc.constantFrom(1, 4, 130),
    entries: fc.nat(5),
    swaps: fc.boolean(),
    hub: fc.boolean(),
    seed: fc.nat(999),
  })
  .map(randomMatrix);

const forAll = (check) => fc.assert(fc.property(matrices, check), { seed: 1, numRuns: 200 });
const gap = (one, other) => Math.max(...one.map((value, i) => Math.abs(value - other[i])));

function grid(side) {
  return buildPattern(side * side, (i, add) => {
    for (const j of [i - side, i - 1, i, i + 1, i + side]) if (j >= 0 && j < side * side) add(j);
  });
}

describe('Dense, banded and sparse factors', () => {
  it('agree on real systems, those that need pivoting among them, for one shift after another', () => {
    forAll((matrix) => {
      const right = matrix.mass.map((_, i) => Math.sin(i + 1));
      for (const [storage, values] of inEachStorage(matrix)) {
        const factors = storage.real(values, matrix.mass);
        for (const shift of [-0.5, 0, 1e-9]) {
          const x = times(matrix, right).map((sum, i) => shift * matrix.mass[i] * right[i] - sum);
          expect(factors.factor(shift)).to.equal(true);
          factors.solve(x);
          expect(gap(x, right)).to.be.below(1e-9);
        }
      }
    });
  });

  it('agree on complex systems', () => {
    forAll((matrix) => {
      const { mass } = matrix;
      const [re, im] = [Math.sin, Math.cos].map((wave) => mass.map((_, i) => wave(i + 1)));
      for (const [storage, values] of inEachStorage(matrix)) {
        const factors = storage.complex(values, mass);
        const x = times(matrix, re).map((sum, i) => mass[i] * (0.2 * re[i] - 0.3 * im[i]) - sum);
        const y = times(matrix, im).map((sum, i) => mass[i] * (0.2 * im[i] + 0.3 * re[i]) - sum);
        expect(factors.factor(0.2, 0.3)).to.equal(true);
        factors.solve(x, y);
        expect(gap(x, re) + gap(y, im)).to.be.below(1e-9);
      }
    });
  });

  it('give the same bits whether a small solve is written out or loops', () => {
    for (let size = 1; size <= 10; size++) {
      const values = Float64Array.from({ length: size * size }, (_, k) => Math.sin(k * k + size));
      const [storage, mass] = [bandStorage(bandPattern(size)), new Float64Array(size).fill(1)];
      for (const factors of [storage.real(values, mass), storage.complex(values, mass)]) {
        factors.factor(0.1, 0.2);
        const [written, looped] = ['solve', 'substitute'].map((how) => {
          const parts = [Math.sin, Math.cos].map((wave) => mass.map((_, i) => wave(i + 1)));
          factors[how](...parts);
          return parts;
        });
        expect(written).to.deep.equal(looped);
      }
    }
  });

  for (const [what, entries] of [
    ['singular', [1, 1, 2, 2]],
    ['not finite', [1, NaN, 2, 2]],
  ]) {
    it(`report a matrix that is ${what}`, () => {
      const matrix = { ...bandPattern(2), values: Float64Array.from(entries), size: 2 };
      const mass = new Float64Array(2);
      for (const [storage, values] of inEachStorage(matrix)) {
        expect(storage.real(values, mass).factor(1)).to.equal(false);
        expect(storage.complex(values, mass).factor(1, 1)).to.equal(false);
      }
    });
  }
});

describe('The storage that is chosen', () => {
  it('is a band for a line of cells', () => {
    const line = bandPattern(5000, [1, 1]);
    expect(chooseStorage(line).realCost).to.deep.equal(bandStorage(line).realCost);
  });

  it('fills a grid in far less than its band would', () => {
    expect(chooseStorage(grid(100)).realCost.numbers).to.be.below(70 * 100 ** 2);
    expect(bandStorage(grid(100)).realCost.numbers).to.be.above(300 * 100 ** 2);
  });

  it('stays small with a dense row and column', () => {
    const matrix = randomMatrix({ size: 5000, reach: 1, entries: 2, hub: true, seed: 1 });
    expect(chooseStorage(matrix).realCost.numbers).to.be.below(20 * 5000);
  });
});
