import { expect } from 'chai';
import { Condition, Signal } from 'wiretrix';
import { collectGarbage, isFreed } from '../support/garbage';
import { expectError, rejection, thrown } from '../support/thrown';

/** A signal with receivers 1, 2, 3 … that log their number, and then do what `actions` says. */
function numbered(count, actions = {}) {
  const signal = new Signal({ name: 'tick' });
  const log = [];
  const ids = Array.from({ length: count }, (_, i) =>
    signal.connect((payload) => {
      log.push(i + 1);
      actions[i + 1]?.(payload);
      return i + 1;
    }),
  );
  return { signal, log, ids };
}

describe('a Signal', () => {
  it('keeps its name, doc and attrs', () => {
    const attrs = { unit: 'm' };
    expect(new Signal({ name: 'a', doc: 'b', attrs })).to.include({ name: 'a', doc: 'b', attrs });
  });

  it('calls its receivers in order, each with the payload and its owner as this', () => {
    const signal = new Signal();
    const [owner, payload, calls] = [{}, {}, []];
    function record(given) {
      calls.push([this, given]);
    }
    signal.connect(record, { owner });
    signal.connect(record, { owner: calls, weak: false });
    signal.connect(record);
    signal.emit(payload);
    expect(calls.map(([self]) => self)).to.have.ordered.members([owner, calls, undefined]);
    expect(calls.every(([, given]) => given === payload)).to.equal(true);
    expect(signal.receivers()).to.deep.equal([record, record, record]);
  });

  it('connects the same function and owner once', () => {
    const signal = new Signal();
    const [fn, owner] = [() => {}, {}];
    const id = signal.connect(fn, { owner });
    expect(signal.connect(fn, { owner })).to.equal(id);
    expect(signal.n).to.equal(1);
    expect([signal.disconnect(id), signal.disconnect(id)]).to.deep.equal([true, false]);
    expect(signal.receiversPresent).to.equal(false);
    expect(signal.connect(fn, { owner })).not.to.equal(id);
  });

  it('calls a once receiver once, even if it emits again itself', () => {
    const signal = new Signal();
    let calls = 0;
    signal.connect(() => (calls++, signal.emit()), { once: true });
    signal.emit();
    signal.emit();
    expect([calls, signal.n]).to.deep.equal([1, 0]);
  });

  it('refuses a receiver past its limit, naming those that it has', () => {
    const signal = new Signal({ name: 'one', receiverLimit: 1 });
    signal.connect(function first() {});
    expectError(
      () => signal.connect(() => {}, { owner: new Date() }),
      'TOO_MANY_RECEIVERS',
      '"one"',
      'first',
      'anonymous function of Date',
    );
  });

  it('refuses wrong arguments', () => {
    expectError(() => new Signal({ limit: 1 }), 'UNKNOWN_OPTION');
    expectError(() => new Signal({ receiverLimit: -1 }), 'INVALID_ARGUMENT', 'receiverLimit');
    expectError(() => new Signal().connect(undefined), 'INVALID_ARGUMENT', 'function');
    expectError(() => new Signal().connect(() => {}, { owner: 3 }), 'INVALID_ARGUMENT', 'owner');
    expectError(() => new Signal().connect(() => {}, { onec: true }), 'UNKNOWN_OPTION', '"once"?');
    expectError(() => new Signal().addCondition(() => true), 'INVALID_ARGUMENT', 'check');
  });

  it('calls nobody while muted, however often it was muted', () => {
    const { signal, log } = numbered(1);
    signal.mute();
    signal.mute();
    signal.emit();
    expect([signal.muted, signal.fetch(), signal.fetchAll(), log]).to.deep.equal([
      true,
      undefined,
      [],
      [],
    ]);
    signal.unmute();
    signal.emit();
    expect(log).to.deep.equal([1]);
  });

  it('drops its receivers and unmutes on reset', () => {
    const { signal } = numbered(2);
    signal.mute();
    signal.reset();
    expect([signal.n, signal.muted]).to.deep.equal([0, false]);
  });

  it('reaches the present receivers through an emit that was taken earlier', () => {
    const { signal, log, ids } = numbered(1);
    const { emit } = signal;
    signal.disconnect(ids[0]);
    signal.connect(() => log.push('new'));
    emit();
    expect(log).to.deep.equal(['new']);
  });

  it('behaves the same after many changes and many emits', () => {
    const { signal, log, ids } = numbered(10);
    for (const id of ids.slice(1)) {
      signal.disconnect(id);
      signal.emit();
    }
    const { emit } = signal;
    log.length = 0;
    for (let i = 0; i < 1500; i++) emit();
    signal.reset();
    emit();
    expect(log).to.deep.equal(Array(1500).fill(1));
  });

  it('serves hundreds of unlike receivers in order', () => {
    const signal = new Signal();
    const log = [];
    for (let i = 0; i < 200; i++) signal.connect(i % 2 ? () => log.push(i) : () => log.push(i + 0));
    signal.emit();
    expect(log).to.deep.equal([...Array(200).keys()]);
  });

  describe('during an emit', () => {
    it('skips nobody when a receiver disconnects itself', () => {
      const { signal, log, ids } = numbered(3, { 1: () => signal.disconnect(ids[0]) });
      signal.emit();
      signal.emit();
      expect(log).to.deep.equal([1, 2, 3, 2, 3]);
    });

    it('does not call a receiver that is removed before its turn', () => {
      const { signal, log, ids } = numbered(3, { 1: () => signal.disconnect(ids[1]) });
      signal.emit();
      expect(log).to.deep.equal([1, 3]);
    });

    it('lets a receiver that is added wait for the next', () => {
      const late = () => log.push('late');
      const { signal, log } = numbered(1, { 1: () => signal.connect(late) });
      signal.emit();
      signal.emit();
      expect(log).to.deep.equal([1, 1, 'late']);
    });

    it('serves a nested emit depth first', () => {
      const { signal, log } = numbered(3, { 2: (outer) => outer && signal.emit(false) });
      signal.emit(true);
      expect(log).to.deep.equal([1, 2, 1, 2, 3, 3]);
    });

    it('passes on an exception as it is, and stays usable', () => {
      const error = new Error('mine');
      const fail = (wanted) => {
        if (wanted) throw error;
      };
      const { signal, log } = numbered(3, { 2: fail });
      expect(thrown(() => signal.emit(true))).to.equal(error);
      signal.emit(false);
      expect(log).to.deep.equal([1, 2, 1, 2, 3]);
      expect(signal.emitSafely(true)).to.deep.equal([error]);
      expect(log.slice(5)).to.deep.equal([1, 2, 3]);
    });
  });

  describe('under emitAsync', () => {
    it('awaits each receiver before the next', async () => {
      const signal = new Signal();
      const log = [];
      signal.connect(() => new Promise((done) => setTimeout(() => done(log.push('slow')), 5)));
      signal.connect(() => log.push('quick'));
      await signal.emitAsync();
      expect(log).to.deep.equal(['slow', 'quick']);
    });

    it('rejects with a receiver, and leaves no rejection unhandled', async () => {
      const [signal, error, unhandled] = [new Signal(), new Error('mine'), []];
      const note = (reason) => unhandled.push(reason);
      process.on('unhandledRejection', note);
      signal.connect(() => Promise.reject(error));
      signal.connect(() => Promise.reject(new Error('second')));
      expect(await rejection(signal.emitAsync())).to.equal(error);
      await collectGarbage();
      process.off('unhandledRejection', note);
      expect(unhandled).to.deep.equal([]);
    });
  });

  describe('when fetched', () => {
    it('gives the result of one receiver, or of all', () => {
      expect(numbered(1).signal.fetch()).to.equal(1);
      expect(numbered(3).signal.fetchAll()).to.deep.equal([1, 2, 3]);
    });

    it('names the receivers if there is not just one', () => {
      const signal = new Signal({ name: 'price' });
      expectError(() => signal.fetch(), 'NO_RECEIVER', '"price"');
      signal.connect(function shop() {});
      signal.connect(function market() {});
      expectError(() => signal.fetch(), 'TOO_MANY_RECEIVERS', 'shop, market');
      signal.addCondition({ name: 'never', check: () => false });
      expectError(() => signal.fetch(), 'NO_RECEIVER', 'exclude shop, market');
    });
  });

  describe('with conditions', () => {
    it('calls each of three receivers once, and checks once for each', () => {
      const { signal, log } = numbered(3);
      let checks = 0;
      signal.addCondition({ name: 'a', check: () => ++checks > 0 });
      signal.addCondition({ name: 'b', check: () => true });
      signal.emit({});
      expect([log, checks]).to.deep.equal([[1, 2, 3], 3]);
    });

    it("checks the payload merged with the receiver's data", () => {
      class Addressed extends Condition {
        check({ to, me }) {
          return to === me;
        }
      }
      const signal = new Signal({ condition: new Addressed() });
      signal.connect((payload) => ['north', payload], { data: { me: 'north' } });
      signal.connect((payload) => ['south', payload], { data: { me: 'south' } });
      expect(signal.fetch({ to: 'south' })).to.deep.equal(['south', { to: 'south' }]);
      expect([signal.removeCondition('default'), signal.removeCondition('default')]).to.deep.equal([
        true,
        false,
      ]);
      expect(signal.fetchAll({ to: 'south' })).to.have.length(2);
    });

    it('keeps a once receiver until it is really called', () => {
      const signal = new Signal({ condition: { name: 'big', check: ({ a }) => a > 1 } });
      signal.connect(({ a }) => a, { once: true });
      expect([1, 2, 3].map((a) => signal.fetchAll({ a }))).to.deep.equal([[], [2], []]);
    });
  });

  describe('and the garbage collector', () => {
    it('keeps an inline arrow', async () => {
      const { signal, log } = numbered(1);
      await collectGarbage();
      signal.emit();
      expect(log).to.deep.equal([1]);
    });

    it('lets an owner go, even if the function closes over it', async () => {
      const signal = new Signal();
      let id;
      const connect = () => {
        const owner = { heard: 0 };
        id = signal.connect(() => owner.heard++, { owner });
        signal.emit();
        return owner;
      };
      expect(await isFreed(connect)).to.equal(true);
      signal.emit();
      expect([signal.disconnect(id), signal.n]).to.deep.equal([false, 0]);
    });

    it('keeps an inline arrow for as long as its owner lives', async () => {
      const [signal, owner] = [new Signal(), { heard: 0 }];
      signal.connect(() => owner.heard++, { owner });
      await collectGarbage();
      signal.emit();
      expect(owner.heard).to.equal(1);
    });

    it('lets a weak function go', async () => {
      const signal = new Signal();
      const connect = () => {
        const fn = () => 1;
        signal.connect(fn, { weak: true });
        return fn;
      };
      expect(await isFreed(connect)).to.equal(true);
      expect(signal.fetchAll()).to.deep.equal([]);
    });
  });
});
