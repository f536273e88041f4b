import { expect } from 'chai';
import { readTable } from '../../../src/files/csv/table';
import { useScratch } from '../scratch';
import { useWarnings } from './warnings';

describe('one decay curve, as people have it on file,', () => {
  const scratch = useScratch();
  useWarnings();
  const read = (text, options?) =>
    Object.values(readTable(scratch.write('a.csv', text), options)).map((column) => [...column]);

  const files: Record<string, [text: string, second: number, options?: object]> = {
    'from pandas': [',time,conc\n0,0.0,10\n1,4.0,6.70\n2,12.0,3.01', 6.7],
    'from R': ['"","time","conc"\n"1",0,10\n"2",4,NA\n"3",12,3.01', NaN],
    'from NumPy': ['# time conc\n0.0e+00 1.0e+01\n4.0e+00 6.7e+00\n1.2e+01 3.01e+00', 6.7],
    'from SAS': ['time,conc\n0,10\n4,.\n12,3.01', NaN],
    aligned: ['time   conc\n   0  10.00\n   4   6.70\n  12   3.01', 6.7],
    'with units': ['time,conc\nh,mg/L\n0,10\n4,6.70\n12,3.01', 6.7],
    'with dates': ['date,conc\n2024-03-01,10\n2024-03-05,6.70\n2024-03-13,3.01', 6.7],
    'below notes': ['Model,Logger A\nInterval,4\n\ntime,conc\n0,10\n4,6.70\n12,3.01', 6.7],
    'with a sentinel': ['time,conc\n0,10\n4,-99.99\n12,3.01', NaN, { missing: [-99.99] }],
    'below a limit': ['time,conc\n0,10\n4,<0.05\n12,3.01', NaN, { missing: ['<0.05'] }],
    'beside a repeated name': [
      'time,conc,unit,dose,unit\n0,10,mg/L,1,mg\n4,6.70,mg/L,0,mg\n12,3.01,mg/L,0,mg',
      6.7,
      { columns: ['time', 'conc'] },
    ],
  };
  for (const [name, [text, second, options]] of Object.entries(files)) {
    it(name, () => {
      expect(read(text, options)).to.deep.equal([
        [0, 4, 12],
        [10, second, 3.01],
      ]);
    });
  }
});
