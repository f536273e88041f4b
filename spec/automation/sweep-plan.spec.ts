import { expect } from 'chai';
import { planSweep } from '../../src/automation/sweep-plan';
import { ParamContainer } from '../../src/params/container/param-container';
import { useScratch } from '../files/scratch';
import { expectError } from '../support/thrown';

describe('a sweep plan', () => {
  const scratch = useScratch();
  const params = new ParamContainer({ A: { mass: 1, k: 2, name: 'x', wet: true } });
  const plan = (text, options?) => planSweep(params, scratch.write('sweep.yml', text), options);
  /** A file with `vectors` on line 3 and `sequences` on line 4. */
  const set = (vectors, methods = 'go: [v]', more = '') =>
    `s:\n  aliases: { m: A.mass }\n  vectors: { ${vectors} }\n  sequences: { q: { ${methods} } }\n  ${more}`;
  const range = (key, n) => `{ style: range, ${key}: { from: 1, to: ${n}, points: ${n} } }`;

  it('gives any run by its number, with the first vector outermost', () => {
    const vectors = 'v: { m: [5, 6] }, w: { labels: [a, b, c], A.k: [7, 8, 9] }';
    const sweep = plan(set(vectors, 'once: [], go: [v, w]', 'constants: { A: { name: y } }'));
    expect(sweep.count).to.equal(7);
    expect(sweep.at(5)).to.deep.equal({
      sequence: 'q',
      method: 'go',
      labels: { v: 1, w: 'b' },
      values: { 'A.name': 'y', 'A.mass': 6, 'A.k': 8 },
    });
    expect(sweep.at(0)).to.deep.include({ method: 'once', labels: {}, values: { 'A.name': 'y' } });
    expect(sweep.loops[1]).to.include({ start: 1, count: 6 });
    const inner = { name: 'w', style: 'value_lists', keys: ['A.k'], length: 3 };
    expect(sweep.loops[1].vectors[1]).to.deep.include(inner);
    for (const i of [-1, 0.5, 7]) expectError(() => sweep.at(i), 'INVALID_ARGUMENT', '0 to 6');
  });

  it('reaches the last of 100,000,000 runs at once, and refuses more', () => {
    const sweep = (k) => plan(set(`v: ${range('m', 1e4)}, w: ${range('A.k', k)}`, 'go: [v, w]'));
    expect(sweep(1e4).at(1e8 - 1).values).to.deep.equal({ 'A.mass': 1e4, 'A.k': 1e4 });
    expectError(() => sweep(10_001), 'LIMIT_EXCEEDED', '100,010,000', '100,000,000');
  });

  it("shares the aliases at the top of the file, under a set's own", () => {
    const text = `aliases: { m: A.k, k: A.k }\n${set('v: { m: [5], k: [6] }')}`;
    expect(plan(text).at(0).values).to.deep.equal({ 'A.mass': 5, 'A.k': 6 });
  });

  it('needs the name of the set only where there are several', () => {
    const two = 'a: { sequences: { q: { go: [] } } }\nb: { sequences: { q: { x: [], y: [] } } }';
    expect(plan(two, { set: 'b' })).to.include({ set: 'b', count: 2 });
    expectError(() => plan(two), 'INVALID_SWEEP', '"a", "b"');
  });

  it('takes any text for a name', () => {
    const { labels } = plan(set('__proto__: { m: [5] }', 'go: [__proto__]')).at(0);
    expect(Object.entries(labels)).to.deep.equal([['__proto__', 0]]);
  });

  it('has a description that changes with the runs, and with nothing else', () => {
    const described = (csv, vector = '{ style: csv, filename: v.csv }', more = '') => {
      scratch.write('v.csv', csv);
      return JSON.stringify(plan(set(`v: ${vector}`, 'go: [v]', more)).describe());
    };
    const random = (seed) => `{ style: random, samples: 5, seed: ${seed}, m: { min: 0, max: 1 } }`;
    const descriptions = [
      described('label,m\na,1.5'),
      described('label,m\na,2.5'),
      described('label,m\nb,1.5'),
      described('label,A.k\na,1.5'),
      described('label,m\na,1.5', undefined, 'constants: { A.k: 3 }'),
      described('', random(1)),
      described('', random(2)),
      described('', range('m', 2)),
      described('', range('m', 2).replace('from: 1', 'from: 0')),
    ];
    expect(new Set(descriptions).size).to.equal(descriptions.length);
    expect(described('case;A.mass\r\na;1,5', undefined, '# note')).to.equal(descriptions[0]);
  });

  describe('is refused with the file and line, for', () => {
    const v = 'v: { m: [1, 2] }';
    const refusal = (code) => (name, text, line, part) =>
      it(name, () => {
        const options = { methods: ['go', 'solve'] };
        expectError(() => plan(text, options), code, `sweep.yml:${line}`, part);
      });

    const unknown = refusal('UNKNOWN_PARAMETER');
    unknown('a misspelt dotkey', set('v: { A.mas: [1] }'), 3, 'Did you mean "A.mass"?');
    unknown('an alias of no parameter', set(v).replace('A.mass', 'A.mas'), 2, '"A.mass"?');
    unknown('a misspelt constant', set(v, 'go: []', 'constants: { A.kk: 1 }'), 5, '"A.k"?');
    unknown('a fault in an unused vector', set(`${v}, w: { x: [1] }`), 3, '"x" is neither');

    const mistyped = refusal('INVALID_PARAMETER');
    mistyped('text for a number', set('v: { m: [1, 2 kg] }'), 3, 'a number');
    mistyped('a number for text', set('v: { A.name: [1.10] }'), 3, 'text');
    mistyped('"no" for a boolean', set('v: { A.wet: [no] }'), 3, 'true or false');

    const invalid = refusal('INVALID_SWEEP');
    const unequal = set('v: { m: [1, 2, 3], A.k: [1, 2] }');
    invalid('lists of unequal length', unequal, 3, '"m" has 3 values but "A.k" has 2');
    invalid('a mapping for a value', set('v: { m: [{ a: 1 }] }'), 3, 'a mapping');
    invalid('an unknown vector', set('speed: { m: [1] }', 'go: [sped]'), 4, '"speed"?');
    invalid('an unknown style', set('v: { style: rnage }'), 3, 'Did you mean "range"?');
    invalid('an unknown method', set(v, 'slove: [v]'), 4, 'Did you mean "solve"?');
    invalid('an unknown field', set(v, 'go: [v]', 'constant: {}'), 5, 'Did you mean "constants"?');
    invalid('too few labels', set('v: { labels: [a], m: [1, 2] }'), 3, '"labels" has 1');
    invalid('a repeated label', set('v: { labels: [1, "1"], m: [1, 2] }'), 3, 'label "1" twice');
    invalid('an alias beside its dotkey', set('v: { m: [1], A.mass: [2] }'), 3, 'both set');
    invalid('two vectors of one key', set(`${v}, w: { m: [1] }`, 'go: [v, w]'), 4, 'both set');
    invalid('a vector of a constant', set(v, 'go: [v]', 'constants: { m: 1 }'), 4, '"constants"');
    invalid('a vector twice in one loop', set(v, 'go: [v, v]'), 4, 'twice');
    invalid('a vector with no steps', set('v: { m: [] }'), 3, 'no steps');
    invalid('a range with no style', set('v: { m: { from: 1 } }'), 3, '"style"');
    invalid('a method with no list', set(v, 'go: v'), 4, '[] for one call');
    invalid('a sequence with no methods', set(v, ''), 4, 'no methods');
    invalid('a set with no sequences', 's:\n  vectors: {}', 2, 'needs "sequences"');
    invalid('sections outside any set', 'vectors: {}\nsequences: {}', 2, 'belong in a set');
  });

  it('is refused for an empty file', () => {
    expectError(() => plan('# nothing'), 'INVALID_SWEEP', 'sweep.yml', 'no set');
  });

  it('names the path of a fault in a plain object', () => {
    const sweep = { s: { vectors: { v: { 'A.k': [1, undefined] } }, sequences: {} } };
    expectError(() => planSweep(params, sweep), 'INVALID_SWEEP', 's.vectors.v.A.k[1]', 'undefined');
    Object.assign(sweep.s.sequences, { sweep });
    expectError(() => planSweep(params, sweep), 'LIMIT_EXCEEDED', '64 levels');
  });
});
