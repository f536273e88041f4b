import { expect } from 'chai';
import fc from 'fast-check';
import { join } from 'node:path';
import { planSweep } from '../../src/automation/sweep-plan';
import { registerVectorStyle } from '../../src/automation/vector-styles';
import { ParamContainer } from '../../src/params/container/param-container';
import { useScratch } from '../files/scratch';
import { expectError, thrown } from '../support/thrown';

describe('vector styles', () => {
  const scratch = useScratch();
  const params = new ParamContainer({ m: 1, k: 2, code: 'x', wet: true, list: [1], free: null });

  /** The plan of a sweep file whose one vector is `vector`: its YAML, or an object. */
  function plan(vector, options?) {
    const text = typeof vector === 'string' ? vector : JSON.stringify(vector);
    const set = `s: { vectors: { v: ${text} }, sequences: { q: { go: [v] } } }`;
    return planSweep(params, scratch.write('sweep.yml', set), options);
  }

  /** Each step as its label and then its values. */
  function steps(vector, options?) {
    const sweep = plan(vector, options);
    const runs = Array.from({ length: sweep.count }, (_, i) => sweep.at(i));
    return runs.map(({ labels, values }) => [labels.v, ...Object.values(values)]);
  }
  const labels = (vector) => steps(vector).map(([label]) => label);
  const values = (vector) => steps(vector).map(([, value]) => value);

  it('give the same labels for the same typing: a number only if it prints as typed', () => {
    const typed = ['10', '2', '007', '1.10', 'no', '-1.5'];
    scratch.write('v.csv', `label,m\n${typed.map((label) => `${label},1`).join('\n')}`);
    const vectors = [
      `{ labels: [${typed.join(', ')}], m: [1, 1, 1, 1, 1, 1] }`,
      `{ style: value_dictionaries, ${typed.map((label) => `${label}: { m: 1 }`)} }`,
      '{ style: csv, filename: v.csv }',
    ];
    for (const vector of vectors) {
      expect(labels(vector)).to.deep.equal([10, 2, '007', '1.10', 'no', -1.5]);
    }
  });

  describe('as vartrix writes them', () => {
    it('take single values for one step', () => {
      expect(steps('{ k: 4, code: y }')).to.deep.equal([[0, 4, 'y']]);
      expect(steps('{ style: constant, k: 4, list: [1, 2] }')).to.deep.equal([[0, 4, [1, 2]]]);
      expectError(() => plan('{ k: 4, m: [1, 2] }'), 'INVALID_SWEEP', '"k"', 'a list');
    });

    it('take mappings for value dictionaries', () => {
      const [implied, stated] = ['', 'style: value_dictionaries,'].map((style) =>
        plan(`{ ${style} lo: { k: 1 }, k: { k: 2 } }`).describe(),
      );
      expect(implied).to.deep.equal(stated);
    });

    it('label by the values only when asked to', () => {
      expect(labels('{ labels: values, k: [10, 2.50, 1e-3] }')).to.deep.equal([10, 2.5, 0.001]);
      expect(labels('{ labels: values, code: [a, b] }')).to.deep.equal(['a', 'b']);
      expect(labels('{ k: [10, 20] }')).to.deep.equal([0, 1]);
      expectError(() => plan('{ labels: values, k: [1], m: [1] }'), 'INVALID_SWEEP', 'one list');
      expectError(() => plan('{ labels: values, k: [1, 1.0] }'), 'INVALID_SWEEP', 'twice');
    });

    it('take a group of constants for a vector, in the loops that name it', () => {
      const constants = { fixed: { k: 4 }, m: 3 };
      const sweep = planSweep(params, {
        s: { constants, sequences: { q: { go: ['fixed'], stay: [] } } },
      });
      expect(sweep.at(0)).to.deep.include({ labels: { fixed: 0 }, values: { m: 3, k: 4 } });
      expect(sweep.at(1).values).to.deep.equal({ m: 3 });
    });

    it('leave the name "constant" to a style that a program registers', () => {
      const remove = registerVectorStyle('constant', () => [{ values: { k: 9 } }]);
      try {
        expect([values('{ style: constant }'), values('{ k: 4 }')]).to.deep.equal([[9], [4]]);
      } finally {
        remove();
      }
    });
  });

  describe('value_dictionaries', () => {
    const vector = (second) => `{ style: value_dictionaries, a: { m: 1, k: 2 }, b: ${second} }`;

    it("takes a step's aliases in any order", () => {
      expect(steps(vector('{ k: 4, m: 3 }'))[1]).to.deep.equal(['b', 3, 4]);
    });

    it('refuses steps that set different parameters', () => {
      expectError(() => plan(vector('{ m: 3 }')), 'INVALID_SWEEP', '"a" and "b" sets "k"');
      expectError(() => plan(vector('{ m: 3, k: 4, wet: true }')), 'INVALID_SWEEP', '"wet"');
    });
  });

  describe('csv', () => {
    const csv = (text, fields?) => {
      scratch.write('v.csv', text);
      return steps({ style: 'csv', filename: 'v.csv', ...fields });
    };

    it('reads semicolons, decimal commas, a byte-order mark and CRLF', () => {
      expect(csv('\ufeffindex;m;k\r\na;1,5;2,25\r\n')).to.deep.equal([['a', 1.5, 2.25]]);
    });

    it("reads 'a' in single quotes as a, and takes a label column with no name", () => {
      expect(csv(",m\n'a',1\n'7',2\n#1,3").flat()).to.deep.equal(['a', 1, '7', 2, '#1', 3]);
    });

    it('reads each cell as the type of the value that it replaces', () => {
      const text = 'case,M,code,wet,list,free\na,1e3,007,TRUE,"[1, 2]",5\nb,2,1.10,0,[],five';
      expect(csv(text)).to.deep.equal([
        ['a', 1000, '007', true, [1, 2], 5],
        ['b', 2, '1.10', false, [], 'five'],
      ]);
    });

    it('reads a table with no number in it', () => {
      expect(csv("Cases\ncase;code\na;x, y\nb;'NA'").flat()).to.deep.equal([
        'a',
        'x, y',
        'b',
        'NA',
      ]);
    });

    it('lets no column of text tell the decimal mark, but takes the field "decimal"', () => {
      const text = 'case,m,code\n2.5,"1,234",1.10';
      expectError(() => csv(text), 'FILE_INVALID', 'v.csv:2', '1,234');
      expect(csv(text, { decimal: ',' })).to.deep.equal([[2.5, 1.234, '1.10']]);
    });

    it('finds the file beside the sweep file or under "root", with either slash', () => {
      scratch.write('data/v.csv', 'case,m\na,5');
      const vector = (filename) => ({ style: 'csv', filename });
      expect(values(vector('data\\v.csv'))).to.deep.equal([5]);
      expect(steps(vector('v.csv'), { root: scratch.path('data') })).to.deep.equal([['a', 5]]);
      expectError(() => plan(vector('v.csv')), 'FILE_UNREADABLE', scratch.path('v.csv'));
    });

    it('refuses a missing value', () => {
      for (const cell of ['', 'NA', 'NaN', '#N/A']) {
        expectError(() => csv(`case,m\na,1\nb,${cell}`), 'FILE_INVALID', 'v.csv:3', 'every step');
      }
    });

    it('refuses other faults with their line', () => {
      expectError(() => csv('case,wett\na,TRUE'), 'UNKNOWN_PARAMETER', 'v.csv:1', '"wet"?');
      expectError(() => csv('case,wet\na,no'), 'INVALID_PARAMETER', 'v.csv:2', 'true or false');
      expectError(() => csv('case,m\na,1\na,2'), 'INVALID_SWEEP', 'v.csv:3', 'v.csv:2');
      expectError(() => csv('case,m\n,1'), 'INVALID_SWEEP', 'v.csv:2', 'no label');
      expectError(() => csv('case,,m\na,1,2'), 'FILE_INVALID', 'v.csv:2', 'no name');
      expectError(() => csv('case|m\na|1'), 'FILE_INVALID', 'v.csv:1', 'no alias');
    });

    it('refuses a file without labels, whose first alias would be lost', () => {
      expectError(() => csv('m,k\n1,2'), 'FILE_INVALID', 'v.csv:1', '"m" would not be set');
    });
  });

  describe('range', () => {
    const range = (from, to, points, log?) =>
      values({ style: 'range', m: { from, to, points, log } });

    it('gives the numbers that one would have typed', () => {
      expect(range(0.1, 0.3, 3)).to.deep.equal([0.1, 0.2, 0.3]);
      expect(range(0.4, -0.1, 6)).to.deep.equal([0.4, 0.3, 0.2, 0.1, 0, -0.1]);
      expect(range(0, 1, 4)).to.deep.equal([0, 1 / 3, 2 / 3, 1]);
      expect(range(-1e308, 1e308, 3)).to.deep.equal([-1e308, 0, 1e308]);
      expect(range(2, 2, 1)).to.deep.equal([2]);
    });

    it('does so on a log scale too', () => {
      const decades = Array.from({ length: 25 }, (_, i) => Number(`1e${i - 12}`));
      expect(range(1e-12, 1e12, 25, true)).to.deep.equal(decades);
      expect(range(32, 1, 6, true)).to.deep.equal([32, 16, 8, 4, 2, 1]);
    });

    it('has exact ends and even steps', () => {
      const end = fc.double({ min: 1e-9, max: 1e9, noNaN: true });
      fc.assert(
        fc.property(end, end, fc.integer({ min: 2, max: 9 }), fc.boolean(), (from, to, n, log) => {
          const points = range(from, to, n, log);
          expect([points[0], points[n - 1]]).to.deep.equal([from, to]);
          points.forEach((point, i) => {
            const part = i / (n - 1);
            const exact = log ? from * (to / from) ** part : from * (1 - part) + to * part;
            expect(point / exact).to.be.closeTo(1, 1e-13);
          });
        }),
        { seed: 1 },
      );
    });

    it('refuses a range that cannot be', () => {
      expectError(() => range(0, 1, 3, true), 'INVALID_SWEEP', 'above 0');
      expectError(() => range(0, 1, 1), 'INVALID_SWEEP', '2 points');
      expectError(() => range(0, 1, 2.5), 'INVALID_SWEEP', 'whole number');
      expectError(() => range('a', 1, 2), 'INVALID_SWEEP', '"from"', 'finite number');
      expectError(() => range(1, 2, 2, 'yes'), 'INVALID_SWEEP', 'true or false');
      const m = { from: 0, to: 1, points: 2 };
      const refused = (fields) => () => plan({ style: 'range', ...fields });
      expectError(refused({ m: { ...m, step: 1 } }), 'INVALID_SWEEP', 'no field "step"');
      expectError(refused({ m, k: { ...m, points: 3 } }), 'INVALID_SWEEP', '"k" has 3');
      expectError(refused({ code: m }), 'INVALID_PARAMETER', 'text');
    });
  });

  describe('random', () => {
    const unit = { min: 0, max: 1 };
    const random = (samples, axes, seed = 1) => ({ style: 'random', samples, seed, ...axes });

    it('puts one sample in each stratum of each axis', () => {
      for (const n of [1, 2, 7, 64, 65, 1000]) {
        const rows = steps(
          random(n, { m: { min: -1, max: 1 }, k: { min: 1, max: 1e4, log: true } }),
        );
        const strata = (fraction) => new Set(rows.map((row) => Math.floor(n * fraction(row))));
        const all = new Set(rows.keys());
        expect(strata(([, m]) => (m + 1) / 2)).to.deep.equal(all);
        expect(strata(([, , k]) => Math.log10(k) / 4)).to.deep.equal(all);
      }
    });

    it('fills the square evenly, and in no order', () => {
      const rows = steps(random(10_000, { m: unit, k: unit }));
      const chiSquared = (cellOf) => {
        const counts = Array(100).fill(0);
        for (const row of rows) counts[cellOf(row)]++;
        return counts.reduce((sum, count) => sum + (count - 100) ** 2 / 100, 0);
      };
      const tenth = (fraction) => Math.floor(10 * fraction);
      // With 81 degrees of freedom, 99.8% of random tables lie between these bounds.
      expect(chiSquared(([, m, k]) => 10 * tenth(m) + tenth(k))).to.be.within(47, 126);
      expect(chiSquared(([i, m]) => 10 * tenth(m) + tenth(i / 10_000))).to.be.within(47, 126);
    });

    it('gives the same numbers on every machine and in every version', () => {
      expect(steps(random(2, { m: unit, k: { min: 1, max: 100, log: true } }))).to.deep.equal([
        [0, 0.8316200226545334, 4.514216163399118],
        [1, 0.1607607752084732, 68.57818107289164],
      ]);
    });

    it('changes with the seed, and not with the other axes', () => {
      const alone = values(random(5, { m: unit }));
      expect(steps(random(5, { k: unit, m: unit })).map(([, , m]) => m)).to.deep.equal(alone);
      expect(values(random(5, { m: unit }, 2))).not.to.include.members([alone[0]]);
    });

    it('refuses a missing seed, and bounds that cannot be', () => {
      expectError(() => plan(random(5, { m: unit }, null)), 'INVALID_SWEEP', 'needs "seed"');
      expectError(() => plan(random(5, { m: { min: 2, max: 1 } })), 'INVALID_SWEEP', 'above');
      expectError(() => plan(random(5, { m: { ...unit, log: true } })), 'INVALID_SWEEP', 'above 0');
      expectError(() => plan(random(5, {})), 'INVALID_SWEEP', 'sets no parameter');
    });
  });

  describe("a user's own", () => {
    function withStyle(setup, use = steps) {
      const remove = registerVectorStyle('own', setup);
      try {
        return use({ style: 'own', base: 3 });
      } finally {
        remove();
      }
    }

    it('gets its fields, its name and a way to find files, and returns a list of steps', () => {
      const setup = (fields, { name, resolvePath }) => [
        { label: name, values: { list: [Object.keys(fields).length], code: resolvePath('a') } },
      ];
      expect(withStyle(setup)).to.deep.equal([['v', [1], join(scratch.folder, 'a')]]);
    });

    it('may make its steps on demand', () => {
      const setup = ({ base }) => ({ length: 3, step: (i) => ({ values: { m: base ** i } }) });
      expect(withStyle(setup).flat()).to.deep.equal([0, 1, 1, 3, 2, 9]);
    });

    it('is described by its steps, since its code may change', () => {
      const described = (m) =>
        withStyle(
          () => [{ values: { m } }],
          (v) => plan(v).describe(),
        );
      expect(described(1)).to.deep.equal(described(1)).and.not.to.deep.equal(described(2));
    });

    it('is checked whole, like the others', () => {
      const second = (step) => () => withStyle(() => [{ label: 'a', values: { m: 1 } }, step]);
      expectError(second({ values: { m: 'x' } }), 'INVALID_PARAMETER', 'sweep.yml:1');
      expectError(second({ values: { k: 1 } }), 'INVALID_SWEEP', 'step 1', 'same parameters');
      expectError(second({ label: 'a', values: { m: 1 } }), 'INVALID_SWEEP', 'twice');
      expectError(second({ m: 1 }), 'INVALID_SWEEP', '{ label?, values }');
      expectError(() => withStyle(async () => []), 'INVALID_SWEEP', 'a promise');
      expectError(() => withStyle(() => ({ length: 1e9, step() {} })), 'LIMIT_EXCEEDED');
    });

    it('has its own exception passed on', () => {
      const failure = new Error('no base');
      const setup = () => {
        throw failure;
      };
      expect(thrown(() => withStyle(setup))).to.equal(failure);
    });

    it('cannot take the name of another', () => {
      expectError(() => registerVectorStyle('csv', () => []), 'DUPLICATE_NAME', '"csv"');
      expectError(() => registerVectorStyle('own', {} as never), 'INVALID_ARGUMENT');
    });
  });
});
