import { expect } from 'chai';
import { ParamContainer } from 'wiretrix';
import { MeasuredData } from '../../../../src/cli/commands/fitting/measured-data';
import { timeUnitOf } from '../../../../src/cli/commands/fitting/time-units';
import { setFallbackHandler } from '../../../../src/errors/warnings';
import { useScratch } from '../../../support/command';
import { thrown } from '../../../support/thrown';

describe('the data of wiretrix fit', () => {
  const scratch = useScratch();
  const params = new ParamContainer({ A: { dose: 1, route: 'oral', fed: false } });
  let warnings, handler;
  beforeEach(() => {
    warnings = [];
    handler = setFallbackHandler(({ message }) => warnings.push(message));
  });
  afterEach(() => setFallbackHandler(handler));

  /** Reads files whose lines are parted by `|`. */
  function read(texts, options = {}, solve = {}) {
    const files = [texts].flat().map((text, i) => [`${i}.csv`, text.replaceAll('|', '\n')]);
    const folder = scratch(Object.fromEntries(files));
    const paths = files.map(([name]) => folder.path(name));
    return new MeasuredData(paths, { columns: ['conc', 'T'], params }, options, solve);
  }
  const tables = ({ experiments }) =>
    experiments.map(({ data }) =>
      Object.fromEntries(Object.entries(data).map(([name, values]) => [name, [...values]])),
    );
  const conc = { columns: ['conc'] };

  for (const [text, options, warning] of [
    ['hours,CONC|0,9|4,6'],
    [',time,conc|0,0,9|1,4,6'],
    [',hours,conc|0,0,9|1,4,6'],
    ['row,Time (h),conc (mg/L)|1,0,9|2,4,6'],
    ['"",ID,weight,TIME,conc|1,7,70,0,9|2,7,70,4,6', conc],
    ['hours,T,conc|0,20,9|4,21,6', conc],
    ['id,T,t,conc|1,20,0,9|2,21,4,6', conc],
    ['conc,Time|9,0|6,4'],
    ['conc,hours [h]|9,0|6,4', { time: 'hours' }],
    ['t,Plasma (mg/L)|0,9|4,6', { columns: ['conc=Plasma (mg/L)'] }],
    ['t,Conc [mg/L],unit,unit|0,9,a,b|4,6,a,b', conc],
    ['date,conc|2024-02-27,9|2024-03-02,6'],
    ['date,time,conc|2024-02-27,08:00,9|2024-03-02,08:00,6'],
    ['hours,time,conc|0,7,9|4,8,6', conc, '"hours" is taken for time, and not "time"'],
    ['Unnamed: 0,time,conc|0,0,9|1,4,6'],
    [',hours,weight,conc|1,0,70,9|2,4,70,6', conc],
    [',when,weight,conc|1,0,70,9|2,4,71,6', conc, 'and not "weight"'],
    [',when,weight,conc|1,0,70,9|2,4,70,6', conc],
    [',Zeit,weight,conc|,h,kg,mg/L|1,0,70,9|2,4,71,6', conc],
    ['vial,weight,time_h,conc|0,70,7,9|4,70,8,6', conc, 'and not "time_h"'],
    ['index,conc|0,9|4,6', {}, 'named like an id'],
  ]) {
    it(`finds time in ${text}${warning ? ', with a warning' : ''}`, () => {
      expect(tables(read(text, options))).to.deep.equal([{ t: [0, 4], conc: [9, 6] }]);
      expect(warnings).to.have.length(warning ? 1 : 0);
      if (warning) expect(warnings[0]).to.include(warning).and.include('--time');
    });
  }

  it("doubts a first column whose name, but for its unit, is the model's", () => {
    expect(tables(read('conc (day taken),T|0,9|4,6'))).to.deep.equal([{ t: [0, 4], T: [9, 6] }]);
    expect(warnings[0]).to.include('named like a column of the model');
  });

  it('doubts a first column that counts the rows, unless it is named like time', () => {
    read('day,Zeit,conc|1,0,9|2,4,6|3,8,4', conc);
    read('Probe,conc|1,9|2,6|3,4');
    expect(warnings).to.deep.equal([]);
    read('Probe,Zeit,conc|1,0,9|2,4,6|3,8,4', conc);
    expect(warnings[0]).to.include('"Probe" is taken for time, and not "Zeit"');
  });

  it('makes an experiment of each value of --by, with the parameters of its rows', () => {
    const columns = ['conc', 'A.dose=mg', 'A.route=how', 'A.fed=fed'];
    const text =
      'who,t,conc,mg,how,fed|Ann,0,9,5,iv,TRUE|Bo,0,8,.,oral,FALSE|Ann,4,6,.,,TRUE|Bo,2,7,3,oral,FALSE';
    const data = read(text, { by: 'who', columns });
    expect(tables(data)).to.deep.equal([
      { t: [0, 4], conc: [9, 6] },
      { t: [0, 2], conc: [8, 7] },
    ]);
    expect(
      data.experiments.map(({ name, params }) => [name, ...Object.values(params)]),
    ).to.deep.equal([
      ['who Ann', 5, 'iv', true],
      ['who Bo', 3, 'oral', false],
    ]);
  });

  it('warns of values of --by that differ only in their spelling', () => {
    const text = 'who,t,conc|Zo\u00eb,0,9|Zoe\u0308,1,8|1,0,9|1.0,1,8|1.5,0,9|15,0,9';
    expect(read(text, { by: 'who' }).experiments).to.have.length(5);
    expect(warnings).to.have.length(1);
    expect(warnings[0]).to.include('0.csv:5: "1.0" and "1"');
  });

  it('counts dates from the earliest of all files, or from --origin', () => {
    const files = [
      'date,conc|2024-03-05,9',
      'Date,Time,conc|13.03.2024,06:00,6|02.03.2024,00:00,5',
    ];
    const times = (options?) => tables(read(files, options)).map(({ t }) => t);
    expect(times()).to.deep.equal([[3], [11.25, 0]]);
    expect(times({ origin: '2024-03-01' })).to.deep.equal([[4], [12.25, 1]]);
  });

  it('counts dates and times of day in the --time-unit, beside files of numbers', () => {
    const files = [
      't,conc|2024-03-04 08:00,9|2024-03-05 09:30,6',
      't,conc|07:00,9',
      't (hours),conc|3,9',
    ];
    const data = read(files, { timeUnit: timeUnitOf('h') }, { to: 500 });
    data.warnOfUnits({});
    expect(tables(data).map(({ t }) => t)).to.deep.equal([[0, 25.5], [7], [3]]);
    expect(warnings).to.deep.equal([]);
    read([files[0], 't (min),conc|3,9'], { timeUnit: timeUnitOf('h') }).warnOfUnits({});
    expect(warnings[0]).to.include('is in min, where --time-unit has hours');
  });

  for (const [to, count] of [
    [48, 1],
    [2, 0],
    [10, 0],
    [2 / 7, 1],
  ]) {
    it(`gives ${count} warnings for two days of dates and a model that runs to ${to}`, () => {
      read('date,conc|2024-03-04,9|2024-03-06,6', {}, { to });
      expect(warnings).to.have.length(count);
      for (const warning of warnings) expect(warning).to.include('--time-unit');
    });
  }

  it('starts each experiment at 0 with --origin each, and points to that', () => {
    const text = 'batch,date,conc|a,2024-03-04,9|a,2024-03-05,6|b,2024-03-13,5|b,2024-03-11,9';
    const data = read(text, { by: 'batch', origin: 'each' }, { to: 2 });
    expect(tables(data).map(({ t }) => t)).to.deep.equal([
      [0, 1],
      [2, 0],
    ]);
    expect(warnings).to.deep.equal([]);
    read(text, { by: 'batch' }, { to: 2 });
    expect(warnings[0]).to.include('--origin each');
  });

  for (const [values, sentinel] of [
    [[10, 8, -99.99, 4], -99.99],
    [[0, 5000, -999, 20], -999],
    [[-3, 4, -9999, -9999], -9999],
    [[1, 2, 9999.9], 9999.9],
    [[99, 30, 9.5, 3]],
    [[-80, -99, -120]],
    [[1, 2, -350]],
  ]) {
    it(`warns of ${sentinel ?? 'no value'} among ${values}`, () => {
      const text = `t,conc|${values.map((value, t) => `${t},${value}`).join('|')}`;
      read(text);
      expect(warnings.map((message) => /--missing (.*)\.$/.exec(message)[1])).to.deep.equal(
        sentinel ? [String(sentinel)] : [],
      );
      if (!sentinel) return;
      expect(tables(read(text, { missing: [String(sentinel)] }))[0].conc[2]).to.be.NaN;
      expect(warnings).to.have.length(1);
    });
  }

  it("warns of a unit that is not the model's, or another file's", () => {
    read('t (h),conc (µg/l)|0,9').warnOfUnits({ conc: 'ug/L' });
    read('t,conc (g/m3)|0,9', { columns: ['conc=conc'] }).warnOfUnits({ conc: 'mg/L' });
    expect(warnings).to.deep.equal([]);
    read(
      ['t (h),conc (ng/mL)|0,9', 't,conc|min,mg/L|0,9'].map((text) => text + '|1,8'),
    ).warnOfUnits({ conc: 'mg/L' });
    expect(warnings).to.have.length(2);
    expect(warnings[0]).to.include('is in ng/mL, where the model has mg/L');
    expect(warnings[1]).to.match(/is in min, where .*0\.csv has h/);
  });

  for (const [text, options, ...parts] of [
    ['t,conc|0,9|4,<0.05', {}, '--missing', '<0.05'],
    ['t,Plasma|0,9', {}, '"Plasma"', 'name=Header'],
    ['t,Plasma|0,9', { columns: ['Plasma=conc'] }, "model's name first"],
    ['conc,hours|9,0', {}, '--time'],
    ['t,conc|0,9', { time: 'conc', ...conc }, 'both the column of time'],
    ['t,conc (a),conc (b)|0,9,8', {}, 'both mean "conc"', '--columns'],
    ['t,conc,mg|0,9,1|4,6,2', { columns: ['conc', 'A.dose=mg'] }, '0.csv:3', '--by'],
    ['t,conc,mg|0,9,1', { columns: ['A.dose=mg'] }, 'names no variable'],
    ['id,t,conc|1,0,9|,4,6', { by: 'id' }, '0.csv:3', '"id"'],
    [['t,conc|0,9', 'date,conc|2024-03-05,9'], {}, 'are dates'],
    ['t,conc|0,9', { timeUnit: timeUnitOf('h') }, '--time-unit is for dates'],
    ['t,conc|0,9', { origin: '2024-03-05' }, '--origin is for dates'],
    ['date,conc|2024-03-01,9', { origin: '2024-03-05' }, 't = -4', 'earlier --origin'],
  ]) {
    it(`refuses ${text} with ${JSON.stringify(options)}`, () => {
      const { message } = thrown(() => read(text, options));
      for (const part of parts) expect(message).to.include(part);
    });
  }
});
