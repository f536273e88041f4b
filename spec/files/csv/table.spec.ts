import { expect } from 'chai';
import fc from 'fast-check';
import { truncateSync } from 'node:fs';
import { csvText } from '../../../src/files/csv/writer';
import { CsvFile } from '../../../src/files/csv/reader';
import { NameMatcher } from '../../../src/files/csv/header-names';
import { readTable } from '../../../src/files/csv/table';
import { expectError } from '../../support/thrown';
import { useScratch } from '../scratch';
import { useWarnings } from './warnings';

describe('readTable', () => {
  const scratch = useScratch();
  const warnings = useWarnings();
  const read = (text, options?) => {
    const table = readTable(scratch.write('a.csv', text), options);
    return Object.fromEntries(Object.entries(table).map(([name, column]) => [name, [...column]]));
  };
  /** The column `x` of a file with these cells in it. */
  const column = (separator, cells, options?) =>
    read(['x', ...cells].map((cell, i) => `${i || 't'}${separator}${cell}\n`).join(''), options).x;

  describe('gives the clean table for', () => {
    const files = {
      commas: 't,x\n0,1.5\n1,-2\n',
      semicolons: 't;x\n0;1.5\n1;-2',
      tabs: 't\tx\n0\t1.5\n1\t-2',
      'a sep= line': 'sep=;\r\nt;x\r\n0;1,5\r\n1;-2\r\n',
      'a sep= line of another sign': 'sep=|\nt|x\n0|1.5\n1|-2',
      'a byte-order mark and CRLF': '\ufefft,x\r\n0,1.5\r\n1,-2\r\n',
      "Excel's Unicode text": Buffer.from('\ufefft\tx\r\n0\t1,5\r\n1\t-2\r\n', 'utf16le'),
      'decimal commas beside semicolons': 't;x\n0,0;1,5\n1,0;-2,0',
      'quoted decimal commas': '"t","x"\n"0","1,5"\n"1","-2"',
      'a title': 'Run 3\nt,x\n0,1.5\n1,-2',
      'a title that a spreadsheet padded': 'Run 3, cold;;\n;;\nt;x;\n0;1,5;\n1;-2;\n;;',
      'a title with as many cells as the header': 'Lynx, hare\n\nt,x\n0,1.5\n1,-2',
      'a title with quotes': '"Cold" run\nt,x\n0,1.5\n1,-2',
      'notes with numbers above the header': 'Rate,100\nDate,2024\n\nt,x\n0,1.5\n1,-2',
      comments: '# a, "b\n#c,d\nt,x\n0,1.5\n# 0.5,7\n1,-2\n#end',
      'many comments': `${'# note\n'.repeat(500)}t,x\n0,1.5\n1,-2`,
      'a header that NumPy wrote as a comment': '# t,x\n0.0e+00,1.5e+00\n1.0e+00,-2.0e+00',
      'empty rows and columns': '\n\n,t,,x,,\n\n,0,,1.5,,\n,,,,,\n,1,,-2\n\n',
      "pandas' index": ',t,x\n0,0.0,1.5\n1,1.0,-2.0',
      "R's write.csv": '"","t","x"\n"1",0,1.5\n"2",1,-2',
      "R's write.csv2": '"";"t";"x"\n"a";0;1,5\n"b";1;-2',
      "R's write.table": '"t" "x"\n"first one" 0 1.5\n"2" 1 -2',
      "R's write.table with tabs": '"t"\t"x"\n"1"\t0\t1.5\n"2"\t1\t-2',
      'aligned columns': '  t     x\n---  ----\n  0   1.5 \n\n  1  -2.0\n',
      'columns aligned with tabs': 't\t\tx\n0\t1.5\n1 \t\t\t-2',
      'decimal commas between spaces': 't x\n0 1,5\n1 -2,0',
      "NumPy's savetxt": '# t x\n0.0e+00 1.5e+00\n1.0e+00 -2.0e+00',
      'the same with tabs below a header with spaces': '# t x\n0.0\t1.5\n1.0\t-2.0',
      "NONMEM's tables":
        'TABLE NO.  1\n t           x\n  0.0000E+00  1.5000E+00\n  1.0000E+00 -2.0000E+00',
      "Fortran's doubles": 't x\n0.0D+00 0.15D+01\n0.1D+01 -0.2D+01',
      'a header and units in comments': '# A buoy, "North\n#t x\n#s m/s\n0 1.5\n# gap\n1 -2',
      'a sentence above columns between spaces': 'Taken at the lake, by hand\nt x\n0 1.5\n1 -2',
      "MATLAB's comments": '% Run 3 of 4\n% t x\n  0.0e+00  1.5e+00\n% gap\n  1.0e+00 -2.0e+00',
      'a row of units': 't,x\nh,1/s\n0,1.5\n1,-2',
      'units for only some columns': 't;x\n;[nA]\n0;1,5\n1;-2',
      "a logger's title, units and kinds of sample":
        '"TOA5","Site","CR1000"\n"t","x"\n"s","V"\n"","Avg"\n0,1.5\n1,-2',
      'notes of a name and a value': 'Model,Logger A\nInterval,4\nGain,10\n\nt,x\ns,V\n0,1.5\n1,-2',
      'blocks of such notes': 'Model,A\nGain,10\n\nSite,North\nDepth,2\n,\nt,x\n0,1.5\n1,-2',
      'spaces around cells': ' t , x \n 0 ,\t"1.5" \n1,\u00a0-2',
    };
    for (const [name, text] of Object.entries(files)) {
      it(name, () => expect(read(text)).to.deep.equal({ t: [0, 1], x: [1.5, -2] }));
    }
  });

  it('reads numbers as people and programs spell them', () => {
    const cells = ['1e-3', '1e3', '5E+2', '1E-03', '.5', '+2', '−3', '-Inf', 'TRUE', 'FALSCH'];
    expect(column(',', cells)).to.deep.equal([
      0.001,
      1000,
      500,
      0.001,
      0.5,
      2,
      -3,
      -Infinity,
      1,
      0,
    ]);
    const grouped = ['1.234,5', '1 234,5', '1\u202f234,5', "1'234.5", '1,234.5', '1,2345E+03'];
    expect(column(';', grouped)).to.deep.equal(Array(6).fill(1234.5));
  });

  it('is not misled by more commas than separators', () => {
    expect(read('t\tx\n1,975,818\t2,000,000')).to.deep.equal({ t: [1975818], x: [2e6] });
  });

  it('gives NaN for a missing value', () => {
    expect(column(',', ['', 'NA', 'NaN', '#N/A', 'n/a', '.', '1'])).to.deep.equal([
      ...Array(6).fill(NaN),
      1,
    ]);
    expect(read('x,t\n#N/A,1\n2,2').x).to.deep.equal([NaN, 2]);
  });

  it('knows the missing values of statistics packages', () => {
    const cells = ['.a', '#NULL!', '<NA>', 'NaT', 'None', 'missing', '-nan(ind)'];
    expect(column(',', [...cells, '.5'])).to.deep.equal([...cells.map(() => NaN), 0.5]);
  });

  it('keeps a name whole that has spaces in it, between spaces', () => {
    for (const header of ['Time (s) Air [m/s]', '# Time (s) Air [m/s]']) {
      expect(read(`${header}\n0 1.5\n1 2`)).to.deep.equal({
        'Time (s)': [0, 1],
        'Air [m/s]': [1.5, 2],
      });
    }
    expect(read('Run time   Air speed\n0 1.5\n1 2')).to.have.keys('Run time', 'Air speed');
    expectError(
      () => read('Run time Air speed\n0 1.5\n1 2'),
      'FILE_INVALID',
      'quotes around a name',
    );
  });

  it("finds the header below COMSOL's notes", () => {
    const text = '% Model,heat.mph\n% Table,Probe\n% t,T\n0,293.15';
    expect(read(text)).to.deep.equal({ '% t': [0], T: [293.15] });
  });

  it('takes no header for units of the title that an empty line sets apart', () => {
    expect(read('Lake, 2024\n\nm,s\nNA,1\n2,3')).to.deep.equal({ m: [NaN, 2], s: [1, 3] });
    expect(read('Lake,North\n\nm,\n1,\n2,')).to.deep.equal({ m: [1, 2] });
  });

  it('gives an unnamed first column to whoever asks for it', () => {
    const text = ',x\n2024-03-01,1\n2024-03-04,2';
    expect(read(text, { columns: ['', 'x'] })).to.deep.equal({ '': [0, 3], x: [1, 2] });
  });

  it('warns of times that may be minutes and seconds', () => {
    expect(read('t,x\n00:00,1\n06:00,2').t).to.deep.equal([0, 0.25]);
    expect(warnings.splice(0).map(({ code }) => code)).to.deep.equal(['DOUBTFUL_TIME']);
    expect(read('t,x\n00:00:00,1\n06:00:00,2').t).to.deep.equal([0, 0.25]);
  });

  it('keeps the gap that "" marks in a single column', () => {
    expect(read('x\n1\n""\n2\n\n').x).to.deep.equal([1, NaN, 2]);
    expect(read('x\n,\n1\n2').x).to.deep.equal([1, 2]);
    expect(read('t,x\n1,2\n""\n3,4').x).to.deep.equal([2, 4]);
  });

  it('takes further missing values, a number however it is spelt', () => {
    const missing = [-99.99, 'BLQ', '<0.05', '-9999', '#DIV/0!'];
    const cells = ['blq', '-99,990', '<0.05', '-9,999E+03', '1,5'];
    expect(column(';', cells, { missing })).to.deep.equal([NaN, NaN, NaN, NaN, 1.5]);
    expect(read('x\n1\n#DIV/0!\n2', { missing }).x).to.deep.equal([1, NaN, 2]);
  });

  it('gives columns as text, just as they are typed', () => {
    const text = 'Id,t,ion\n007,0,Na\n1.10,1,?';
    expect(read(text, { text: ['id', 'ion'], missing: ['?'] })).to.deep.equal({
      id: ['007', '1.10'],
      t: [0, 1],
      ion: ['Na', ''],
    });
    expect(read(text, { columns: ['t'], text: ['ion'] })).to.have.keys('t', 'ion');
    expectError(() => read(text, { text: ['oin'] }), 'UNKNOWN_NAME', '"oin"');
  });

  it('minds a repeated name only among the columns that it reads', () => {
    const text = 't,unit,x,unit\n0,h,1,mg';
    expect(read(text, { columns: ['t', 'x'] })).to.deep.equal({ t: [0], x: [1] });
    expectError(() => read(text, { text: ['unit'] }), 'FILE_INVALID', '"unit" twice');
  });

  it('finds a wide table below more notes than it has rows', () => {
    const text = 'A,1\nB,2\nC,3\nD,4\n\nid,t,Na\na,0,1';
    expect(read(text, { columns: ['t', 'Na'] })).to.deep.equal({ t: [0], Na: [1] });
  });

  it('takes no labelled row of data for notes or units', () => {
    const columns = ['x'];
    expect(read('id,x\na,1\n\nb,NA\n3,7', { columns }).x).to.deep.equal([1, NaN, 7]);
    expect(read('id,x\na,\n2,7', { columns }).x).to.deep.equal([NaN, 7]);
    expectError(() => read('id,x\na,lost\nb,7', { columns }), 'FILE_INVALID', '"lost"');
  });

  it('tells the units from their row, or from brackets in the header', () => {
    const file = scratch.write('a.csv', 't,x (mg/L),y [m],n\n(h),,-,\n1,2,3,4');
    expect(new CsvFile(file).units).to.deep.equal(['h', 'mg/L', 'm', undefined]);
  });

  describe('where spaces may stand between thousands or between columns,', () => {
    const text = 'day count\n1 100\n2 250';

    it('reads one column, and warns', () => {
      expect(read(text)).to.deep.equal({ 'day count': [1100, 2250] });
      const [warning, ...others] = warnings.splice(0);
      expect([warning.code, others]).to.deep.equal(['DOUBTFUL_SEPARATOR', []]);
      expect(warning.message).to.include('a.csv:2').and.include('"separator"');
    });

    it('goes by the option "separator"', () => {
      expect(read(text, { separator: ' ' })).to.deep.equal({ day: [1, 2], count: [100, 250] });
      expect(read(text, { separator: ',' })).to.deep.equal({ 'day count': [1100, 2250] });
      expect(read('t|x\n1|2', { separator: '|' })).to.deep.equal({ t: [1], x: [2] });
    });

    it('goes by any row, or a header, that has only one reading', () => {
      expect(read(`${text}\n950`)).to.deep.equal({ 'day count': [1100, 2250, 950] });
      expect(read('count\n1 100\n2 250')).to.deep.equal({ count: [1100, 2250] });
      expect(read(`${text}${'\n3 400'.repeat(300)}\n4 50`).count.at(-1)).to.equal(50);
    });
  });

  it('warns where a header and its units could also be a title and a header', () => {
    expect(read('Lynx, hare\nage,size\n1,2')).to.have.keys('Lynx', 'hare');
    expect(warnings.splice(0).map(({ code }) => code)).to.deep.equal(['DOUBTFUL_VALUE']);
    expect(read('Lynx, hare\ntime,size\n1,2')).to.have.keys('time', 'size');
  });

  it('warns of an empty line that may be a gap in a single column', () => {
    expect(read('x\n1\n2\n\n3').x).to.deep.equal([1, 2, 3]);
    expect(warnings.splice(0).map(({ code }) => code)).to.deep.equal(['DOUBTFUL_VALUE']);
    expect(read('x\n\n1\n\n2\n\n3\n\n').x).to.deep.equal([1, 2, 3]);
  });

  describe('with one mark and three digits after it,', () => {
    it('goes by the other numbers of the file', () => {
      expect(column(',', ['"1,234"', '2.5'])).to.deep.equal([1234, 2.5]);
      expect(column(',', ['"1,234"', '"2,5"'])).to.deep.equal([1.234, 2.5]);
      expect(column(',', ['"1,234"', '"1,000,000"'])).to.deep.equal([1234, 1e6]);
      expect(column(';', ['1.234', '2,5'])).to.deep.equal([1234, 2.5]);
      expect(column(';', ['1.234', '0.125'])).to.deep.equal([1.234, 0.125]);
    });

    it('else takes the decimal mark that is usual with the separator', () => {
      expect(
        [column(',', ['1.234']), column('\t', ['1.234']), column(';', ['1,234'])].flat(),
      ).to.deep.equal([1.234, 1.234, 1.234]);
    });

    it('refuses the number where nothing tells, or where the signs disagree', () => {
      const unclear = [
        [',', '"1,234"'],
        ['\t', '1,234'],
        [';', '1.234'],
        ['\t', '1.200', '980'],
        [';', '1,200', '980'],
        [';', '1,234', '2.5'],
        [',', '1.234', '"2,5"'],
        ['\t', '1,234', '2,5', '2.5'],
      ];
      for (const [separator, ...cells] of unclear) {
        expectError(() => column(separator, cells), 'FILE_INVALID', 'a.csv:2', '"x"', '"decimal"');
      }
    });

    it('goes by the option "decimal", and holds the file to it', () => {
      expect(column(',', ['"1,234"'], { decimal: '.' })).to.deep.equal([1234]);
      expect(column(',', ['"1,234"'], { decimal: ',' })).to.deep.equal([1.234]);
      expectError(() => column(',', ['2.5'], { decimal: ',' }), 'FILE_INVALID', 'a.csv:2', '2.5');
    });
  });

  it('reads only the columns that are asked for, whatever their letter case', () => {
    const text = ',Time,Notes,HARE\n0,1,cold,2.5';
    expect(read(text, { columns: ['hare', 'time'] })).to.deep.equal({ hare: [2.5], time: [1] });
    expectError(() => read(text, { columns: ['tmie'] }), 'UNKNOWN_NAME', 'Did you mean "Time"?');
    expectError(() => read('Ab,AB\n1,2', { columns: ['ab'] }), 'FILE_INVALID', '"Ab" or "AB"');
    expectError(() => read('t,v\n1,2', { columns: ['v', 'V'] }), 'FILE_INVALID', 'one column');
  });

  it('takes any text for a name', () => {
    const file = scratch.write('a.csv', 't,400,__proto__,"a,\nb"\n1,2,3,4\n');
    expect(new CsvFile(file).header).to.deep.equal(['t', '400', '__proto__', 'a,\nb']);
    expect(Object.keys(readTable(file))).to.include('__proto__');
  });

  it('reads back exactly what the writer wrote', () => {
    const rows = fc.array(fc.tuple(fc.double(), fc.double()), { minLength: 1 });
    fc.assert(
      fc.property(rows, (table) => {
        const [t, x] = [0, 1].map((k) => table.map((row) => row[k]));
        expect(read(csvText(['#t', 'x[0]'], table), { missing: [] })).to.deep.equal({
          '#t': t,
          'x[0]': x,
        });
      }),
      { seed: 1, numRuns: 200 },
    );
  });

  it('gives the right numbers or a refusal, in any locale and layout', () => {
    const locales = ['en-US', 'de-DE', 'fr-FR', 'de-CH', 'sv-SE'];
    const number = fc
      .tuple(fc.integer({ min: -2e6, max: 2e6 }), fc.nat(4))
      .map(([n, d]) => n / 10 ** d);
    const rows = fc.array(fc.tuple(number, number), { minLength: 1, maxLength: 4 });
    const titles = ['', 'Run 1, 2; 3\n', 'a;b\n\n', '# t,y\n', 'Run\t7\n\n'];
    const choices = [locales, [',', ';', '\t'], titles].map((list) => fc.constantFrom(...list));
    let refused = 0;
    fc.assert(
      fc.property(
        rows,
        ...choices,
        fc.boolean(),
        (table, locale, separator, title, useGrouping) => {
          // Whole thousands, with the mark that is a decimal one beside this separator, cannot be told.
          fc.pre(
            !(useGrouping && locale === 'de-DE' && separator !== ';') ||
              !table.flat().every(Number.isInteger),
          );
          fc.pre(
            !(useGrouping && locale === 'en-US' && separator === ';') ||
              !table.flat().every(Number.isInteger),
          );
          const cell = (value) => {
            const text = value.toLocaleString(locale, { useGrouping, maximumFractionDigits: 4 });
            return text.includes(separator) ? `"${text}"` : text;
          };
          const lines = [['t', 'x'], ...table.map((row) => row.map(cell))];
          let result;
          try {
            result = read(title + lines.map((line) => line.join(separator)).join('\n'));
          } catch (error) {
            expect(error.code).to.equal('FILE_INVALID');
            return void refused++;
          }
          expect(result).to.deep.equal({ t: table.map(([t]) => t), x: table.map(([, x]) => x) });
        },
      ),
      { seed: 1, numRuns: 1000 },
    );
    expect(refused).to.be.below(200);
  });

  describe('refuses, with the line and the cause,', () => {
    const refuses = (name, text, line, part) =>
      it(name, () => void expectError(() => read(text), 'FILE_INVALID', `a.csv:${line}:`, part));

    refuses('a short row', 't,x,y\n1,2,3\n\n4,5', 4, 'has 2 cells, but the header on line 1 has 3');
    refuses('a short first row', 't,x,y\n1,2\n3,4,5\n6,7,8', 2, 'has 2 cells');
    refuses('a long row', 't,x\n1,2\n3,4,5', 3, 'has 3 cells');
    refuses('unquoted decimal commas', 't,x\n1,2,5\n3,4,5', 2, 'decimal comma');
    refuses('decimal commas in one column', 'x\n1,5\n2,5', 2, 'decimal comma');
    refuses('a name given twice', 't,x,x\n1,2,3', 1, '"x" twice');
    refuses('a header that comes again', 't,x\n1,2\nt,x\n3,4', 3, 'repeats the header');
    refuses('a file with no header', '1,2\n3,4', 1, 'Add a header');
    refuses('a header with no rows', 'Title\nt,x\n', 2, 'no rows');
    refuses('a column with no name', 't,,x\n1,2,3', 2, 'column 2');
    refuses('a cell beside the table', `,t,x\n${',1,2\n'.repeat(300)}3,4,5`, 302, 'to the left');
    refuses('text among numbers', 't,x\n1,2\n2,1O.5', 3, '"x" has the text "1O.5"');
    refuses('a column of notes', 't,notes\n1,cold', 2, 'the option "columns"');
    refuses('a percentage', 't,x\n1,5%', 2, '"5%"');
    refuses('a number that is too large', 't,x\n1,1e999', 2, 'too large');
    refuses('an unusual separator', 't|x\n1|2.5', 2, 'the option "separator"');
    refuses('a short row between spaces', 't x y\n1 2 3.5\n4 5\n6 7 8', 3, 'write NA');
    refuses('numbers between spaces with no header', '0.5 1.5\n1.5 2', 1, 'Add a header');
    refuses('a value below a limit', 't,x\n1,2\n2,<0.05', 3, '"<0.05" to the option "missing"');
    refuses('a first row that is no row of units', 't,x\n,BLQ\n1,2', 2, '"BLQ"');
    refuses('a first row of formulas', 't,x\n="0",="1.5"\n1,2', 2, 'not a number');
    refuses('a first amount in brackets', 'x\n(1.5)\n2', 2, '"(1.5)"');
    refuses('a row name or a decimal comma', '"t","x"\n"1","2","5"\n"2","4","5"', 2, 'has 3 cells');
    refuses('text after a closing quote', 't,x\n1,2\n"3"4,5', 3, 'quote');
    refuses('a quote that is not closed', 't,x\n1,"2\n3,4', 2, 'quote');
  });

  it('refuses an empty file, and a workbook under a .csv name', () => {
    expectError(() => read('\n'), 'FILE_INVALID', 'no header and no rows');
    expectError(() => read('PK\x03\x04\x14\0'), 'FILE_INVALID', '.xlsx', 'Save it as CSV');
  });

  it('refuses a file past a limit', () => {
    expectError(() => read(','.repeat(16_000_001)), 'LIMIT_EXCEEDED', '16,000,000 characters');
    truncateSync(scratch.path('a.csv'), 256 * 2 ** 20 + 1);
    expectError(() => readTable(scratch.path('a.csv')), 'LIMIT_EXCEEDED', '256 MiB');
  });

  it('refuses wrong options', () => {
    expectError(() => read('', { colums: [] }), 'UNKNOWN_OPTION', '"columns"');
    expectError(() => read('', { columns: 't' }), 'INVALID_ARGUMENT', 'a list of names');
    expectError(() => read('', { decimal: 'comma' }), 'INVALID_ARGUMENT', '"." or ","');
    expectError(() => read('', { text: 'id' }), 'INVALID_ARGUMENT', 'a list of names');
    expectError(() => read('', { missing: -99 }), 'INVALID_ARGUMENT', 'a list of numbers');
    for (const separator of ['', ',,', '"', 1]) {
      expectError(() => read('', { separator }), 'INVALID_ARGUMENT', '"separator"');
    }
  });

  describe('with a value that looks like a code for a gap', () => {
    for (const code of [-99, 9999, 9.9e37]) {
      it(`warns of ${code}, until "missing" says what it is`, () => {
        const cells = [0, 12.5, code, 3];
        expect(column(',', cells)).to.deep.equal(cells);
        const [{ message }] = warnings.splice(0);
        expect(message)
          .to.include(`a.csv:4: the column "x" has ${code}`)
          .and.include(`missing: [${code}]`);
        expect(column(',', cells, { missing: [code] })).to.deep.equal([0, 12.5, NaN, 3]);
        expect(column(',', cells, { missing: [] })).to.deep.equal(cells);
      });
    }

    it('takes masses in kilograms, and infinities, as they are', () => {
      for (const cells of [
        [2e30, 6e24, 1.9e27],
        [1, 2, Infinity],
      ])
        expect(column(',', cells)).to.deep.equal(cells);
    });
  });
});

describe('matching headers to names', () => {
  const matcher = new NameMatcher(['hare', 'été', 'ab', 'AB']);
  const match = (...headers) => headers.map((header) => matcher.find(header, 'f'));

  it('ignores letter case and how accents are encoded, but prefers the exact name', () => {
    expect(match('HARE', 'E\u0301te\u0301', 'AB')).to.deep.equal(['hare', 'été', 'AB']);
  });

  it('finds nothing for a header that fits no name, and refuses one that fits two', () => {
    expect(match('hares')).to.deep.equal([undefined]);
    expectError(() => match('Ab'), 'FILE_INVALID', '"ab" or "AB"');
  });
});
