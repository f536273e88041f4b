import { expect } from 'chai';
import fc from 'fast-check';
import { existsSync, readFileSync } from 'node:fs';
import { parse } from 'yaml';
import { readParams, writeParams } from '../../src/automation/param-files';
import { doubtfulReads } from '../../src/params/checks';
import { ParamContainer } from '../../src/params/container/param-container';
import { View } from '../../src/params/view/view';
import { useScratch } from '../files/scratch';
import { expectError } from '../support/thrown';

describe('readParams', () => {
  const scratch = useScratch();
  const read = (...texts) => readParams(...texts.map((text, i) => scratch.write(`${i}.yml`, text)));

  it('lays later files over earlier ones, and keeps the file and line of each value', () => {
    const base = scratch.write('base.yml', 'A:\n  m: 1\n  k: 2\n');
    const more = scratch.write('more.json', '{\n"A.k": 3,\n"B": { "x": [1, 2] } }');
    const trace = readParams(base, more).trace();
    expect(trace.map(({ key, value, source }) => [key, value, source])).to.deep.equal([
      ['A.m', 1, `${base}:2`],
      ['A.k', 3, `${more}:2`],
      ['B.x', [1, 2], `${more}:3`],
    ]);
  });

  it('lets the warning of a number in quotes name its file and line', () => {
    class Pump {}
    const params = read('Pump:\n  size: 1\n', '\nPump:\n  rate: "5"\n');
    new View(params, { obj: new Pump() }).get('rate');
    expect(doubtfulReads(params).join()).to.include(`(from ${scratch.path('1.yml')}:3)`);
  });

  it('applies a merge, and leaves no key "<<"', () => {
    const params = read('A: &a { m: 1, k: 2 }\nB:\n  <<: *a\n  k: 3\n');
    expect(params.toJSON()).to.deep.equal({ 'A.m': 1, 'A.k': 2, 'B.m': 1, 'B.k': 3 });
  });

  it('keeps numeric keys in the order of the file', () => {
    expect(read('10: a\n2: b\n1: c').keys()).to.deep.equal(['10', '2', '1']);
  });

  it('finds no parameters in an empty file, or in one of comments', () => {
    for (const text of ['', '\n', '# none\n', '---\n', '{}']) expect(read(text).size).to.equal(0);
  });

  it('refuses a key given once nested and once as a dotkey, with both lines', () => {
    expectError(() => read('A:\n  m: 1\nA.m: 2\n'), 'FILE_INVALID', '"A.m"', '.yml:2', '.yml:3');
  });

  it('refuses a key that is both a value and a group, with both lines', () => {
    expectError(() => read('A: 1\n', '\nA: { m: 1 }'), 'KEY_CONFLICT', '0.yml:1', '1.yml:2');
  });

  it('refuses text, or no value, in the place of a number', () => {
    expectError(() => read('m: 1', 'm: 1 kg'), 'INVALID_PARAMETER', '1.yml:1', 'a number');
    expectError(() => read('m: 1', 'm:'), 'INVALID_PARAMETER', '1.yml:1', 'null');
    expect(read('m:').get('m')).to.equal(null);
  });

  it('refuses "no" in the place of a boolean', () => {
    expectError(() => read('wet: true', 'wet: no'), 'INVALID_PARAMETER', 'true or false');
  });

  it("names the line of text where a view's default is a number", () => {
    const view = () => new View(read('A:\n  m: "1"'), { dotkeys: 'A', defaults: { m: 2 } });
    expectError(view, 'INVALID_PARAMETER', '0.yml:2');
  });

  it('refuses a file that is no mapping', () => {
    expectError(() => read('mass=1'), 'FILE_INVALID', '0.yml:1', 'mass=1');
    expectError(() => read('- 1'), 'FILE_INVALID', 'a list of 1');
  });

  it('holds dotkeys to the limits too', () => {
    expectError(() => read(`${'a.'.repeat(64)}a: 1`), 'LIMIT_EXCEEDED', '64 levels');
    expectError(() => read(`${'a'.repeat(1001)}: 1`), 'LIMIT_EXCEEDED', '1,000 characters');
  });
});

describe('writeParams', () => {
  const scratch = useScratch();

  function roundTrip(entries, name = 'snapshot.yml') {
    const params = new ParamContainer(new Map(entries));
    writeParams(scratch.path(name), params);
    expect([...readParams(scratch.path(name))]).to.deep.equal([...params]);
    return readFileSync(scratch.path(name), 'utf8');
  }

  it('writes a line for each dotkey', () => {
    const values = { 'A.m': 1.5, 'B.name': 'x', 'A.list': [1e-7, true] };
    expect(roundTrip(Object.entries(values))).to.equal(
      'A.m: 1.5\nB.name: "x"\nA.list: [1.0e-7, true]\n',
    );
  });

  it('stores values that are easily mangled', () => {
    const numbers = [NaN, Infinity, -Infinity, -0, 5e-324, 1e21, 0.1 + 0.2, Number.MAX_VALUE];
    const texts = ['1e3', '1,5', '007', 'null', 'no', '', ' a ', 'a\r\nb', '\0\x85\u2028\ud800'];
    const values = [...numbers, ...texts, null, [], [[1, 5], [2]], [{ a: { 'b.c': null } }, {}]];
    roundTrip(values.map((value, i) => [`k${i}`, value]));
  });

  it('stores odd keys in their order', () => {
    const keys = ['10', '2', '1.10', '__proto__', 'constructor', '<<', 'a: b', '# c', '', 'null'];
    const entries = [...keys, 'x.1', 'y', 'x.0', '\x01'.repeat(900)].map((key, i) => [key, i]);
    roundTrip(entries);
    roundTrip(entries, 'snapshot.json');
    roundTrip([['list', [JSON.parse('{ "__proto__": 1, "<<": 2 }')]]]);
    roundTrip([]);
  });

  it('stores any data, as YAML and JSON that other readers read the same', () => {
    const key = fc.string({ unit: 'binary' }).map((text) => text.replaceAll('.', ''));
    const value = fc.array(fc.jsonValue({ stringUnit: 'binary', maxDepth: 3 }), { maxLength: 3 });
    const entries = fc.uniqueArray(fc.tuple(key, value), { selector: ([name]) => name });
    fc.assert(
      fc.property(entries, (list) => {
        expect(parse(roundTrip(list))).to.deep.equal(Object.fromEntries(list));
        expect(JSON.parse(roundTrip(list, 'a.json'))).to.deep.equal(Object.fromEntries(list));
      }),
      { seed: 1, numRuns: 60 },
    );
  });

  it('refuses what would not come back the same, and writes nothing', () => {
    const write = (value, name = 'a.yml') =>
      writeParams(scratch.path(name), new ParamContainer({ 'A.x': value }));
    for (const value of [() => 1, new Date(), 1n, [undefined], new Array(1), new Float64Array(1)]) {
      expectError(() => write(value), 'INVALID_PARAMETER', '"A.x"');
    }
    expectError(() => write(NaN, 'a.json'), 'INVALID_PARAMETER', '.yml');
    expectError(() => write(JSON.parse('['.repeat(64) + ']'.repeat(64))), 'LIMIT_EXCEEDED', '64');
    expectError(() => write('x'.repeat(2 ** 24)), 'LIMIT_EXCEEDED', '16 MiB');
    expectError(() => write(new Array(1_000_001).fill(0)), 'LIMIT_EXCEEDED', '1,000,000');
    expectError(() => writeParams(scratch.path('a.yml'), {} as never), 'INVALID_ARGUMENT');
    expect(existsSync(scratch.path('a.yml'))).to.equal(false);
    roundTrip([['deep', JSON.parse('['.repeat(63) + ']'.repeat(63))]]);
  });
});
