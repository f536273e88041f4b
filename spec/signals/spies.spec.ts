import { expect } from 'chai';
import sinon from 'sinon';
import { createScope, Signal, signalKey, Wire } from 'wiretrix';

describe('emit and fetch under test', () => {
  afterEach(() => sinon.restore());

  it('stay stubbed while receivers change, and work again afterwards', () => {
    const [signal, wire, heard] = [new Signal<number>(), new Wire<() => number>(), []];
    const emit = sinon.stub(signal, 'emit');
    sinon.stub(wire, 'fetch').returns(9);
    signal.connect((n) => heard.push(n));
    wire.connect(() => 1);
    signal.emit(1);
    expect([emit.args, heard, wire.fetch()]).to.deep.equal([[[1]], [], 9]);
    sinon.restore();
    signal.emit(2);
    expect([heard, wire.fetch()]).to.deep.equal([[2], 1]);
  });

  it('let a spy see each call once, and pass it on to the present receivers', () => {
    const [signal, heard] = [new Signal<number>(), []];
    signal.connect((n) => heard.push(`a${n}`));
    signal.emit(0);
    const spy = sinon.spy(signal, 'emit');
    signal.emit(1);
    signal.connect((n) => heard.push(`b${n}`));
    signal.emit(2);
    expect(spy.args).to.deep.equal([[1], [2]]);
    expect(heard).to.deep.equal(['a0', 'a1', 'a2', 'b2']);
  });

  it('leave the getter of a subclass in charge', () => {
    const log = [];
    class Logged extends Signal<number> {
      get emit() {
        const emit = super.emit;
        return (n) => (log.push('log'), emit(n));
      }
    }
    const signal = new Logged();
    signal.connect((n) => log.push(n));
    signal.emit(1);
    signal.emit(2);
    expect(log).to.deep.equal(['log', 1, 'log', 2]);
  });
});

describe('emitSafely', () => {
  it("turns an async receiver's failure into a warning of the signal's scope", async () => {
    const warnings = [];
    const signal = createScope({ onWarning: (w) => warnings.push(w) }).signal(signalKey('saved'));
    signal.connect(async function upload() {
      throw new Error('late');
    });
    expect(signal.emitSafely()).to.deep.equal([]);
    await new Promise(setImmediate);
    expect(warnings.map(({ code }) => code)).to.deep.equal(['UNAWAITED_RECEIVER']);
    expect(warnings[0].message).to.match(/upload .*"saved".*late.*emitAsync/);
  });
});
