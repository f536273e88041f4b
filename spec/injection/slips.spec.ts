import { EventEmitter } from 'node:events';
import { setImmediate } from 'node:timers/promises';
import { expect } from 'chai';
import {
  container,
  createScope,
  inject,
  injectable,
  injected,
  onStart,
  ParamContainer,
  params,
  receive,
  signalKey,
  startScope,
  supply,
  Wire,
  wired,
  Wired,
  wireKey,
} from 'wiretrix';
import { injectAll, singleton } from 'tsyringe';
import sinon from 'sinon';
import { z } from 'zod';
import { setFallbackHandler } from '../../src/errors/warnings';
import { expectError, thrown } from '../support/thrown';

describe('a slip', () => {
  let warnings;
  let fallback;
  const onWarning = (warning) => warnings.push(warning);
  const open = (options = {}) => createScope({ onWarning, ...options });

  /** Takes the one warning so far. Any that a spec does not take fails it. */
  function expectWarning(code, ...parts) {
    const taken = warnings.splice(0);
    expect(taken.map((each) => each.code)).to.deep.equal([code]);
    for (const part of parts) expect(taken[0].message).to.include(part);
  }

  beforeEach(() => {
    warnings = [];
    fallback = setFallbackHandler(({ message }) => onWarning({ code: 'unhandled', message }));
  });
  afterEach(() => {
    setFallbackHandler(fallback);
    container.reset();
    expect(warnings).to.deep.equal([]);
  });

  describe('with a singleton', () => {
    const Tick = signalKey('tick');
    class Mailer {}
    @wired({ lifetime: 'singleton' })
    class Db {
      @params('Db', { defaults: { pool: 1, hosts: ['a'] } }) p;
      mailer = injected(Mailer);
      @receive(Tick) tick() {}
    }

    it('is named, with all that it misses of a scope that lists it', () => {
      open({ params: { Db: { pool: 20 } }, overrides: [[Mailer, {}]], partials: [Db] });
      expectWarning(
        'SINGLETON_IGNORES_SCOPE',
        'Db is a singleton',
        'the parameter "Db.pool", the signal "tick", Mailer',
        '"shared"',
      );
    });

    it("is found once in a later scope, and below a singleton of tsyringe's", () => {
      @singleton()
      class Cache {
        constructor(_db: Db) {}
      }
      open().resolve(Db);
      const later = open({ params: { Db: { hosts: ['b'] } } });
      later.resolve(Cache);
      later.resolve(Cache);
      expectWarning('SINGLETON_IGNORES_SCOPE', 'Cache is a singleton', '"Db.hosts"');
    });

    it('is none where the scope has the same values, or others for other classes', () => {
      const values = { Db: { pool: 1, hosts: ['a'] }, Other: { pool: 2 } };
      const db = open({ params: values, overrides: [['url', '']] }).resolve(Db);
      expect(db).to.equal(container.resolve(Db));
    });
  });

  describe('with a promise from a factory', () => {
    function resolve(type) {
      const scope = open({ overrides: [['meant', Promise.resolve()]] });
      scope.container.register('table', { useFactory: () => Promise.resolve({ k: 2 }) });
      return scope.resolve<{ table }>(type);
    }

    it('names the token, the class and the remedy', () => {
      @wired()
      class Model {
        constructor(@inject('table') _table) {}
      }
      @injectable()
      class Plain {
        constructor(@injectAll('table') _tables) {}
      }
      for (const type of [Model, Plain]) {
        resolve(type);
        expectWarning('PROMISE_INJECTED', '"table"', type.name, 'factories');
      }
    });

    it('is none for a parameter of type Promise, or an override', async () => {
      @wired()
      class Patient {
        meant = injected('meant');
        constructor(@inject('table') readonly table: Promise<object>) {}
      }
      expect(await resolve(Patient).table).to.deep.equal({ k: 2 });
    });
  });

  describe('with @onStart', () => {
    @wired({ lifetime: 'shared' })
    class Database {
      @onStart() open() {}
    }

    it('is found by validate until it has run, in a scope below too', async () => {
      const app = open({ partials: [Database] });
      app.validate();
      expectWarning('NOT_STARTED', 'Database.open', 'scope.start()');
      const request = createScope({ parent: app });
      request.resolve(Database);
      expectWarning('NOT_STARTED', 'Database.open', 'a child scope uses Database');
      request.validate();
      expectWarning('NOT_STARTED', 'Database.open');
      await app.start();
      request.validate();
    });

    it('is none where the start itself validates', async () => {
      const scope = open();
      @wired()
      class Checker {
        @onStart() check() {
          scope.validate();
        }
      }
      scope.resolve(Checker);
      await scope.start();
    });

    it('is found where a shared class is first built after the start', async () => {
      createScope({ parent: await startScope({ onWarning }) }).resolve(Database);
      expectWarning('NOT_STARTED', 'Database is shared', 'partials');
    });
  });

  describe('between a scope and its child', () => {
    @wired()
    class Till {
      @params('Till', { defaults: { rate: 1, fee: 0 } }) p;
    }

    it("is found where the child's parameters hide the parent's, and none for a copy", () => {
      const parent = open({ params: { Till: { rate: 2, fee: 0 } } });
      createScope({ parent, params: {} }).resolve(Till);
      expectWarning('PARAMETER_OUT_OF_SCOPE', '"Till.rate"', 'copy()');
      expect(createScope({ parent, params: parent.params.copy() }).resolve(Till).p.rate).to.equal(
        2,
      );
    });

    it("is found where a shared class misses the child's parameters, unless the child lists it", () => {
      @wired({ lifetime: 'shared' })
      class Shared extends Till {}
      const options = { parent: open(), params: { Till: { fee: 3 } } };
      createScope(options).resolve(Shared);
      expectWarning('PARAMETER_OUT_OF_SCOPE', 'Shared is shared', '"Till.fee"');
      expect(createScope({ ...options, partials: [Shared] }).resolve(Shared).p.fee).to.equal(3);
    });

    it('is found where the child builds a listed class again, unless that is scoped', () => {
      @wired({ lifetime: 'scoped' })
      class Scoped {}
      const child = createScope({ parent: open({ partials: [Till, Scoped] }) });
      child.resolve(Scoped);
      child.resolve(Till);
      expectWarning('NOT_SHARED', 'Till is listed', '"shared"');
    });

    it('is found where a shared class listens to a key that is not shared', () => {
      const Sold = signalKey('sold');
      @wired({ lifetime: 'shared' })
      class Audit {
        @receive(Sold) note() {}
      }
      @wired()
      class Shop {
        sold = injected(Sold);
      }
      createScope({ parent: open(), partials: [Shop] }).validate();
      const child = createScope({ parent: open({ partials: [Audit] }), partials: [Shop] });
      child.validate();
      expectWarning('NOT_SHARED', '"sold" of Shop', '{ shared: true }');
      expectError(() => child.wire(wireKey('rate')).fetch(), 'NO_RECEIVER', '{ shared: true }');
    });

    it("is explained where a shared class asks for the child's override", () => {
      @wired({ lifetime: 'shared' })
      class Worker {
        job = injected('job');
      }
      const child = createScope({ parent: open(), overrides: [['job', 1]] });
      expectError(() => child.resolve(Worker), 'UNKNOWN_TOKEN', 'Worker is shared');
    });
  });

  it('with a local key is found where only the outside receives it', () => {
    const Sold = signalKey('sold');
    @wired({ localKeys: [Sold] })
    class Shop {
      sold = injected(Sold);
    }
    const scope = open();
    scope.add(Shop, { name: 'east' });
    scope.validate();
    scope.signal(Sold).connect(() => {});
    scope.validate();
    expectWarning('NOT_SHARED', '"east.sold"', 'localKeys');
  });

  it('with a misspelt parameter is found by startScope', async () => {
    @wired()
    class Ledger {
      @params('Ledger', { defaults: { opening: 0 } }) p;
      @onStart() load() {
        return this.p.opening;
      }
    }
    await startScope({ onWarning, params: { Ledger: { openning: 2 } }, partials: [Ledger] });
    expectWarning('UNREAD_PARAMETER', '"Ledger.opening"');
  });

  it('with @inject on a property names injected', () => {
    class Engine {}
    for (const [token, name] of [
      [Engine, 'Engine'],
      ['engine', '"engine"'],
    ] as const) {
      @wired()
      class Car {
        @inject(token) engine;
      }
      open().resolve(Car);
      expectWarning('PROPERTY_NOT_INJECTED', 'Car', `= injected(${name})`);
    }
  });

  describe('with the constructor of a base', () => {
    class Dep {}

    it('is found where tsyringe leaves its parameters empty', () => {
      class Base {
        constructor(readonly dep: Dep) {}
      }
      @injectable()
      class Sub extends Base {}
      @injectable()
      class MarkedBase {
        constructor(readonly dep: Dep) {}
      }
      class Unmarked extends MarkedBase {}
      for (const type of [Sub, Unmarked]) {
        expect(open().resolve(type).dep).to.equal(undefined);
        expectWarning('MISSING_DEPENDENCY', `${type.name} inherits the constructor`, '@wired()');
      }
    });

    it('is none where they are filled, chosen or optional', () => {
      @injectable()
      class Base {
        constructor(readonly dep: Dep) {}
      }
      @injectable()
      class Filled extends Base {}
      class Chosen extends Base {
        constructor() {
          super(new Dep());
        }
      }
      @injectable()
      class Bus extends EventEmitter {}
      for (const type of [Filled, Chosen]) expect(open().resolve(type).dep).to.be.instanceOf(Dep);
      expect(open().resolve(Bus)).to.be.instanceOf(EventEmitter);
    });
  });

  it('with an optional abstract class gives undefined, or warns if the class could be meant', () => {
    abstract class Log {
      abstract write(text: string): void;
    }
    class Clock {
      now() {}
    }
    @wired()
    class Maybe {
      constructor(
        @inject(Log as never, { isOptional: true }) readonly log,
        @inject(Clock, { isOptional: true }) readonly clock,
      ) {}
    }
    const { log, clock } = open().resolve(Maybe);
    expect([log, clock]).to.deep.equal([undefined, new Clock()]);
    expectWarning('MISSING_DEPENDENCY', 'injected(Clock, { optional: true })');
  });

  it('with a provider of undefined or null gives that value', () => {
    @wired()
    class Site {
      constructor(@inject('url') readonly url) {}
    }
    for (const useValue of [undefined, null]) {
      const scope = open();
      scope.container.register('url', { useValue });
      expect(scope.resolve(Site).url).to.equal(useValue);
    }
  });

  describe('with a view that construction reads', () => {
    const values = { params: { A: { n: 3 } } };

    it('gives the view, unless the compiler defines the field', () => {
      @wired()
      class A {
        @params('A') declare p;
        copy;
        constructor() {
          this.copy = { ...this.p };
          this.p.n++;
        }
      }
      const a = open(values).resolve(A);
      expect([a.copy, a.p.n]).to.deep.equal([{ n: 3 }, 4]);
    });

    it('is found where it does, and no error would show it', () => {
      @wired()
      class A {
        @params('A') p;
        n;
        constructor() {
          this.n = this.p?.n ?? 10;
        }
      }
      open(values).resolve(A);
      expectWarning('MISSING_DEPENDENCY', 'A reads this.p', 'constructor parameter');
    });

    it('is none where the read is put off', () => {
      @wired()
      class A {
        @params('A') p;
        copy = () => ({ ...this.p });
      }
      expect(open(values).resolve(A).copy()).to.deep.equal({ n: 3 });
    });
  });

  it('with a constructor that can throw under Wired names @wired, which connects nothing of it', () => {
    const mass = new Wire<() => number>();
    class Body extends Wired {
      constructor(readonly m: number) {
        super();
        if (m < 0) throw new RangeError('negative');
      }
      @supply(mass) weigh() {
        return this.m;
      }
    }
    @wired()
    class Safe extends Body {}
    thrown(() => new Safe(-1));
    expectError(() => mass.fetch(), 'NO_RECEIVER');
    new Safe(2);
    expect(mass.fetch()).to.equal(2);
    thrown(() => new Body(-1));
    expectWarning('unhandled', 'Body.weigh would then stay connected', '@wired()');
  });

  describe('with the parameters of a scope', () => {
    @wired()
    class A {
      @params('A', { defaults: { x: 1 } }) p;
    }

    it('leaves them its own after container.reset()', () => {
      const scope = open({ params: { A: { x: 50 } } });
      scope.container.reset();
      expect(scope.resolve(A).p.x).to.equal(50);
      scope.params.set('A.x', 77);
      expect(open().resolve(A).p.x).to.equal(1);
    });

    it('goes to its handler, from a scope below too', () => {
      const app = open();
      createScope({ parent: app, params: { A: { x: 2 } } }).params.merge({ A: { x: '3' } });
      expectWarning('TEXT_REPLACES_VALUE', '"A.x"');
    });

    it('goes to the newest open scope, where several have one container', async () => {
      const shared = new ParamContainer({ a: 1, b: 1, c: 1 });
      const other = [];
      const first = open({ params: shared });
      const second = open({ params: shared });
      const third = createScope({ params: shared, onWarning: ({ code }) => other.push(code) });
      await first.dispose();
      shared.set('a', '1');
      expect(other).to.deep.equal(['TEXT_REPLACES_VALUE']);
      await third.dispose();
      shared.set('b', '1');
      expectWarning('TEXT_REPLACES_VALUE', '"b"');
      await second.dispose();
      shared.set('c', '1');
      expectWarning('unhandled', '"c"');
    });

    it('leaves an injected view right after contexts that overlap', async () => {
      const scope = open({ params: { A: { x: 0 } } });
      const { p } = scope.resolve(A);
      await Promise.all(
        [1, 2].map((x) => scope.params.context({ 'A.x': x }, () => setImmediate())),
      );
      expect(p.x).to.equal(0);
      expectWarning('OVERLAPPING_CONTEXTS', '"A.x"');
    });

    it("restores a context that an injected schema refuses, and shows the user's exception", () => {
      @wired()
      class Strict {
        @params('A', { schema: z.object({ x: z.number().positive() }) }) p;
      }
      const scope = open({ params: { A: { x: 0 }, B: { g: 9.81 } } });
      const mine = new Error('mine');
      const error = thrown(() =>
        scope.params.context({ 'A.x': 2, 'B.g': 1.6 }, () => {
          scope.resolve(Strict);
          throw mine;
        }),
      );
      expect(error).to.equal(mine);
      expect(scope.params.get('B.g')).to.equal(9.81);
    });

    it('names the key that a listener keeps setting through a view', () => {
      const scope = open({ params: { A: { x: 0 } } });
      const { p } = scope.resolve(A);
      scope.params.onChange(() => p.x++);
      expectError(() => (p.x = 1), 'LIMIT_EXCEEDED', '"A.x"');
    });
  });

  describe('with the signals of a subsystem', () => {
    const Saved = signalKey('saved');
    const Size = wireKey('size');
    @wired({ localKeys: [Saved, Size] })
    class Store {
      saved = injected(Saved);
      size = injected(Size);
      @receive(Saved) backUp() {
        return Promise.reject(new Error('late'));
      }
    }

    it("goes to the scope's handler", async () => {
      open().add(Store, { name: 'store' }).saved.emitSafely();
      await setImmediate();
      expectWarning('UNAWAITED_RECEIVER', '"store.saved"', 'emitAsync');
    });

    it('is none for a stub', () => {
      const { saved, size } = open().resolve(Store);
      const emit = sinon.stub(saved, 'emit');
      sinon.stub(size, 'fetch').returns(9);
      saved.emit();
      expect([emit.callCount, size.fetch()]).to.deep.equal([1, 9]);
    });
  });

  it('ends the resolve where the handler throws, and leaves nothing connected', () => {
    const Tick = signalKey('tick');
    @wired()
    class Car {
      @inject('engine') engine;
      @receive(Tick) tick() {}
    }
    const scope = createScope({ onWarning: ({ code }) => expect.fail(code) });
    for (let i = 0; i < 2; i++) expect(() => scope.resolve(Car)).to.throw('PROPERTY_NOT_INJECTED');
    expect(scope.signal(Tick).receiversPresent).to.equal(false);
    expectError(
      () => createScope({ onWarning: 'throw' as never }),
      'INVALID_ARGUMENT',
      'onWarning',
    );
  });
});
