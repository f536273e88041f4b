import { expect } from 'chai';
import fc from 'fast-check';
import { readTable } from '../../../src/files/csv/table';
import { expectError } from '../../support/thrown';
import { useScratch } from '../scratch';
import { useWarnings } from './warnings';

describe('dates in a table', () => {
  const scratch = useScratch();
  const warnings = useWarnings();
  const read = (text, options?) => readTable(scratch.write('a.csv', text), options);
  const days = (cells, options?) => [
    ...read(['when;x', ...cells.map((cell) => `${cell};1`)].join('\n'), options).when,
  ];

  it('are days since the earliest, in any spelling that the column settles', () => {
    const spellings = [
      ['2024-03-01', '2024-02-28'],
      ['2024/3/1', '2024/2/28'],
      ['01.03.2024', '28.02.2024'],
      ['1.3.24', '28.2.24'],
      ['3/1/2024', '2/28/2024'],
      ['3/1/24', '2/28/24'],
      ['01-03-2024', '28-02-2024'],
      ['1-Mar-24', '28-Feb-24'],
      ['01MAR2024:00:00:00', '28FEB2024:00:00:00'],
      ['March 1, 2024', 'Feb 28, 2024'],
    ];
    for (const cells of spellings) expect(days(cells), cells[0]).to.deep.equal([2, 0]);
    expect(days(['NA', '2023-01', '', '2023-03'])).to.deep.equal([NaN, 0, NaN, 59]);
  });

  it('may have a time, and a zone', () => {
    const local = ['2024-03-31', '2024-03-31T06:00', '2024-03-31 18:00:00.000'];
    expect(days(local)).to.deep.equal([0, 0.25, 0.75]);
    expect(days(['3/13/2024 12:00 AM', '3/13/2024 6:00:00 PM'])).to.deep.equal([0, 0.75]);
    const zoned = ['2024-03-31T00:00Z', '2024-03-31T08:00:00+02:00', '2024-03-31 06:30-0530'];
    expect(days(zoned)).to.deep.equal([0, 0.25, 0.5]);
  });

  it('agree with Date on any instant, or are refused', () => {
    const instant = fc.date({
      min: new Date('1900-01-01'),
      max: new Date('2100-01-01'),
      noInvalidDate: true,
    });
    const formats = ['$3/$2/$1 $4', '$2/$3/$1 $4', '$3.$2.$1 $4', '$1-$2-$3T$4Z'];
    let read = 0;
    fc.assert(
      fc.property(
        fc.array(instant, { minLength: 1 }),
        fc.constantFrom(...formats),
        (dates, format) => {
          const cells = dates.map((date) =>
            date.toISOString().replace(/(\d+)-(\d+)-(\d+)T(.*)Z/, format),
          );
          let result;
          try {
            result = days(cells, { origin: '1970-01-01' });
          } catch (error) {
            return void expect(error.message).to.include('order of day and month');
          }
          dates.forEach((date, i) => expect(result[i]).to.be.closeTo(+date / 86_400_000, 1e-10));
          read++;
        },
      ),
      { seed: 1, numRuns: 200 },
    );
    expect(read).to.be.above(150);
  });

  it('share one origin across columns, which may be given', () => {
    const { sown, cut } = read('cut,sown\n2024-01-11,2024-01-01');
    expect([sown[0], cut[0]]).to.deep.equal([0, 10]);
    for (const origin of ['2024-01-03', new Date('2024-01-03')]) {
      expect(days(['2024-01-01'], { origin })).to.deep.equal([-2]);
    }
    for (const origin of ['01/02/2024', '2023-02-29', 5, new Date(NaN)]) {
      expectError(() => days(['2024-01-01'], { origin }), 'INVALID_ARGUMENT', '"origin"');
    }
  });

  it('are refused, with the line, where they are in doubt or cannot be', () => {
    const refuses = (cells, ...parts) => expectError(() => days(cells), 'FILE_INVALID', ...parts);
    refuses(['01/01/2024', '01/02/2024'], 'a.csv:3', '2024-02-01 or 2024-01-02');
    refuses(['13/03/24', '14/03/24'], 'a.csv:2', '2024-03-13 or 2013-03-24');
    refuses(['13/01/2024', '01/13/2024'], 'a.csv:3', 'another order');
    refuses(['2023-02-28', '2023-02-29'], 'a.csv:3', 'not a date');
    refuses(['2023-02-28', '5'], 'a.csv:3', 'not a date');
    refuses(['2024-01-01T00:00Z', '2024-01-02T00:00'], 'a.csv:3', 'zone');
  });

  it('are days from midnight where there is only a time, with a warning if it passes one', () => {
    expect(days(['06:00', '6:00 PM', '36:00:00'])).to.deep.equal([0.25, 0.75, 1.5]);
    expectError(() => days(['10:30', '45:70']), 'FILE_INVALID', 'a.csv:3', 'not a time');
    read('day,time\n2024-01-01,23:00\n2024-01-02,01:00');
    expect(warnings).to.deep.equal([]);
    expect(days(['18:00', '30:00', '36:00'])).to.deep.equal([0.75, 1.25, 1.5]);
    expect(warnings).to.have.length(1);
    expect(warnings.pop()!.message).to.match(/a.csv:3.*30:00.*hours and minutes.*days/);
    days(['23:00', '01:00']);
    expect(warnings.splice(0).map(({ code }) => code)).to.deep.equal(['DOUBTFUL_TIME']);
  });
});
