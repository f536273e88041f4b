import { expect } from 'chai';
import fc from 'fast-check';
import { stringify } from 'yaml';
import { lineFinder, readAnyYaml } from '../../../src/files/yaml/reader';
import { readPlainYaml } from '../../../src/files/yaml/shortcut';

describe('the shortcut for plain YAML', () => {
  /** Whether the shortcut took the text. If so, its tree and lines must be the package's. */
  function agrees(text, isJson = false) {
    const tree = readPlainYaml(text, lineFinder(text, 'f'), isJson);
    if (!tree) return false;
    const ordered = (value) =>
      JSON.stringify(value, (_, item) =>
        item instanceof Map ? [...item] : typeof item === 'number' ? `${1 / item} ${item}` : item,
      );
    expect(ordered(tree)).to.equal(ordered(readAnyYaml(text, lineFinder(text, 'f'), isJson)));
    return true;
  }

  const name = fc.stringMatching(/^[a-c][a-c1_.]{0,2}$/);
  const { mapping } = fc.letrec((tie) => ({
    mapping: fc.dictionary(name, tie('value'), { minKeys: 1, maxKeys: 3 }),
    value: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(fc.integer(), fc.double({ noNaN: true, min: -9, max: 9 }), fc.boolean(), name),
      fc.constant(null),
      fc.array(tie('value'), { maxLength: 3 }),
      tie('mapping'),
    ),
  }));
  const written = fc.tuple(mapping, fc.nat(5)).map(([value, style]) => {
    if (style < 3) return JSON.stringify(value, null, ['', ' ', '\t'][style]);
    const options = [{}, { indentSeq: false }, { collectionStyle: 'flow' }][style - 3];
    return stringify(value, { aliasDuplicateObjects: false, ...options });
  });

  it('reads what programs write, as the package does', () => {
    fc.assert(
      fc.property(written, (text) => agrees(text)),
      { seed: 1, numRuns: 300 },
    );
    expect(agrees('---\n# note\na:   # none\n\nb: [1,\n  2] # two\n"c\\u00e9": "\\n"')).to.equal(
      true,
    );
  });

  it('reads a damaged text as the package does, or leaves it to the package', () => {
    const piece = fc.constantFrom(
      ...' \n\t#:,-"\'[]{}&*!|>?.1eé/\\',
      ': ',
      '- ',
      '\n  ',
      ' #',
      '',
      '',
    );
    const edits = fc.array(fc.tuple(fc.nat(999), fc.nat(2), piece), { minLength: 1, maxLength: 3 });
    let taken = 0;
    fc.assert(
      fc.property(written, edits, fc.boolean(), (text, changes, isJson) => {
        for (const [position, length, inserted] of changes) {
          const at = position % (text.length + 1);
          text = text.slice(0, at) + inserted + text.slice(at + length);
        }
        if (agrees(text, isJson)) taken++;
      }),
      { seed: 1, numRuns: 3000 },
    );
    expect(taken).to.be.above(200);
  });
});
