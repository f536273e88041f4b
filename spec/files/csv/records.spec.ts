import { expect } from 'chai';
import fc from 'fast-check';
import { records } from '../../../src/files/csv/records';

describe('splitting CSV into records', () => {
  const split = (text, separator = ',') => [...records(text, separator, { offset: 0, line: 1 })];

  it('gives each record its cells and its line, wherever the batches end', () => {
    const cell = fc.string({ unit: fc.constantFrom(...'a1é ,\t\n"'), maxLength: 60, size: 'max' });
    const row = fc.record({
      cells: fc.array(cell, { minLength: 1, maxLength: 3 }),
      gap: fc.constantFrom('', '\n', ' \n\n'),
    });
    fc.assert(
      fc.property(
        fc.array(row, { maxLength: 60, size: 'max' }),
        fc.constantFrom(',', '\t', ' '),
        (rows, separator) => {
          let text = '';
          const expected = rows.map(({ cells, gap }) => {
            text += gap;
            const line = text.split('\n').length;
            // Between spaces, a cell has one line.
            const own = separator === ' ' ? cells.map((each) => each.replaceAll('\n', '')) : cells;
            text += `${own.map((each) => `"${each.replaceAll('"', '""')}"`).join(separator)}\n`;
            return { cells: own.map((each) => each.trim()), line };
          });
          expect(split(text, separator).map(({ cells, line }) => ({ cells, line }))).to.deep.equal(
            expected,
          );
        },
      ),
      { seed: 1, numRuns: 100 },
    );
  });

  it('goes on below a stray quote, and takes none in a comment for the start of a cell', () => {
    const found = split('"Cold" run\n# a,"b\n1,"2"\n"open\n3,4');
    expect(found.map(({ hasBadQuote }) => hasBadQuote)).to.deep.equal([
      true,
      false,
      false,
      true,
      false,
    ]);
    expect(found[2].cells).to.deep.equal(['1', '2']);
  });

  it('takes a cell that is longer than a batch', () => {
    const [long, next] = split(`"${'a\n'.repeat(5000)}b",c\nd`);
    expect([long.cells[0].length, next.line]).to.deep.equal([10_001, 5002]);
  });

  it('counts empty lines and those inside a cell', () => {
    expect(split('a\n\n"b\nc",d\n,\ne').map(({ line }) => line)).to.deep.equal([1, 3, 5, 6]);
  });

  it('takes a quote inside a cell as it is, and marks one that is not closed', () => {
    expect(split('5" pipe,a')[0]).to.deep.include({ cells: ['5" pipe', 'a'], hasBadQuote: false });
    for (const text of ['"a,b\nc', '"a"b,c']) expect(split(text)[0].hasBadQuote).to.equal(true);
  });
});
