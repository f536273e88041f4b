import { expect } from 'chai';
import { type Outcome, useScratch } from '../../../support/command';
import { modelOf } from '../../models';

describe('wiretrix fit finds the rate in a file', () => {
  const scratch = useScratch();
  const model = modelOf(
    `@params('A') p; @variable() conc = 10;
    step() { return { conc: -this.p.k * this.conc }; }`,
    'params: { A: { k: 0.2 } }',
  );

  function fit(lines: string, flags: string[]): Promise<Outcome> {
    const folder = scratch({ ...model, 'data.txt': `${lines.replaceAll('|', '\n')}\n` });
    return folder.wiretrix('fit', 'model.ts', 'data.txt', '--vary', 'A.k', '--json', ...flags);
  }

  /** The lines of each file, and the flag that it needs. */
  const files: Record<string, [string, ...string[]]> = {
    'that is clean': ['Time,conc|0,10|2,8.19|4,6.70|12,3.01'],
    'with row numbers first': ['row,Time,conc|1,0,10|2,2,8.19|3,4,6.70|4,12,3.01'],
    'from pandas': [',time,conc|0,0.0,10|1,4.0,6.70|2,12.0,3.01'],
    'from R': ['"","time","conc"|"1",0,10|"2",4,NA|"3",12,3.01'],
    'from NumPy': ['# time conc|0.0e+00 1.0e+01|4.0e+00 6.7e+00'],
    'with aligned columns': ['time   conc|   0  10.00|   4   6.70|  12   3.01'],
    'with a row of units': ['time,conc|h,mg/L|0,10|4,6.70|12,3.01'],
    'with a dot for a gap': ['time,conc|0,.|4,6.70|12,3.01'],
    'with dates': ['date,conc|2024-03-01,10|2024-03-05,6.70|2024-03-13,3.01'],
    "under a logger's notes": ['Model,Logger A|Interval,4|Gain,10||time,conc|0,10|4,6.70|12,3.01'],
    'with a code for a gap': ['time,conc|0,10|2,8.19|4,-99.99|12,3.01', '--missing', '-99.99'],
    'with a value below a limit': ['time,conc|0,10|4,<0.05|12,3.01', '--missing', '<0.05'],
    'with a header of its own': [
      'time,Plasma (mg/L)|0,10|4,6.70',
      '--columns',
      'conc=Plasma (mg/L)',
    ],
    'with a comma in a header': [
      'time;Plasma, total|0;10|4;6,70',
      '--columns',
      'conc="Plasma, total"',
    ],
    'with an unread name twice': [
      'time,conc,unit,dose,unit|0,10,mg/L,1,mg|4,6.70,mg/L,0,mg',
      '--columns',
      'conc',
    ],
  };
  for (const [kind, [lines, ...flags]] of Object.entries(files)) {
    it(flags.length === 0 ? kind : `${kind}, given the ${flags[0]} that it asks for`, async () => {
      const { status, stdout, stderr } = await fit(lines, flags);
      expect({ status, stderr }).to.deep.equal({ status: 0, stderr: '' });
      expect(JSON.parse(stdout).values['A.k']).to.be.closeTo(0.1, 5e-4);
      if (flags.length > 0) expect((await fit(lines, [])).stderr).to.include(flags[0]);
    });
  }
});
