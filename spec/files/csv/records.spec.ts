import { expect } from 'chai';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { records } from '../../../src/files/csv/records';

describe('splitting CSV into records', () => {
  const split = (text, separator = ',') => [...records(text, separator, { offset: 0, line: 1 })];

  it('agrees with csv-parse on every text that it takes', () => {
    const cell = fc.string({ unit: fc.constantFrom(...'a1 ,;\t\n"'), maxLength: 4 });
    const quoted = cell.map((text) => `"${text.replaceAll('"', '""')}"`);
    const rows = fc.array(fc.array(fc.oneof(cell, quoted), { maxLength: 3 }), { maxLength: 3 });
    let compared = 0;
    fc.assert(
      fc.property(rows, fc.constantFrom(',', ';'), (table, delimiter) => {
        const text = table.map((row) => row.join(delimiter)).join('\n');
        let expected;
        try {
          expected = parse(text, { delimiter, trim: true, relax_column_count: true });
        } catch {
          return;
        }
        const filled = expected
          .map((row) => row.map((c) => c.trim()))
          .filter((row) => row.some(Boolean));
        expect(split(text, delimiter).map(({ cells }) => cells)).to.deep.equal(filled);
        compared++;
      }),
      { seed: 1, numRuns: 2000 },
    );
    expect(compared).to.be.above(1000);
  });

  it('counts empty lines and those inside a cell', () => {
    expect(split('a\n\n"b\nc",d\n,\ne').map(({ line }) => line)).to.deep.equal([1, 3, 6]);
  });

  it('takes a quote inside a cell as it is, and marks one that is not closed', () => {
    expect(split('5" pipe,a')[0]).to.deep.include({ cells: ['5" pipe', 'a'], hasBadQuote: false });
    for (const text of ['"a,b\nc', '"a"b,c']) expect(split(text)[0].hasBadQuote).to.equal(true);
  });
});
