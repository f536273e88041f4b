import { runInNewContext } from 'node:vm';
import { expect } from 'chai';
import { getContainer, NameSpace, ParamContainer, View } from 'wiretrix';
import { expectError, rejection, thrown } from '../../support/thrown';

const fruit = () => new ParamContainer({ A: { apple: 5, grape: 11 }, 'B.fig': 13 });

describe('a ParamContainer', () => {
  it('takes nested, flat and mixed values alike, in order, with an array as one value', () => {
    const expected = [
      ['a.b.c', 1],
      ['a.d', [1, 2]],
      ['e', null],
    ];
    const forms = [
      { a: { b: { c: 1 }, d: [1, 2] }, e: null },
      { a: { 'b.c': 1 }, 'a.d': [1, 2], e: null },
      new Map(expected),
      runInNewContext('({ a: { b: { c: 1 }, d: [1, 2] }, e: null })'),
    ];
    for (const form of forms) expect([...new ParamContainer(form)]).to.deep.equal(expected);
  });

  it('takes any text as a key', () => {
    const text = '{"__proto__":{"polluted":1},"constructor":{"prototype":2},"":3}';
    const container = new ParamContainer(JSON.parse(text));
    expect(container.keys()).to.deep.equal(['__proto__.polluted', 'constructor.prototype', '']);
    expect(JSON.stringify(container.nested())).to.equal(text);
    expect({}.polluted).to.equal(undefined);
    expect(new ParamContainer().has('toString')).to.equal(false);
  });

  it('reads by key and by parts, with a fallback or with a suggestion', () => {
    const container = fruit();
    expect([container.get('A.apple'), container.lget(['B', 'fig']), container.size]).to.deep.equal([
      5, 13, 3,
    ]);
    expect([container.get('no', 0), container.get('no', undefined)]).to.deep.equal([0, undefined]);
    expectError(() => container.get('A.aple'), 'UNKNOWN_PARAMETER', 'Did you mean "A.apple"?');
    expectError(() => container.get('A'), 'UNKNOWN_PARAMETER', 'is a group', '"A.apple"');
  });

  it('sets all or nothing, and with safe only known keys', () => {
    const container = fruit();
    expectError(
      () => container.dset({ 'A.apple': 1, 'A.grap': 2 }, { safe: true }),
      'UNKNOWN_PARAMETER',
      '"A.grape"?',
    );
    expectError(
      () => container.dset({ 'A.apple': 1, 'B.fig.x': 2 }),
      'KEY_CONFLICT',
      '"B.fig"',
      '"B.fig.x"',
    );
    expectError(() => container.dset({ 'A.apple': 1, B: 2 }), 'KEY_CONFLICT', '"B"', '"B.fig"');
    expect(container.toJSON()).to.deep.equal(fruit().toJSON());
    container.lset(['A', 'apple'], 6, { safe: true });
    container.set('C', { x: 1 });
    expect(container.toJSON()).to.deep.equal({
      'A.apple': 6,
      'A.grape': 11,
      'B.fig': 13,
      'C.x': 1,
    });
  });

  it('refuses what cannot be parameters', () => {
    const endless = {};
    endless.again = endless;
    expectError(() => new ParamContainer('params.yml'), 'INVALID_ARGUMENT', 'readParams');
    for (const misuse of [(c) => c.lget('a'), (c) => c.onChange(), (c) => c.context({})])
      expectError(() => misuse(fruit()), 'INVALID_ARGUMENT');
    expectError(() => new ParamContainer([1]), 'INVALID_ARGUMENT', 'plain object');
    expectError(() => new ParamContainer({ A: { x: undefined } }), 'INVALID_PARAMETER', '"A.x"');
    expectError(() => new ParamContainer({ A: { x: 1 }, 'A.x': 2 }), 'KEY_CONFLICT', 'twice');
    expectError(() => new ParamContainer(endless), 'LIMIT_EXCEEDED', 'contain itself');
  });

  it('deletes a value or a group, merges and loads', () => {
    const container = fruit();
    expect([container.delete('A'), container.delete('A')]).to.deep.equal([true, false]);
    container.merge(new ParamContainer({ A: 1, B: { fig: 2 } }));
    expect(container.nested()).to.deep.equal({ B: { fig: 2 }, A: 1 });
    container.load({ A: { x: 1 } });
    expect(container.nested()).to.deep.equal({ A: { x: 1 } });
  });

  it('shares no array with its input, its copies or its snapshots', () => {
    const [date, input] = [new Date(), { list: [[1], { x: 1 }], typed: Float64Array.of(1) }];
    const container = new ParamContainer({ ...input, date });
    for (const other of [
      input,
      container.copy().toJSON(),
      container.toJSON(),
      container.nested(),
    ]) {
      other.list[0][0] = other.list[1].x = other.typed[0] = 9;
    }
    container.copy().get('list').pop();
    expect(container.toJSON()).to.deep.equal({
      list: [[1], { x: 1 }],
      typed: Float64Array.of(1),
      date,
    });
    expect(container.get('date')).to.equal(date);
  });

  describe('in a context', () => {
    it('holds other values, returns the result and restores the old ones', () => {
      const container = fruit();
      expect(container.context({ A: { apple: 1 } }, () => container.get('A.apple'))).to.equal(1);
      expect(container.get('A.apple')).to.equal(5);
      expectError(() => container.context({ 'A.aple': 1 }, () => {}), 'UNKNOWN_PARAMETER');
    });

    it('restores them after a throw', () => {
      const [container, error] = [fruit(), new Error('mine')];
      expect(
        thrown(() =>
          container.context({ 'A.apple': 1 }, () => {
            throw error;
          }),
        ),
      ).to.equal(error);
      expect(container.get('A.apple')).to.equal(5);
    });

    it('restores them when a promise settles', async () => {
      const [container, error] = [fruit(), new Error('mine')];
      const later = async () => (await null, container.get('A.apple'));
      expect(await container.context({ 'A.apple': 1 }, later)).to.equal(1);
      expect(
        await rejection(container.context({ 'A.apple': 2 }, () => Promise.reject(error))),
      ).to.equal(error);
      expect(container.get('A.apple')).to.equal(5);
    });

    it('can set a key that only a default makes known, and takes it away again', () => {
      const container = fruit();
      const view = new View(container, { dotkeys: 'A', defaults: { pear: 1 } });
      expect(container.knownKeys()).to.include('A.pear');
      expect(container.context({ 'A.pear': 2 }, () => view.pear)).to.equal(2);
      expect([view.pear, container.has('A.pear')]).to.deep.equal([1, false]);
    });
  });

  it('knows the key at which a subclass would take a value in place of an inherited one', () => {
    class A {}
    class B extends A {}
    const container = fruit();
    const view = new View(container, { obj: new B() });
    expect(container.knownKeys()).to.have.members([...container.keys(), 'B.apple', 'B.grape']);
    expect(container.context({ 'B.apple': 2 }, () => view.apple)).to.equal(2);
    expectError(
      () => container.set('B.aple', 2, { safe: true }),
      'UNKNOWN_PARAMETER',
      '"B.apple"?',
    );
    expectError(() => container.set('A.fig', 2, { safe: true }), 'UNKNOWN_PARAMETER');
  });

  describe('with listeners', () => {
    it('tells the keys that changed, once per operation, until ended', () => {
      const [container, heard] = [fruit(), []];
      const end = container.onChange((keys) => heard.push(keys));
      container.dset({ 'A.apple': 5, 'A.grape': 1, list: [1] });
      container.set('list', [1]);
      container.load({ 'A.apple': 5 });
      end();
      container.set('A.apple', 0);
      expect(heard).to.deep.equal([
        ['A.grape', 'list'],
        ['A.grape', 'B.fig', 'list'],
      ]);
    });

    it('keeps the order of changes when a listener makes one', () => {
      const [container, heard] = [fruit(), []];
      container.onChange(([key]) => key === 'first' && container.set('second', 1));
      container.onChange(([key]) => heard.push(key));
      container.set('first', 1);
      expect(heard).to.deep.equal(['first', 'second']);
    });

    it("tells the others before it passes on a listener's exception", () => {
      const [container, error, heard] = [fruit(), new Error('mine'), []];
      container.onChange(() => {
        endSecond();
        throw error;
      });
      const endSecond = container.onChange(() => heard.push('ended'));
      container.onChange(() => heard.push('third'));
      expect(thrown(() => container.set('x', 1))).to.equal(error);
      expect(heard).to.deep.equal(['third']);
    });
  });

  describe('as a record of a run', () => {
    it('traces sources, readers and the defaults in use, and lists what nothing read', () => {
      class A {}
      const container = new ParamContainer(
        { A: { apple: 5, aple: 6 } },
        { source: (key) => `file:${key}` },
      );
      container.set('other', 1);
      container.set('A.grape', 2, { source: 'override' });
      const view = new View(container, { obj: new A(), defaults: { grape: 0, pear: 3 } });
      expect(view.apple + view.grape + view.pear + container.get('other')).to.equal(11);
      expect(container.trace()).to.deep.equal([
        { key: 'A.apple', value: 5, source: 'file:A.apple', readBy: ['A'] },
        { key: 'A.aple', value: 6, source: 'file:A.aple', readBy: [] },
        { key: 'other', value: 1, source: 'code', readBy: [] },
        { key: 'A.grape', value: 2, source: 'override', readBy: ['A'] },
        { key: 'A.pear', value: 3, source: 'default', readBy: ['A'] },
      ]);
      expect(container.unused()).to.deep.equal(['A.aple']);
      expect(container.copy().trace()[0].source).to.equal('file:A.apple');
    });

    it("drops a default once a base's value takes its place", () => {
      class A {}
      class B extends A {}
      const container = new ParamContainer();
      const view = new View(container, { obj: new B(), defaults: { x: 1 } });
      container.set('A.x', 2);
      expect(view.x).to.equal(2);
      expect(container.trace()).to.deep.equal([
        { key: 'A.x', value: 2, source: 'code', readBy: ['B'] },
      ]);
    });
  });
});

describe('a NameSpace', () => {
  it('holds containers by name', () => {
    const space = new NameSpace();
    const created = space.create('a', { x: 1 });
    expect(space.get('a')).to.equal(created);
    expectError(() => space.create('a'), 'DUPLICATE_NAME', '"a"');
    expect([space.has('b'), space.get('b').size, space.has('b')]).to.deep.equal([false, 0, true]);
    expect([space.delete('a'), space.has('a')]).to.deep.equal([true, false]);
  });

  it('exists once for the process', () => {
    expect(getContainer()).to.equal(getContainer('default')).and.not.equal(getContainer('other'));
  });
});
