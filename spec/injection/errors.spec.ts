import { expect } from 'chai';
import {
  container,
  createScope,
  inject,
  injectable,
  params,
  receive,
  Signal,
  signalKey,
  supply,
  View,
  Wire,
  wired,
} from 'wiretrix';
import { delay, injectAll, singleton } from 'tsyringe';
import { expectError, thrown } from '../support/thrown';

const Ping = signalKey('ping');
const resolve = (token) => () => createScope().resolve(token);

describe('a failed resolve', () => {
  afterEach(() => container.reset());

  for (const [name, mark] of Object.entries({
    transient: wired,
    scoped: () => wired({ lifetime: 'scoped' }),
    plain: injectable,
  })) {
    it(`shows a cycle of ${name} classes once round`, () => {
      @mark()
      class C {
        constructor(@inject('a') _a) {}
      }
      @mark()
      class B {
        constructor(_c: C) {}
      }
      @mark()
      class A {
        constructor(_b: B) {}
      }
      container.register('a', { useClass: A });
      expectError(resolve(A), 'DEPENDENCY_CYCLE', 'A depends on itself: A -> B -> C -> A.');
    });
  }

  it('shows a cycle through factories', () => {
    @wired({ lifetime: 'scoped' })
    class Hen {
      constructor(@inject('egg') _egg) {}
    }
    container.register('egg', { useFactory: (from) => from.resolve(Hen) });
    container.register('x', { useFactory: (from) => from.resolve('y') });
    container.register('y', { useFactory: (from) => from.resolve('x') });
    expectError(resolve(Hen), 'DEPENDENCY_CYCLE', 'Hen -> "egg" -> Hen.');
    expectError(resolve('x'), 'DEPENDENCY_CYCLE', '"x" -> "y" -> "x".');
  });

  it('shows the path to a token that nothing provides, through plain classes too', () => {
    @wired()
    class Pump {
      constructor(@inject('presure') _value) {}
    }
    @injectable()
    class Engine {
      constructor(_pump: Pump) {}
    }
    @injectable()
    class Car {
      constructor(_engine: Engine) {}
    }
    @wired()
    class Fleet {
      constructor(@injectAll(Symbol('cars')) _cars) {}
    }
    container.register('pressure', { useValue: 1 });
    for (const attempt of [resolve(Car), () => container.resolve(Car)]) {
      expectError(attempt, 'UNKNOWN_TOKEN', 'Car -> Engine -> Pump -> "presure"', '"pressure"?');
    }
    expectError(resolve(Fleet), 'UNKNOWN_TOKEN', 'Fleet -> Symbol(cars)');
    expectError(resolve(undefined), 'UNKNOWN_TOKEN', 'import each other');
  });

  it("passes on a constructor's own exception as it is", () => {
    const error = new Error('mine');
    @wired()
    class Pump {
      constructor() {
        throw error;
      }
    }
    @injectable()
    class Engine {
      constructor(_pump: Pump) {}
    }
    expect(thrown(resolve(Engine))).to.equal(error);
    expect(thrown(() => container.resolve(Engine))).to.equal(error);
  });

  for (const [name, mark] of Object.entries({
    ours: () => wired({ lifetime: 'singleton' }),
    "tsyringe's": singleton,
  })) {
    it(`refuses to let a singleton of ${name} capture one scope's object`, () => {
      @wired({ lifetime: 'scoped' })
      class Session {}
      @wired()
      class Middle {
        constructor(_session: Session) {}
      }
      @mark()
      class Cache {
        constructor(_middle: Middle) {}
      }
      @mark()
      class Bell {
        constructor(@inject(Ping) _ping) {}
      }
      @mark()
      class Port {
        constructor(@inject('port') _port) {}
      }
      for (const from of [createScope(), container, container.createChildContainer()]) {
        expectError(() => from.resolve(Cache), 'CAPTIVE_DEPENDENCY', 'Cache -> Middle -> Session');
      }
      expectError(resolve(Bell), 'CAPTIVE_DEPENDENCY', 'Bell -> ping');
      expectError(
        () => createScope({ overrides: [['port', 1]] }).resolve(Port),
        'CAPTIVE_DEPENDENCY',
        'Port -> "port"',
      );
    });
  }

  it('names a class with marked members that nothing wires', () => {
    @injectable()
    class Deaf {
      @receive(Ping) hear() {}
    }
    class Blind {
      @params() p;
    }
    @wired()
    class Head {
      constructor(_deaf: Deaf) {}
    }
    expectError(resolve(Head), 'NOT_WIRED', 'Put @wired()', 'Head -> Deaf');
    expectError(() => container.resolve(Blind), 'NOT_WIRED', 'Blind');
    expectError(() => createScope().add(Blind, { name: 'x' }), 'NOT_WIRED', '@params');
  });

  it("gives a child with no constructor its wired base's dependency, and names an undecorated base", () => {
    class Engine {}
    @wired()
    class WiredBase {
      constructor(public engine: Engine) {}
    }
    class PlainBase {
      constructor(public engine: Engine) {}
    }
    @wired()
    class Good extends WiredBase {}
    @wired()
    class Bad extends PlainBase {}
    class Own extends WiredBase {
      constructor() {
        super('own');
      }
    }
    expect(resolve(Good)().engine).to.be.instanceOf(Engine);
    class Wordy extends WiredBase {
      make() {
        return class extends Engine {
          constructor() {
            super('super(1)');
          }
        };
      }
    }
    expect(resolve(Wordy)().engine).to.be.instanceOf(Engine);
    expect(resolve(Own)().engine).to.equal('own');
    expectError(
      resolve(Bad),
      'MISSING_TYPE_INFO',
      'constructor of PlainBase',
      'give Bad a constructor',
    );
  });

  it('says what to add where a parameter has no usable type', () => {
    interface Motor {
      power: number;
    }
    @wired()
    class ByInterface {
      constructor(_motor: Motor) {}
    }
    @wired()
    class BySignal {
      constructor(_signal: Signal) {}
    }
    @wired()
    class ByWire {
      constructor(_wire: Wire) {}
    }
    @wired()
    class ByView {
      constructor(_view: View) {}
    }
    @wired()
    class ByCycle {
      constructor(_other: undefined) {}
    }
    @wired()
    class Optional {
      constructor(public size: number = 3) {}
    }
    expectError(
      resolve(ByInterface),
      'MISSING_TYPE_INFO',
      'Parameter 0',
      'ByInterface',
      '@inject(token)',
    );
    expectError(resolve(BySignal), 'MISSING_TYPE_INFO', 'signalKey()');
    expectError(resolve(ByWire), 'MISSING_TYPE_INFO', 'wireKey()');
    expectError(resolve(ByView), 'MISSING_TYPE_INFO', '@params()');
    expectError(resolve(ByCycle), 'MISSING_TYPE_INFO', 'delay');
    expect(resolve(Optional)().size).to.equal(3);
    expect(() =>
      createScope({ overrides: [[Signal, new Signal()]] }).resolve(BySignal),
    ).not.to.throw();
  });

  it('never injects undefined where the compiler recorded no types', () => {
    for (const mark of [wired, injectable]) {
      class Car {
        constructor(_engine, _wheels) {}
      }
      inject(delay(() => Object))(Car, undefined, 1);
      expectError(
        resolve(mark()(Car) ?? Car),
        'MISSING_TYPE_INFO',
        'Parameter 0 of the constructor of Car',
        '@inject(Token)',
      );
    }
  });
});

describe('a decorator', () => {
  it('asks for its brackets', () => {
    expectError(
      () => {
        @wired
        class A {}
        return A;
      },
      'INVALID_DECORATOR',
      '@wired on A lacks its brackets',
    );
    expectError(
      () => {
        class A {
          @params p;
        }
        return A;
      },
      'INVALID_DECORATOR',
      'A.p',
      '@params()',
    );
    expectError(
      () => {
        class A {
          constructor(@params _p) {}
        }
        return A;
      },
      'INVALID_DECORATOR',
      'brackets',
    );
    expectError(
      () => {
        class A {
          @receive hear() {}
        }
        return A;
      },
      'INVALID_DECORATOR',
      '@receive(…)',
    );
  });

  it('refuses one method twice on one signal with different data', () => {
    expectError(
      () => {
        class A {
          @receive(Ping, { data: { a: 1 } }) @receive(Ping, { data: { a: 2 } }) hear() {}
        }
        return A;
      },
      'INVALID_DECORATOR',
      'A.hear is marked twice',
    );
  });

  it('says where it belongs', () => {
    expectError(
      () => {
        class A {
          @receive(Ping) x = 1;
        }
        return A;
      },
      'INVALID_DECORATOR',
      'property (A.x)',
      'belongs on a method',
    );
    expectError(
      () => {
        class A {
          @receive(Ping) static hear() {}
        }
        return A;
      },
      'INVALID_DECORATOR',
      'static member',
    );
    expectError(
      () => {
        class A {
          @supply(Ping) set x(_value) {}
        }
        return A;
      },
      'INVALID_DECORATOR',
      'setter',
    );
    expectError(
      () => {
        class A {
          run(@params() _p) {}
        }
        return A;
      },
      'INVALID_DECORATOR',
      'method parameter',
    );
    expectError(() => params(['A', 'B'])(class {}), 'INVALID_DECORATOR', 'one dotkey');
  });

  it('refuses wrong arguments', () => {
    expectError(() => wired({ lifetime: 'scopd' }), 'INVALID_ARGUMENT', '"scoped"?');
    expectError(() => params('A', { default: {} }), 'UNKNOWN_OPTION', '"defaults"?');
    expectError(
      () => {
        class A {
          @receive('go') hear() {}
        }
        return A;
      },
      'INVALID_ARGUMENT',
      'A.hear',
      '{ box }',
    );
    expectError(
      () => {
        class A {
          @receive(undefined) hear() {}
        }
        return A;
      },
      'INVALID_ARGUMENT',
      'import each other',
    );
    expectError(
      () => {
        class A {
          @receive([3]) hear() {}
        }
        return A;
      },
      'INVALID_ARGUMENT',
      'but got 3',
    );
  });
});
