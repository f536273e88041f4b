import { expect } from 'chai';
import {
  createScope,
  ParamContainer,
  params,
  partial,
  receive,
  scopeOf,
  Signal,
  signalKey,
  supply,
  Wire,
  wired,
  WiretrixError,
} from 'wiretrix';
import {
  container,
  delay,
  inject,
  injectable,
  injectAll,
  injectWithTransform,
  Lifecycle,
  scoped,
  singleton,
} from 'tsyringe';
import { expectError, thrown } from '../support/thrown';

const Ping = signalKey('ping');

@wired()
class Ear {
  @params('Ear', { defaults: { size: 1 } }) p;
  count = 0;
  @receive(Ping) hear() {
    this.count++;
  }
}

describe('plain tsyringe beside wiretrix', () => {
  afterEach(() => container.reset());

  it('makes each child container a scope, with the parameters registered in it', () => {
    @injectable()
    class Head {
      constructor(public ear: Ear) {}
    }
    @injectable()
    class Body {
      constructor(public head: Head) {}
    }
    const child = container.createChildContainer();
    child.registerInstance(ParamContainer, new ParamContainer({ Ear: { size: 2 } }));
    const [inner, outer] = [child, container].map((each) => each.resolve(Body).head.ear);
    scopeOf(child).signal(Ping).emit();
    expect([inner.p.size, inner.count, outer.p.size, outer.count]).to.deep.equal([2, 1, 1, 0]);
    expect(scopeOf(child).container).to.equal(child);
  });

  it('serves useClass, useFactory, @injectAll, optional tokens and transforms', () => {
    class Scale {
      transform(ear, factor) {
        return ear.p.size * factor;
      }
    }
    @wired()
    class Head {
      constructor(
        @injectAll('ears') public ears,
        @inject('none', { isOptional: true }) public none,
        @injectAll('none', { isOptional: true }) public nones,
        @injectWithTransform(Ear, Scale, 10) public scaled,
      ) {}
    }
    container.register('ears', { useClass: Ear });
    container.register('ears', { useFactory: (from) => from.resolve(Ear) });
    const scope = createScope({ params: { Ear: { size: 3 } } });
    const head = scope.resolve(Head);
    scope.signal(Ping).emit();
    expect(head.ears.map((ear) => ear.count)).to.deep.equal([1, 1]);
    expect([head.none, head.nones, head.scaled]).to.deep.equal([undefined, [], 30]);
  });

  it('breaks a cycle with delay', () => {
    @wired({ lifetime: 'scoped' })
    class Hen {
      constructor(@inject(delay(() => Egg)) public egg) {}
    }
    @wired({ lifetime: 'scoped' })
    class Egg {
      constructor(public hen: Hen) {}
    }
    const hen = createScope().resolve(Hen);
    expect(hen.egg.hen).to.equal(hen);
  });

  it('shares a resolution-scoped class within one request', () => {
    @scoped(Lifecycle.ResolutionScoped)
    class Request {}
    @wired()
    class Left {
      constructor(public request: Request) {}
    }
    @wired()
    class Top {
      constructor(
        public left: Left,
        public request: Request,
      ) {}
    }
    const top = createScope().resolve(Top);
    expect(top.left.request).to.equal(top.request);
  });

  it("gives the same result with tsyringe's class decorators above or below ours", () => {
    @singleton()
    @wired()
    class Above {
      constructor(@inject(Ear) public ear) {}
      @params() p;
    }
    @wired()
    @singleton()
    class Below {
      constructor(@inject(Ear) public ear) {}
      @params() p;
    }
    @scoped(Lifecycle.ContainerScoped)
    @wired()
    class ScopedAbove {}
    @wired()
    @scoped(Lifecycle.ContainerScoped)
    class ScopedBelow {}
    @wired()
    @injectable({ token: 'named' })
    class Named {
      @params() p;
    }
    const [first, second] = [
      createScope({ params: { Ear: { size: 9 } }, onWarning() {} }),
      createScope(),
    ];
    for (const type of [Above, Below]) {
      expect(first.resolve(type)).to.equal(second.resolve(type)).and.be.instanceOf(type);
      expect([first.resolve(type).ear.p.size, first.resolve(type).p.live]).to.deep.equal([1, true]);
    }
    for (const type of [ScopedAbove, ScopedBelow]) {
      expect(first.resolve(type)).to.equal(first.resolve(type)).and.not.equal(second.resolve(type));
    }
    expect(first.resolve('named')).to.be.instanceOf(Named).and.have.property('p');
  });

  it('leaves a shared instance connected when a class that takes it fails', () => {
    @scoped(Lifecycle.ContainerScoped)
    @wired()
    class Shared {
      @receive(Ping) hear() {}
    }
    @wired()
    class Broken {
      constructor(_shared: Shared, @inject('missing') _value) {}
    }
    const scope = createScope();
    expectError(() => scope.resolve(Broken), 'UNKNOWN_TOKEN');
    expect(scope.signal(Ping).receivers()).to.deep.equal([scope.resolve(Shared).hear]);
  });

  it("disposes of a plain child container's instances with the scope around it", async () => {
    class File {
      open = true;
      dispose() {
        this.open = false;
      }
    }
    const scope = createScope();
    const file = scope.container.createChildContainer().resolve(File);
    await scope.dispose();
    expect(file.open).to.equal(false);
  });

  it('refuses a partial that is also a singleton', () => {
    @singleton()
    @partial()
    class Above {}
    @partial()
    @singleton()
    class Below {}
    @wired({ lifetime: 'singleton' })
    @partial()
    class Ours {}
    for (const type of [Above, Below])
      expectError(() => createScope().resolve(type), 'CAPTIVE_DEPENDENCY', type.name);
    expectError(() => createScope().resolve(Ours), 'NOT_WIRED', 'cannot be a singleton');
  });

  it("lets a scope's own singleton hold that scope's objects", () => {
    @wired({ lifetime: 'scoped' })
    class Session {}
    @injectable()
    class Cache {
      constructor(public session: Session) {}
    }
    const scope = createScope();
    scope.container.registerSingleton(Cache);
    expect(scope.resolve(Cache).session).to.equal(scope.resolve(Session));
  });

  for (const empty of ['reset', 'clearInstances']) {
    it(`starts the root afresh on container.${empty}()`, () => {
      const [global, wire] = [new Signal(), new Wire()];
      @wired({ lifetime: 'singleton' })
      class One {
        @receive(global) hear() {}
      }
      @wired()
      class Shop {
        @supply(wire) price() {}
      }
      const [one, ping] = [
        container.resolve(One),
        container.resolve(Ping),
        container.resolve(Shop),
      ];
      container[empty]();
      container.createChildContainer()[empty]();
      expect([global.n, wire.receiversPresent]).to.deep.equal([0, false]);
      expect(container.resolve(One)).not.to.equal(one);
      expect(container.resolve(Ping)).not.to.equal(ping);
    });
  }

  it("ends a child container's scope with the container", async () => {
    const child = container.createChildContainer();
    const [ear, ping] = [child.resolve(Ear), child.resolve(Ping)];
    await child.dispose();
    ping.emit();
    expect(ear.count).to.equal(0);
  });

  it('leaves a graph of plain classes to tsyringe, errors and disposal included', async () => {
    let disposed = 0;
    @injectable()
    class Pump {
      constructor(@inject('missing') _value) {}
    }
    @singleton()
    class Gauge {
      constructor(@inject('unit') public unit) {}
      dispose() {
        disposed++;
      }
    }
    const child = container.createChildContainer().register('unit', { useValue: 'bar' });
    const error = thrown(() => child.resolve(Pump));
    expect(error).not.to.be.instanceOf(WiretrixError);
    expect(error.message).to.include('Cannot inject the dependency').and.include('unregistered');
    expect(child.resolve(Gauge).unit).to.equal('bar');
    await child.dispose();
    expect(disposed).to.equal(1);
  });
});
