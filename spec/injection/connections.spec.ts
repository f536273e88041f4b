import { expect } from 'chai';
import {
  cached,
  container,
  createScope,
  fnReceive,
  fnSupply,
  inject,
  receive,
  scopeOf,
  Signal,
  SignalBox,
  SignalContainer,
  signalKey,
  supply,
  Wire,
  WireBox,
  wired,
  Wired,
  wireKey,
} from 'wiretrix';
import { expectError, thrown } from '../support/thrown';

const Ping = signalKey('ping');
const Price = wireKey('price');

describe('@receive', () => {
  afterEach(() => container.reset());

  it('connects from the moment that new returns, with @wired or with Wired', () => {
    const signal = new Signal();
    @wired()
    class Decorated {
      heard = [];
      @receive(signal) hear(a) {
        this.heard.push(a);
      }
    }
    class Derived extends Wired {
      heard = [];
      @receive([signal, Ping]) hear(a) {
        this.heard.push(a);
      }
    }
    const listeners = [new Decorated(), new Derived()];
    signal.emit(1);
    container.resolve(Ping).emit(2);
    expect(listeners.map((each) => each.heard)).to.deep.equal([[1], [1, 2]]);
  });

  it('lets a scoped receiver hear only its own scope', () => {
    @wired({ lifetime: 'scoped' })
    class Ear {
      count = 0;
      @receive(Ping) hear() {
        this.count++;
      }
    }
    const scopes = [createScope(), createScope()];
    const ears = scopes.map((scope) => scope.resolve(Ear));
    scopes[0].signal(Ping).emit();
    expect(ears.map((ear) => ear.count)).to.deep.equal([1, 0]);
  });

  it('calls a method marked for two signals once per emit, under any number of tokens', () => {
    const [a, b] = [new Signal(), new Signal()];
    @wired({ lifetime: 'scoped' })
    class Ear {
      heard = [];
      @receive(a) @receive([b, a]) hear(what) {
        this.heard.push(what);
      }
    }
    const scope = createScope();
    scope.container.register('left', { useClass: Ear });
    scope.container.register('right', { useToken: Ear });
    const ear = scope.resolve('left');
    expect(scope.resolve('right')).to.equal(ear);
    a.connect(ear.hear, { owner: ear });
    a.emit('a');
    b.emit('b');
    expect(ear.heard).to.deep.equal(['a', 'b']);
  });

  it('gives the sender the very error of a method, as a connection by hand does', () => {
    const error = new Error('mine');
    const byHand = new Signal();
    @wired()
    class Failing {
      @receive(Ping) fail() {
        throw error;
      }
    }
    const scope = createScope();
    const failing = scope.resolve(Failing);
    byHand.connect(failing.fail, { owner: failing });
    expect(thrown(() => scope.signal(Ping).emit())).to.equal(error);
    expect(thrown(() => byHand.emit())).to.equal(error);
  });

  it('looks a name up in a container, or in the box as it is when the instance is built', () => {
    const [box, names] = [new SignalBox(), new SignalContainer()];
    class Ear extends Wired {
      heard = [];
      @receive('go', { box }) @receive('go', { container: names }) hear(what) {
        this.heard.push(what);
      }
    }
    const first = new Ear();
    box.add();
    const second = new Ear();
    box.signal('go').emit('box');
    names.signal('go').emit('container');
    expect([first.heard, second.heard]).to.deep.equal([['container'], ['box', 'container']]);
  });

  it('passes on data and once, and takes a symbol as a method', () => {
    const hear = Symbol('hear');
    @wired()
    class Door {
      heard = [];
      @receive(Ping, { data: { door: 'front' }, once: true }) ring({ at }) {
        this.heard.push(at);
      }
      @receive(Ping, { data: { door: 'back' } }) [hear]({ at }) {
        this.heard.push(at);
      }
    }
    const scope = createScope();
    const [door, ping] = [scope.resolve(Door), scope.signal(Ping)];
    ping.addCondition({ name: 'where', check: ({ at, door }) => at === door });
    for (const at of ['front', 'front', 'back', 'roof']) ping.emit({ at });
    ping.removeCondition('where');
    ping.emit({ at: 'any' });
    expect(door.heard).to.deep.equal(['front', 'back', 'any']);
  });

  it('is inherited, calls an override once, and never leaks to a base or a sibling', () => {
    const Other = signalKey('other');
    const log = [];
    @wired()
    class Base {
      @receive(Ping) hear() {
        log.push('base');
      }
    }
    @wired()
    class Child extends Base {
      @receive(Ping) hear() {
        log.push('child');
      }
      @receive(Other) extra() {
        log.push('extra');
      }
    }
    class Sibling extends Base {
      hear() {
        log.push('sibling');
      }
    }
    const scope = createScope();
    for (const type of [Base, Child, Sibling]) scope.resolve(type);
    scope.signal(Ping).emit();
    scope.signal(Other).emit();
    const made = [new Child(), new Sibling()];
    container.resolve(Ping).emit();
    expect(log, `${made.length} made with new`).to.deep.equal([
      'base',
      'child',
      'sibling',
      'extra',
      'child',
      'sibling',
    ]);
  });

  it('connects once where a key is overridden by a signal that is also a target', () => {
    const shared = new Signal();
    @wired()
    class Ear {
      constructor(@inject(Ping) public ping) {}
      @receive([Ping, shared]) hear() {}
    }
    const scope = createScope({ overrides: [[Ping, shared]] });
    expect(scope.resolve(Ear).ping).to.equal(shared).and.equal(scope.signal(Ping));
    expect(shared.n).to.equal(1);
  });
});

describe('@supply', () => {
  it('connects a method or a getter, to a wire or a signal', () => {
    const [Stock, Total, wires] = [signalKey('stock'), wireKey('total'), new WireBox()];
    @wired()
    class Shop {
      items = 3;
      @supply(Price) @supply('price', { box: wires }) price(count, tax) {
        return count * this.items + tax;
      }
      @supply([Stock, Total]) get stock() {
        return this.items;
      }
    }
    const scope = createScope();
    scope.resolve(Shop).items = 4;
    expect([scope.wire(Price).fetch(2, 1), wires.wire('price').fetch(1, 0)]).to.deep.equal([9, 4]);
    expect([scope.signal(Stock).fetch(), scope.wire(Total).fetch()]).to.deep.equal([4, 4]);
  });

  it('leaves a fetch that was taken earlier to whoever supplies the wire now', async () => {
    const wires = [new Wire(), new Wire()];
    @wired()
    class Shop {
      @supply(wires[0]) price() {
        return 1;
      }
      @supply(wires[1]) get stock() {
        return 1;
      }
    }
    const scope = createScope({ partials: [Shop] });
    const fetches = wires.map((wire) => wire.fetch);
    await scope.dispose();
    for (const wire of wires) wire.connect(() => 2);
    expect(fetches.map((fetch) => fetch())).to.deep.equal([2, 2]);
  });

  it('tells a getter from a method whose name and source are the same', () => {
    @wired()
    class Shop {
      @supply(Price) @cached() get price() {
        return 1;
      }
    }
    @wired()
    class Stall {
      @supply(Price) @cached() price() {
        return 2;
      }
    }
    expect(
      [Shop, Stall].map((type) =>
        createScope({ partials: [type] })
          .wire(Price)
          .fetch(),
      ),
    ).to.deep.equal([1, 2]);
  });

  for (const Key of [Price, Ping]) {
    it(`refuses a second supplier of a ${Key.kind}, naming both classes`, () => {
      @wired()
      class Shop {
        @supply(Key) price() {}
      }
      @wired()
      class Market {
        @supply(Key) offer() {}
      }
      const scope = createScope({ partials: [Shop] });
      expectError(() => scope.resolve(Market), 'TOO_MANY_RECEIVERS', 'Shop.price', 'Market.offer');
    });
  }

  it('leaves nothing connected of an instance made with new that fails', () => {
    const [signal, wire] = [new Signal(), new Wire()];
    class Shop extends Wired {
      @receive(signal) hear() {}
      @supply(wire) price() {}
    }
    const first = new Shop();
    expectError(() => new Shop(), 'TOO_MANY_RECEIVERS');
    expect(signal.receivers()).to.deep.equal([first.hear]);
  });

  it('refuses a method in place of an inherited getter', () => {
    @wired()
    class Shop {
      @supply(Price) get price() {
        return 1;
      }
    }
    class Stall extends Shop {
      price() {}
    }
    expectError(() => createScope().resolve(Stall), 'INVALID_DECORATOR', 'Stall.price');
  });
});

describe('fnReceive and fnSupply', () => {
  afterEach(() => container.reset());

  it('connect a function, and return it', () => {
    const [signal, box] = [new Signal(), new SignalBox()];
    const double = (x) => 2 * x;
    expect(fnReceive([signal, 'a', Ping], double, { box })).to.equal(double);
    expect(fnSupply(Price, double)).to.equal(double);
    const root = scopeOf(container);
    const targets = [signal, box.signal('a'), root.signal(Ping), root.wire(Price)];
    expect(targets.map((target) => target.fetch(2))).to.deep.equal([4, 4, 4, 4]);
  });

  it('connect to all of their targets or to none', () => {
    const [free, taken] = [new Signal(), new Signal()];
    fnSupply(taken, function first() {});
    expectError(
      () => fnSupply([free, taken], function second() {}),
      'TOO_MANY_RECEIVERS',
      'first',
      'second',
    );
    expect(free.n).to.equal(0);
  });
});
