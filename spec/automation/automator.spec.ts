import { expect } from 'chai';
import { setImmediate as pause } from 'node:timers/promises';
import { Automator } from '../../src/automation/automator';
import { ParamContainer } from '../../src/params/container/param-container';
import { View } from '../../src/params/view/view';
import { useScratch } from '../files/scratch';
import { expectError, rejection, thrown } from '../support/thrown';

describe('Automator', () => {
  const scratch = useScratch();
  const START = { 'A.mass': 1, 'A.length': 2, 'A.size': 3 };
  const SWEEP = {
    aliases: { m: 'A.mass' },
    main: {
      constants: { 'A.size': 30 },
      vectors: { masses: { m: [10, 11] }, lengths: { labels: ['long'], 'A.length': [20] } },
      sequences: { first: { weigh: ['masses'], measure: ['lengths'] }, second: { weigh: [] } },
    },
  };
  const HOOKS = 'prepare prepareSequence prepareMethod finishMethod finishSequence finish';
  const ORDER = [
    'prepare  1,2,30',
    'prepareSequence first 1,2,30',
    'prepareMethod weigh 1,2,30',
    'weigh first 10,2,30',
    'weigh first 11,2,30',
    'finishMethod weigh 1,2,30',
    'prepareMethod measure 1,2,30',
    'measure first 1,20,30',
    'finishMethod measure 1,2,30',
    'finishSequence first 1,2,30',
    'prepareSequence second 1,2,30',
    'prepareMethod weigh 1,2,30',
    'weigh second 1,2,30',
    'finishMethod weigh 1,2,30',
    'finishSequence second 1,2,30',
    'finish  1,2,30',
  ];
  let params, automator, log;

  beforeEach(() => {
    params = new ParamContainer(START);
    automator = new Automator(params, SWEEP);
    log = [];
  });

  /** A target whose every hook and method notes the container's values, by way of `when`. */
  function recorder(when = (note) => note()) {
    const note = (name, first = '') =>
      log.push(`${name} ${first} ${Object.values(params.toJSON())}`);
    const names = [...HOOKS.split(' '), 'weigh', 'measure'];
    return Object.fromEntries(
      names.map((name) => [name, (first) => when(() => note(name, first))]),
    );
  }

  it('runs one sequence of a set, with the constants and the hooks', async () => {
    const options = { sequence: 'second' };
    automator.runSync('main', recorder(), options);
    await automator.run('main', recorder(), options);
    const once = [ORDER[0], ...ORDER.slice(10)];
    expect(log).to.deep.equal([...once, ...once]);
    expect(automator.count('main', { sequence: 'first' })).to.equal(3);
    expectError(() => automator.count('main', { sequence: 'frist' }), 'UNKNOWN_NAME', '"first"');
    expectError(() => automator.count('main', { sequenze: 'first' }), 'UNKNOWN_OPTION');
  });

  it('calls hooks around each loop, with constants throughout and values restored after', () => {
    automator.runSync('main', recorder());
    expect(log).to.deep.equal(ORDER);
    expect(params.toJSON()).to.deep.equal(START);
  });

  it('awaits each method and hook before it moves on', async () => {
    const slow = recorder((note) => pause().then(note));
    await automator.run('main', slow);
    expect(log).to.deep.equal(ORDER);
    expect(params.toJSON()).to.deep.equal(START);
  });

  it('passes the sequence, the values by dotkey and the labels by vector, on the target', () => {
    class Target {
      calls: unknown[] = [];
      weigh() {}
      measure(...args) {
        this.calls.push(args);
      }
    }
    const target = new Target();
    automator.runSync('main', target);
    expect(target.calls).to.deep.equal([
      ['first', { 'A.size': 30, 'A.length': 20 }, { lengths: 'long' }],
    ]);
  });

  it('counts the calls of a set, which need not be named if it is the only one', () => {
    expect([automator.count('main'), automator.count()]).to.deep.equal([4, 4]);
  });

  it('restores the values after a throw or a rejection, and passes the error on', async () => {
    const failure = new Error('broken');
    const weigh = () => {
      throw failure;
    };
    expect(thrown(() => automator.runSync('main', { ...recorder(), weigh }))).to.equal(failure);
    expect(params.toJSON()).to.deep.equal(START);
    const late = { ...recorder(), weigh: () => pause().then(weigh) };
    expect(await rejection(automator.run('main', late))).to.equal(failure);
    expect(params.toJSON()).to.deep.equal(START);
    expect(log).to.deep.equal([...ORDER.slice(0, 3), ...ORDER.slice(0, 3)]);
  });

  it("sweeps a key that only a view's default makes known, and takes it away again", () => {
    const view = new View(params, { dotkeys: 'B', defaults: { k: 5 } });
    const sweep = { s: { vectors: { v: { 'B.k': [6, 7] } }, sequences: { q: { go: ['v'] } } } };
    new Automator(params, sweep).runSync('s', { go: () => log.push(view.k) });
    expect([...log, view.k, params.has('B.k')]).to.deep.equal([6, 7, 5, false]);
  });

  it('shows the step as the source of a value, and then the earlier source again', () => {
    const source = () => log.push(params.trace().find(({ key }) => key === 'A.mass').source);
    automator.runSync('main', { weigh: source, measure() {} });
    expect(log).to.deep.equal(['sweep step 0', 'sweep step 1', 'code']);
  });

  it('keeps a list that the target changes from reaching later steps', () => {
    const lists = new ParamContainer({ list: [0], x: 0 });
    const vectors = { outer: { list: [[1]] }, inner: { x: [1, 2] } };
    const sweep = { s: { vectors, sequences: { q: { go: ['outer', 'inner'] } } } };
    const go = (_, values) => log.push(values.list.push(9), lists.get<number[]>('list').push(9));
    new Automator(lists, sweep).runSync('s', { go });
    expect(log).to.deep.equal([2, 2, 2, 2]);
  });

  it('refuses a missing method before any call, and suggests the nearest', () => {
    const { measure, ...rest } = recorder();
    const run = () => automator.runSync('main', { ...rest, mesure: measure });
    expectError(run, 'INVALID_SWEEP', 'main.sequences.first.measure', 'Did you mean "mesure"?');
    expect(log).to.deep.equal([]);
  });

  it('does not take what every object inherits for a method', () => {
    const other = new Automator(params, { s: { sequences: { q: { toString: [] } } } });
    expectError(() => other.runSync('s', {}), 'INVALID_SWEEP', 'no method "toString"');
  });

  it('refuses a hook in another spelling, which would never run', () => {
    const target = { weigh() {}, measure() {}, prepare_sequence() {} };
    expectError(() => automator.runSync('main', target), 'UNKNOWN_NAME', '"prepareSequence"');
  });

  it('refuses an async target under runSync', () => {
    const target = { async weigh() {}, measure() {} };
    expectError(() => automator.runSync('main', target), 'INVALID_ARGUMENT', '"weigh"', 'run(');
    expect(params.toJSON()).to.deep.equal(START);
  });

  it('refuses a second run while the first is under way', async () => {
    const first = automator.run('main', recorder());
    expect((await rejection(automator.run('main', recorder()))).message).to.include('already');
    await first;
    expect(log).to.deep.equal(ORDER);
  });

  it('keeps to the values that its files had at the start of a run', () => {
    scratch.write('v.csv', 'label,A.mass\na,5\nb,6\n');
    const file = scratch.write(
      'sweep.yml',
      's: { vectors: { v: { style: csv, filename: v.csv } }, sequences: { q: { go: [v] } } }',
    );
    const go = () => {
      scratch.write('v.csv', 'label,A.mass\na,0\nb,0\n');
      scratch.write('sweep.yml', '');
      log.push(params.get('A.mass'));
    };
    new Automator(params, file).runSync('s', { go });
    expect(log).to.deep.equal([5, 6]);
  });

  it('refuses wrong arguments', () => {
    expectError(() => new Automator({} as never, SWEEP), 'INVALID_ARGUMENT', 'ParamContainer');
    expectError(() => new Automator(params, []), 'INVALID_ARGUMENT', 'a list of 0');
    expectError(() => new Automator(params, SWEEP, { rot: '' } as never), 'UNKNOWN_OPTION', 'root');
    expectError(() => automator.runSync('main'), 'INVALID_ARGUMENT', 'undefined');
    expectError(() => automator.runSync('mian', {}), 'UNKNOWN_NAME', 'Did you mean "main"?');
  });
});
