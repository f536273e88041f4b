import { expect } from 'chai';
import fc from 'fast-check';
import { truncateSync } from 'node:fs';
import { parse, stringify } from 'yaml';
import { toValue } from '../../../src/files/yaml/tree';
import { parseValue, readYaml } from '../../../src/files/yaml/reader';
import { expectError } from '../../support/thrown';
import { useScratch } from '../scratch';

describe('reading YAML and JSON', () => {
  const scratch = useScratch();
  const read = (text, name = 'a.yml') => toValue(readYaml(scratch.write(name, text)));
  const list = (items) => read(items.map((item) => `- ${item}\n`).join(''));

  it('reads numbers as people spell them', () => {
    expect(
      list(['1e-3', '1E3', '5E+2', '.5', '+2', '1_000', '−3', '1e−3', '2.', '010', '0x1F']),
    ).to.deep.equal([0.001, 1000, 500, 0.5, 2, 1000, -3, 0.001, 2, 10, 31]);
    expect(list(['.inf', '-.Inf', '.nan', '-0', '2\u00a0'])).to.deep.equal([
      Infinity,
      -Infinity,
      NaN,
      -0,
      2,
    ]);
  });

  it('keeps text as text', () => {
    const words = ['no', 'on', 'NO', '2024-01-02', '12:30', '1.2.3', 'a, b', 'C:\\data'];
    expect(list(words)).to.deep.equal(words);
    expect(list(['"1e3"', "'1,5'", '!!str 5', '"true"'])).to.deep.equal([
      '1e3',
      '1,5',
      '5',
      'true',
    ]);
  });

  it('reads booleans, and null for no value', () => {
    expect(list(['true', 'FALSE', '~', 'null', ''])).to.deep.equal([true, false, null, null, null]);
  });

  it("applies anchors and merges: a mapping's own keys win, then the earlier merge", () => {
    const text = 'a: &a { m: 1, k: 2 }\nb: &b { m: 5, c: &six 6 }\nc: { k: *six, <<: [*a, *b] }';
    expect(read(text).c).to.deep.equal({ k: 6, m: 1, c: 6 });
    expect(read('"<<": 1')).to.deep.equal({ '<<': 1 });
  });

  it('keeps keys as typed, in the order of the file', () => {
    const tree = readYaml(scratch.write('a.yml', "10: a\n2: b\n1.10: c\n007: d\n'x': e"));
    expect([...tree.entries.keys()]).to.deep.equal(['10', '2', '1.10', '007', 'x']);
  });

  it('takes commas without spaces where they cannot be decimal commas', () => {
    const lists = read("a: [1,2,3]\nb: [1,2]\nc: [1,2,3,\n  4]\nd: [1.5,2, 3]\ne: 'x'");
    expect(lists).to.deep.include({ a: [1, 2, 3], b: [1, 2], c: [1, 2, 3, 4], d: [1.5, 2, 3] });
  });

  it('takes one document between markers', () => {
    expect(read('%YAML 1.1\n---\na: no\n...\n---\n')).to.deep.equal({ a: 'no' });
  });

  it('reads JSON with tabs, a trailing comma, and the NaN that Python writes', () => {
    const text = '{\n\t"a": [1,0, 0,1],\n\t"b": [NaN, -Infinity],\n}';
    expect(read(text, 'a.json')).to.deep.equal({ a: [1, 0, 0, 1], b: [NaN, -Infinity] });
  });

  it('reads what the yaml package writes, as the package does', () => {
    const text = fc.string({ unit: fc.constantFrom(...'ab \n#\'"-') });
    const value = fc.dictionary(
      fc.constantFrom('a', 'b', 'c'),
      fc.array(fc.oneof(text, fc.double())),
    );
    fc.assert(
      fc.property(value, (data) => {
        const written = stringify(data).replace(/^(?=[abc]:)/gm, '\n# note\n\n');
        expect(read(written)).to.deep.equal(parse(written));
      }),
      { seed: 1, numRuns: 200 },
    );
  });

  describe('refuses, with the line and the cause,', () => {
    const refuses = (name, text, line, part, file = 'a.yml') =>
      it(name, () => {
        expectError(() => read(text, file), 'FILE_INVALID', `${file}:${line}:`, part);
      });

    refuses('a decimal comma', 'a: 1\nmass: 1,5', 2, 'Write 1.5, or quote it');
    refuses('a thousands comma', 'mass: 1,000.5', 1, 'no commas');
    refuses('a decimal comma in braces', 'a: { mass: 1,5 }', 1, 'decimal comma');
    refuses('decimal commas in a list', 'a: [1,5, 2,25]', 1, 'Write 1.5');
    refuses('numbers without commas', 'a: [1 2 3]', 1, 'Put commas between');
    refuses('a key given twice', 'm: 1\n\n\n# note\nm: 2', 5, 'a.yml:1');
    refuses(
      'a key given twice after a merge',
      'a: &a { m: 1 }\nb:\n <<: *a\n m: 2\n m: 3',
      5,
      ':4',
    );
    refuses('a key given twice in JSON', '{"m": 1,\n"m": 2}', 2, 'twice', 'a.json');
    refuses('tabs for indentation', 'a:\n\tb: 1', 2, 'tabs');
    refuses('tabs after spaces', 'a:\n  b: 1\n\tc: 2', 3, 'tabs');
    refuses('no-break spaces for indentation', 'a:\n\u00a0\u00a0b: 1', 2, 'no-break space');
    refuses('a comma after braces', 'a: { x: 1 },\nb: 2', 1, 'comma at the end');
    refuses('a comma after a number', 'a: 1,\nb: 2', 1, 'comma at the end');
    refuses('several documents', 'a: 1\n---\nb: 2', 2, 'several documents');
    refuses('no space after a colon', 'A:\n  mass:1.5', 2, 'a colon and a space');
    refuses('no space after a short key', 'A:\n  m:1.5', 2, 'a colon and a space');
    refuses('an equals sign for a colon', 'A:\n  mass = 1.5', 2, 'a colon and a space');
    refuses('no space after a colon in braces', 'A: { mass:1 }', 1, 'a colon and a space');
    refuses('uneven indentation', 'A:\n  a: 1\n   b: 2', 2, 'indentation');
    refuses('curly quotes', 'a: “x”', 1, 'curly quotes');
    refuses('backslashes in double quotes', 'a: "C:\\data"', 1, 'single quotes');
    refuses('a number that is too large', 'a: 1e999', 1, 'too large');
    refuses('an unknown anchor', 'a: &base 1\nb: *bsae', 2, 'Did you mean "base"?');
    refuses('an anchor that holds itself', 'a: &a [*a]', 1, 'its own anchor');
    refuses('a merge of no mapping', 'a: { <<: 1 }', 1, 'takes a mapping');
    refuses('an unknown tag', 'a: !!python/tuple [1]', 1, '!!python/tuple');
    refuses('a value that does not fit its tag', 'a: !!float x', 1, '!!float');
    refuses('a list for a key', '[a]: 1', 1, 'a key must be a name');
    refuses('a code fence', '```yaml\na: 1\n```', 1, 'code fence');
    refuses('a comment in JSON', '{\n// note\n"a": 1}', 2, 'comment', 'a.json');
    refuses('a comment above JSON', '// note\n{"a": 1}', 1, 'comment', 'a.json');
    refuses('a missing comma in JSON', '{"a": [1\n2]}', 1, 'commas between', 'a.json');
    refuses('a file that is cut short', '{"a": [1,\n2', 2, ']', 'a.json');
  });

  describe('at its limits', () => {
    const nested = (levels, inner = '1') => `${'['.repeat(levels)}${inner}${']'.repeat(levels)}`;
    const tenfold = (times) =>
      Array.from(
        { length: times },
        (_, i) => `a${i + 1}: &a${i + 1} [${Array(10).fill(`*a${i}`)}]\n`,
      );

    // An anchor keeps a text from the shortcut, so each limit is tried on both ways of reading.
    for (const start of ['a: ', 'a: &x ']) {
      it(`takes 64 levels and no more, after "${start}"`, () => {
        expect(read(start + nested(63)).a.flat(64)).to.deep.equal([1]);
        for (const levels of [64, 100_000]) {
          expectError(() => read(start + nested(levels)), 'LIMIT_EXCEEDED', '64 levels');
        }
      });

      it(`refuses more than 1,000,000 values, after "${start}"`, () => {
        const text = `${start}[${'0,'.repeat(1_000_000)}0]`;
        expectError(() => read(text), 'LIMIT_EXCEEDED', '1,000,000 values');
      });
    }

    it('takes 1,000,000 values', () => {
      expect(read(`a: [${Array(1_000_000).fill(0)}]`).a).to.have.length(1_000_000);
    });

    it('counts what anchors expand to', () => {
      const text = (times) => `a0: &a0 1\n${tenfold(times).join('')}`;
      expect(read(text(5)).a5.flat(5)).to.have.length(100_000);
      expectError(() => read(text(9)), 'LIMIT_EXCEEDED', 'a.yml:7', '1,000,000 values');
      expectError(() => read(text(9).replace('1', '[]')), 'LIMIT_EXCEEDED', '1,000,000');
      const deep = `a: &a ${nested(40)}\nb: ${nested(40, '*a')}`;
      expectError(() => read(deep), 'LIMIT_EXCEEDED', 'a.yml:2', '64 levels');
    });

    it('refuses more than 16 MiB', () => {
      truncateSync(scratch.write('a.yml', ''), 16 * 2 ** 20 + 1);
      expectError(() => readYaml(scratch.path('a.yml')), 'LIMIT_EXCEEDED', '16 MiB');
    });
  });
});

describe('reading one typed value', () => {
  const read = (text) => parseValue(text, 'A.x');

  it('gives what a YAML file would', () => {
    const typed = ['1e-3', ' −2 ', 'true', 'no', '"007"', '[1, a]', ''];
    expect(typed.map(read)).to.deep.equal([0.001, -2, true, 'no', '007', [1, 'a'], null]);
  });

  it('keeps signs that would start a comment, a mapping or an alias in a file', () => {
    for (const text of ['a #1', 'a: b', '*x', '- a']) expect(read(text)).to.equal(text);
  });

  it('refuses a decimal comma, an open bracket and a mapping', () => {
    expectError(() => read('1,5'), 'FILE_INVALID', 'A.x', 'Write 1.5');
    expectError(() => read('[1, 2'), 'FILE_INVALID', 'A.x', ']');
    expectError(() => read('{ a: 1 }'), 'FILE_INVALID', 'A.x', 'mapping');
  });
});
