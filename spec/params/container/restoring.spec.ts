import { expect } from 'chai';
import fc from 'fast-check';
import { ParamContainer, View } from 'wiretrix';
import { z } from 'zod';
import { expectError, rejection, thrown } from '../../support/thrown';

function watched(values) {
  const params = new ParamContainer(values);
  const codes = [];
  params.onWarning = ({ code }) => codes.push(code);
  return { params, codes };
}

/** Opens a context, and returns the function that ends it. */
function open(target, values) {
  let end;
  const ended = target.context(values, () => new Promise((resolve) => (end = resolve)));
  return () => (end(), ended);
}

describe('the end of a context', () => {
  it('leaves each key at its latest open context, in any order of ending', async () => {
    const keys = fc.subarray(['a', 'b', 'c']);
    const property = fc.asyncProperty(
      fc.array(fc.tuple(keys, fc.nat(9)), { maxLength: 6 }),
      fc.boolean(),
      async (contexts, live) => {
        const start = { a: -1, b: -2, c: -3 };
        const view = new View(watched(start).params, { live });
        let opened = contexts.map(([names, turn], i) => {
          const values = Object.fromEntries(names.map((name) => [name, i]));
          return { values, turn, end: open(view, values) };
        });
        for (const next of opened.toSorted((a, b) => a.turn - b.turn)) {
          await next.end();
          opened = opened.filter((other) => other !== next);
          expect({ ...view }).to.deep.equal(
            Object.assign({}, start, ...opened.map((c) => c.values)),
          );
        }
      },
    );
    await fc.assert(property, { seed: 1 });
  });

  it('warns of an overlap on one key, and not of nesting', async () => {
    const { params, codes } = watched({ x: 0 });
    const [outer, inner] = [open(params, { x: 1 }), open(params, { x: 2 })];
    await inner();
    await outer();
    expect(codes).to.deep.equal([]);
    const [first, second] = [open(params, { x: 1 }), open(params, { x: 2 })];
    await first();
    await second();
    expect(codes).to.deep.equal(['OVERLAPPING_CONTEXTS']);
  });

  it('cannot be refused by a schema, whose view then refuses to be read', () => {
    const params = new ParamContainer({ A: { m: 0 }, B: { g: 9.81 } });
    let view;
    const error = thrown(() =>
      params.context({ 'A.m': 2, 'B.g': 1.6 }, () => {
        view = new View(params, { dotkeys: 'A', schema: z.object({ m: z.number().positive() }) });
        throw new Error('mine');
      }),
    );
    expect(error.message).to.equal('mine');
    expect(params.toJSON()).to.deep.equal({ 'A.m': 0, 'B.g': 9.81 });
    for (const read of [() => view.m, () => view.get('m', 1), () => view.toJSON()])
      expectError(read, 'INVALID_PARAMETER', '"A.m"');
    params.set('A.m', -1);
    params.set('A.m', 3);
    expect(view.m).to.equal(3);
    expectError(() => params.set('A.m', -1), 'INVALID_PARAMETER');
  });

  it("shows the action's exception and not a listener's", async () => {
    const params = new ParamContainer({ x: 0 });
    params.onChange(() => expect(params.get('x')).to.equal(1));
    const fail = () => {
      throw new Error('mine');
    };
    expect(thrown(() => params.context({ x: 1 }, fail)).message).to.equal('mine');
    expect((await rejection(params.context({ x: 1 }, async () => fail()))).message).to.equal(
      'mine',
    );
    expect(params.get('x')).to.equal(0);
  });

  it('brings back a value whose place a group has taken', () => {
    const params = new ParamContainer({ x: 0 });
    params.context({ x: 1 }, () => params.load({ x: { y: 2 } }));
    expect(params.toJSON()).to.deep.equal({ x: 0 });
  });
});

describe('a journal', () => {
  it('undoes what was set, added, removed or edited under it, and nothing else', () => {
    const params = new ParamContainer({ a: 1, b: 2, c: 3, list: [1] });
    const journal = params.journal();
    journal.during(() => {
      params.dset({ a: 10, b: 20, added: 5 });
      params.delete('c');
      params.get<number[]>('list').push(2);
    });
    params.set('b', 7);
    journal.during(() => params.set('a', 11));
    expect(Object.fromEntries(journal.changes())).to.deep.equal({ a: 11, added: 5, list: [1, 2] });
    journal.undo();
    expect(params.toJSON()).to.deep.equal({ a: 1, b: 7, c: 3, list: [1] });
  });

  it('is not brought back by a context that outlasts it', () => {
    const params = new ParamContainer({ a: 1 });
    const journal = params.journal();
    journal.during(() => params.set('a', 2));
    params.context({ a: 3 }, () => journal.undo());
    expect(params.get('a')).to.equal(1);
  });
});

describe('listeners that set keys', () => {
  for (const [how, answer] of Object.entries({
    'one key': (params, n) => params.set('edits', n),
    'two keys for each one': (params, n) => (params.set('edits', n), params.set('more', n)),
  })) {
    it(`are stopped by name when they set ${how} without end`, () => {
      const params = new ParamContainer({ x: 0 });
      let n = 0;
      const stop = params.onChange(() => answer(params, ++n));
      expectError(() => params.set('x', 1), 'LIMIT_EXCEEDED', '"edits"');
      stop();
      const heard = [];
      params.onChange((keys) => heard.push(keys));
      params.set('x', 2);
      expect(heard).to.deep.equal([['x']]);
    });
  }

  it('may go on for many rounds that do end', () => {
    const params = new ParamContainer({ n: 0 });
    params.onChange(
      () => params.get<number>('n') < 5000 && params.set('n', params.get<number>('n') + 1),
    );
    params.set('n', 1);
    expect(params.get('n')).to.equal(5000);
  });
});

describe('text in place of a number or a boolean', () => {
  it('is set, with a warning', () => {
    const { params, codes } = watched({ debug: true, retries: 2, name: 'a' });
    params.set('debug', 'false');
    params.merge({ retries: '3', name: 'b', other: 'c' });
    expect(codes).to.deep.equal(['TEXT_REPLACES_VALUE', 'TEXT_REPLACES_VALUE']);
    expect(params.get('retries')).to.equal('3');
  });

  it('gets none where a schema converts it', () => {
    const { params, codes } = watched({ retries: 2 });
    const view = new View(params, { schema: z.object({ retries: z.coerce.number() }) });
    params.set('retries', '3');
    expect([view.retries, codes]).to.deep.equal([3, []]);
  });
});
