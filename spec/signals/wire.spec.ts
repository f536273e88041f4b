import { expect } from 'chai';
import { Wire } from 'wiretrix';
import { collectGarbage } from '../support/garbage';
import { expectError } from '../support/thrown';

describe('a Wire', () => {
  it('calls its receiver with every argument and its owner, by fetch and by emit', () => {
    const wire = new Wire({ name: 'sum', doc: 'Adds.', attrs: { a: 1 } });
    wire.connect(
      function (a, b) {
        return this.base + a + b;
      },
      { owner: { base: 100 } },
    );
    expect([wire.fetch(1, 2), wire.emit(3, 4), wire.receiversPresent]).to.deep.equal([
      103,
      107,
      true,
    ]);
    expect(wire).to.deep.include({ name: 'sum', doc: 'Adds.', attrs: { a: 1 } });
  });

  it('holds its receiver strongly', async () => {
    const wire = new Wire();
    wire.connect(
      function () {
        return this.value;
      },
      { owner: { value: 7 } },
    );
    await collectGarbage();
    expect(wire.fetch()).to.equal(7);
  });

  it('refuses a second receiver, naming both, unless it replaces the first', () => {
    const wire = new Wire({ name: 'drag' });
    const air = () => 1;
    const water = () => 2;
    wire.connect(air);
    wire.connect(air);
    const { fetch } = wire;
    expectError(() => wire.connect(water), 'TOO_MANY_RECEIVERS', '"drag"', 'air', 'water');
    expectError(() => wire.connect(3, { replace: true }), 'INVALID_ARGUMENT');
    expect(fetch()).to.equal(1);
    wire.connect(water, { replace: true });
    expect([fetch(), wire.fetch()]).to.deep.equal([2, 2]);
  });

  it('gives its default when unconnected or muted, and with none names itself', () => {
    const wire = new Wire({ name: 'drag' });
    expectError(() => wire.fetch(), 'NO_RECEIVER', '"drag"');
    wire.mute();
    expect(wire.fetch()).to.equal(undefined);
    wire.unmute();
    wire.setDefault(0);
    expect(wire.fetch()).to.equal(0);
    wire.connect(() => 5);
    expect(wire.fetch()).to.equal(5);
    wire.mute();
    expect(wire.fetch()).to.equal(0);
  });

  it('can be disconnected and reset', () => {
    const wire = new Wire();
    wire.connect(() => 5);
    expect([wire.disconnect(), wire.disconnect()]).to.deep.equal([true, false]);
    wire.connect(() => 6);
    wire.mute();
    wire.reset();
    expect([wire.receiversPresent, wire.muted]).to.deep.equal([false, false]);
  });
});
