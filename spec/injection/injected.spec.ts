import { expect } from 'chai';
import {
  container,
  createScope,
  inject,
  injectable,
  injected,
  ParamContainer,
  Scope,
  signalKey,
  wired,
} from 'wiretrix';
import { delay } from 'tsyringe';
import { expectError } from '../support/thrown';
import { refuseWarnings } from '../support/warnings';

const Stalled = signalKey('stalled');

@wired({ lifetime: 'scoped' })
class Engine {}

describe('injected', () => {
  refuseWarnings();
  afterEach(() => container.reset());

  it("gives what a parameter would get, in a field, a constructor's body or a default", () => {
    @wired()
    class Car {
      field = injected(Engine);
      stalled = injected(Stalled);
      body;
      constructor(
        readonly parameter: Engine,
        readonly byDefault = injected(Engine),
        readonly otherThanItsType: Engine = injected('spare'),
      ) {
        this.body = injected(Engine);
      }
    }
    const scope = createScope({ overrides: [['spare', 'a spare']] });
    const car = scope.resolve(Car);
    for (const engine of [car.field, car.body, car.byDefault])
      expect(engine).to.equal(car.parameter);
    expect(car.otherThanItsType).to.equal('a spare');
    expect(car.stalled).to.equal(scope.signal(Stalled));
  });

  it('serves a base, and a subclass with no decorator of its own', () => {
    @wired()
    class Car {
      engine = injected(Engine);
    }
    class Van extends Car {
      second = injected(Engine);
    }
    const scope = createScope();
    expect(Object.values(scope.resolve(Van))).to.have.members(Array(2).fill(scope.resolve(Engine)));
  });

  it("uses the root scope under new, also inside another scope's constructor", () => {
    @wired()
    class Car {
      engine = injected(Engine);
    }
    @wired()
    class Garage {
      car = new Car();
      engine = injected(Engine);
    }
    const scope = createScope();
    const garage = scope.resolve(Garage);
    expect(garage.car.engine).to.equal(container.resolve(Engine));
    expect(garage.engine).to.equal(scope.resolve(Engine));
  });

  it('is an error in a method, in a plain class and outside any class', () => {
    @injectable()
    class Plain {
      engine = injected(Engine);
    }
    @wired()
    class Car {
      plain = injected(Plain);
    }
    @wired()
    class Late {
      start() {
        injected(Engine);
      }
    }
    const scope = createScope();
    for (const slip of [
      () => injected(Engine),
      () => scope.resolve(Car),
      () => scope.resolve(Late).start(),
    ])
      expectError(slip, 'NOT_WIRED', 'injected(Engine)', '@wired()');
  });

  it('gives undefined for what is optional and neither registered nor decorated', () => {
    abstract class Log {
      info() {}
    }
    @injectable()
    class Plain {}
    const tokens = [Log, 'url', Symbol('key'), Engine, Plain, Stalled, Scope, ParamContainer];
    @wired()
    class Car {
      found = tokens.map((token) => injected<unknown>(token, { optional: true }) !== undefined);
    }
    expect(createScope().resolve(Car).found.map(Number).join('')).to.equal('00011111');
    expect(createScope({ overrides: [[Log, {}]] }).resolve(Car).found[0]).to.equal(true);
  });

  it('gives all that is registered, which must be something unless it is optional', () => {
    abstract class Plugin {}
    @wired()
    class Host {
      none = [Plugin, 'none'].map((token) => injected(token, { all: true, optional: true }));
      ports = injected('port', { all: true });
    }
    const scope = createScope();
    expectError(() => scope.resolve(Host), 'UNKNOWN_TOKEN', 'Host -> "port"');
    scope.container.registerInstance('port', 80).registerInstance('port', 443);
    expect({ ...scope.resolve(Host) }).to.deep.equal({ none: [[], []], ports: [80, 443] });
  });

  it('shows a cycle, which delay breaks', () => {
    @wired({ lifetime: 'scoped' })
    class Hen {
      egg = injected(Egg);
      name = 'hen';
    }
    @wired()
    class Egg {
      hen = injected(injected('lazy') ? delay(() => Hen) : Hen);
    }
    const hen = (lazy) => createScope({ overrides: [['lazy', lazy]] }).resolve(Hen);
    expectError(() => hen(false), 'DEPENDENCY_CYCLE', 'Hen -> Egg -> Hen');
    expect(hen(true).egg.hen.name).to.equal('hen');
  });

  it("takes an instance's overrides, and shows in describe", () => {
    @wired()
    class Car {
      engine = injected(Engine);
      stalled = injected(Stalled);
      lazy = injected(delay(() => class Trailer {}));
    }
    const scope = createScope();
    expect(scope.add(Car, { name: 'fake', overrides: [[Engine, 1]] }).engine).to.equal(1);
    scope.add(Car, { name: 'real' });
    expect(scope.describe().instances.at(-1)).to.deep.include({
      dependsOn: ['Engine', 'Trailer'],
      uses: ['stalled'],
    });
  });

  it("is seen by tsyringe's interceptors, as a parameter is", () => {
    @wired()
    class Car {
      engine = injected(Engine);
    }
    for (const hook of ['beforeResolution', 'afterResolution']) {
      const scope = createScope();
      let calls = 0;
      scope.container[hook](Engine, () => calls++);
      scope.resolve(Car);
      expect(calls, hook).to.equal(1);
    }
  });

  it('refuses what is no token, even if that is optional', () => {
    for (const [token, hint] of [
      [undefined, 'import each other'],
      [{}, 'a class, a key'],
    ] as [never, string][]) {
      @wired()
      class Car {
        part = injected(token, { optional: true });
      }
      expectError(() => createScope().resolve(Car), 'UNKNOWN_TOKEN', hint, 'Car ->');
    }
  });

  it('refuses a misspelt option', () => {
    expectError(() => injected(Engine, { optinal: true } as never), 'UNKNOWN_OPTION', 'optional');
  });
});

describe('@wired({ token })', () => {
  afterEach(() => container.reset());

  it('registers the class under each token, with its lifetime', () => {
    abstract class Log {}
    @wired({ token: [Log, 'log'], lifetime: 'scoped' })
    class FileLog extends Log {}
    @wired()
    class App {
      constructor(
        readonly byClass: Log,
        @inject('log') readonly byName,
      ) {}
    }
    const scope = createScope();
    const { byClass, byName } = scope.resolve(App);
    expect(byClass).to.equal(byName).and.equal(scope.resolve(FileLog));
  });

  it('refuses what is no token', () => {
    expectError(() => wired({ token: 1 as never }), 'INVALID_ARGUMENT', 'token');
  });
});
