import { expect } from 'chai';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { csvLines, csvRow, csvText } from '../../../src/files/csv/writer';

describe('writing CSV', () => {
  it('writes a header and a line for each row', () => {
    const rows = [[0, 1.5], new Float64Array([1, -2])];
    expect(csvText(['t', 'x'], rows)).to.equal('t,x\n0,1.5\n1,-2\n');
  });

  it('writes numbers that read back exactly', () => {
    expect(csvRow([NaN, Infinity, -Infinity, -0])).to.equal('NaN,Infinity,-Infinity,-0\n');
    fc.assert(
      fc.property(fc.double(), (value) => Object.is(Number(csvRow([value])), value)),
      { seed: 1, numRuns: 1000 },
    );
  });

  it('keeps a spreadsheet from running text as a formula', () => {
    expect(csvRow(['=1+1', '+A1', '-A1', '@SUM(A1)', '-1+1', ' =1', '＝1'])).to.equal(
      "'=1+1,'+A1,'-A1,'@SUM(A1),'-1+1,' =1,'＝1\n",
    );
  });

  it('leaves negative numbers alone, also as text', () => {
    expect(csvRow([-1, -1e-7, '-2.5'])).to.equal('-1,-1e-7,-2.5\n');
  });

  it('quotes text so that another reader gets it back', () => {
    const unit = fc.constantFrom(...'a1 ,;"\t\r\n#é');
    const text = fc.string({ unit }).map((rest) => `a${rest}`);
    fc.assert(
      fc.property(fc.array(text, { minLength: 1 }), (row) => {
        expect(parse(csvRow(row))).to.deep.equal([row]);
      }),
      { seed: 1 },
    );
  });

  it('writes nothing as an empty cell, and a list or an object as one cell', () => {
    expect(parse(csvRow([null, undefined, true, [1, NaN, 'a'], { a: -0 }]))).to.deep.equal([
      ['', '', 'true', '[1, NaN, "a"]', '{"a": -0}'],
    ]);
  });

  it('asks for each row only when its line is wanted', () => {
    function* endless() {
      for (let i = 0; ; i++) yield [i];
    }
    const [header, first, second] = csvLines(['i'], endless());
    expect([header, first, second]).to.deep.equal(['i\n', '0\n', '1\n']);
  });
});
