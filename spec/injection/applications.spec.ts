import { setImmediate } from 'node:timers/promises';
import { expect } from 'chai';
import {
  container,
  createScope,
  injectable,
  injected,
  onStart,
  params,
  partial,
  receive,
  signalKey,
  startScope,
  supply,
  wired,
  wireKey,
} from 'wiretrix';
import { singleton } from 'tsyringe';
import { collectGarbage, isFreed } from '../support/garbage';
import { expectError, rejection } from '../support/thrown';
import { refuseWarnings } from '../support/warnings';

let log: string[];

/** Logs its start and its end, each of which takes a while. */
@wired()
class Service {
  @onStart() async open() {
    await setImmediate();
    log.push(`open ${this.constructor.name}`);
  }
  async dispose() {
    await setImmediate();
    log.push(`close ${this.constructor.name}`);
  }
}

@wired({ lifetime: 'shared' })
class Database extends Service {}

@wired({ lifetime: 'scoped' })
class Transaction extends Service {
  database = injected(Database);
}

describe('an application', () => {
  refuseWarnings();
  beforeEach(() => void (log = []));
  afterEach(() => container.reset());

  describe('with a shared class', () => {
    const Tick = signalKey('tick');
    class Mailer {
      kind = 'real';
    }
    @wired({ lifetime: 'shared' })
    class Pool {
      @params('Pool', { defaults: { size: 1 } }) p;
      mailer = injected(Mailer);
      ticks = 0;
      @receive(Tick) count() {
        this.ticks++;
      }
    }

    it("has one instance, with the application's parameters, overrides and signals, whoever asks first", () => {
      const app = createScope({
        params: { Pool: { size: 20 } },
        overrides: [[Mailer, { kind: 'fake' }]],
      });
      const request = createScope({
        parent: createScope({ parent: app }),
        params: { Pool: { size: 3 } },
        overrides: [[Mailer, {}]],
        onWarning() {},
      });
      const pool = request.resolve(Pool);
      [app, request].forEach((scope) => scope.signal(Tick).emit());
      expect([pool.p.size, pool.mailer.kind, pool.ticks]).to.deep.equal([20, 'fake', 1]);
      expect(app.resolve(Pool)).to.equal(pool);
      expect(createScope().resolve(Pool)).not.to.equal(pool);
    });

    it('gives it to the nearest scope that lists it', () => {
      const app = createScope({ partials: [Pool] });
      const tenant = createScope({ parent: app, params: { Pool: { size: 5 } }, partials: [Pool] });
      const pool = createScope({ parent: tenant }).resolve(Pool);
      expect(pool).to.equal(tenant.resolve(Pool)).and.not.equal(app.resolve(Pool));
      expect(pool.p.size).to.equal(5);
    });

    it('ends it with the application, and not with the request that built it', async () => {
      const app = createScope();
      const request = createScope({ parent: app, partials: [Transaction] });
      await request.dispose();
      expect(log).to.deep.equal(['close Transaction']);
      await app.dispose();
      expect(log).to.deep.equal(['close Transaction', 'close Database']);
    });

    it('does not let it keep the request that built it', async () => {
      const app = createScope();
      const request = () => {
        const scope = createScope({ parent: app });
        scope.resolve(Pool);
        return scope;
      };
      expect(await isFreed(request)).to.equal(true);
      expect(app.describe().instances).to.have.length(1);
    });

    it('refuses it in a singleton, and as a partial', () => {
      @wired({ lifetime: 'singleton' })
      class Holder {
        pool = injected(Pool);
      }
      @partial()
      class Model extends Pool {}
      expectError(() => createScope().resolve(Holder), 'CAPTIVE_DEPENDENCY', 'Holder -> Pool');
      expectError(() => createScope().resolve(Model), 'NOT_WIRED', 'cannot be shared');
    });
  });

  describe('with a shared key', () => {
    const Ordered = signalKey('ordered', { shared: true });
    @wired()
    class Audit {
      count = 0;
      @receive(Ordered) note() {
        this.count++;
      }
    }

    it('hears its requests, and no other application', () => {
      const [app, other] = [0, 1].map(() => createScope({ partials: [Audit] }));
      createScope({ parent: createScope({ parent: app }) })
        .signal(Ordered)
        .emit();
      expect([app, other].map((scope) => scope.resolve(Audit).count)).to.deep.equal([1, 0]);
    });

    it("loses a request's receivers and suppliers when the request ends", async () => {
      const User = wireKey('user', { shared: true });
      class Session extends Audit {
        @supply(User) user() {
          return 'guest';
        }
      }
      const app = createScope();
      const request = createScope({ parent: app });
      const session = request.resolve(Session);
      app.signal(Ordered).emit();
      expect(app.wire(User).fetch()).to.equal('guest');
      await request.dispose();
      app.signal(Ordered).emit();
      expect(session.count).to.equal(1);
      expectError(() => app.wire(User).fetch(), 'NO_RECEIVER');
    });

    it('refuses a wrong option, but not the index that map passes', () => {
      expectError(() => signalKey('a', { shared: 'yes' as never }), 'INVALID_ARGUMENT', 'shared');
      expect(['a', 'b'].map(signalKey).map(({ name }) => name)).to.deep.equal(['a', 'b']);
    });
  });

  describe('starts', () => {
    it("dependencies first, through plain classes too, and a base's methods before a subclass's", async () => {
      @injectable()
      class Repository {
        constructor(_transaction: Transaction) {}
      }
      class Server extends Service {
        repository = injected(Repository);
        @onStart() listen() {
          log.push('listen');
        }
      }
      await startScope({ partials: [Server] });
      expect(log).to.deep.equal(['open Database', 'open Transaction', 'open Server', 'listen']);
    });

    it("a singleton, and what a singleton of tsyringe's holds", async () => {
      @wired({ lifetime: 'singleton' })
      class Clock extends Service {}
      @singleton()
      class Cache {
        constructor(_service: Service) {}
      }
      await startScope({ partials: [Clock, Cache] });
      await startScope({ partials: [Clock, Cache] });
      expect(log).to.deep.equal(['open Clock', 'open Service']);
    });

    it('each instance once, however many calls and scopes wait for it', async () => {
      const app = createScope();
      const [a, b] = [0, 1].map(() => createScope({ parent: app, partials: [Transaction] }));
      await Promise.all([a.start(), a.start(), b.start(), app.start()]);
      expect(log).to.deep.equal(['open Database', 'open Transaction', 'open Transaction']);
    });

    it('on a later call what has been built since', async () => {
      const app = await startScope({ partials: [Database] });
      app.resolve(Transaction);
      await app.start();
      expect(log).to.deep.equal(['open Database', 'open Transaction']);
    });

    it('each part of a subsystem, but nothing of one that could not be built', async () => {
      @wired({ parts: { a: Service, b: Service } })
      class Pair {}
      class Broken extends Pair {
        missing = injected('missing');
      }
      const app = createScope();
      app.add(Pair, { name: 'pair' });
      expectError(() => app.add(Broken, { name: 'broken' }), 'UNKNOWN_TOKEN');
      await app.start();
      expect(log).to.deep.equal(['open Service', 'open Service']);
    });

    it('or disposes of all, and passes on the error of the start and not of the disposal', async () => {
      const fault = new Error('port in use');
      @wired()
      class Server {
        database = injected(Database);
        @onStart() listen() {
          throw fault;
        }
        dispose() {
          throw new Error('not listening');
        }
      }
      expect(await rejection(startScope({ partials: [Server, Service] }))).to.equal(fault);
      expect(log).to.deep.equal(['open Database', 'close Service', 'close Database']);
    });

    it('nothing more once it has been disposed of', async () => {
      const app = createScope({ partials: [Transaction] });
      const starting = rejection(app.start());
      await app.dispose();
      expect((await starting).code).to.equal('SCOPE_DISPOSED');
      expect(log).not.to.include('open Transaction');
    });
  });

  describe('with factories', () => {
    it('awaits them in order, before it builds its classes', async () => {
      @wired()
      class Model {
        table = injected<{ k: number }>('table');
      }
      const app = await startScope({
        factories: [
          ['k', () => setImmediate(2)],
          ['table', (scope) => ({ k: scope.resolve('k') })],
        ],
        partials: [Model],
      });
      expect(app.resolve(Model).table.k * 3).to.equal(6);
    });

    it('disposes of what they made, after the classes, but not of what another scope owns', async () => {
      const app = await startScope({
        factories: [['pool', () => ({ dispose: () => log.push('close pool') })]],
        partials: [Database],
      });
      const factories = [['db', (scope) => scope.resolve(Database)]] as const;
      await (await startScope({ parent: app, factories })).dispose();
      expect(log).to.deep.equal(['open Database']);
      await app.dispose();
      expect(log).to.deep.equal(['open Database', 'close Database', 'close pool']);
    });

    it('lets one start what it needs', async () => {
      class Cache extends Database {}
      const load = async (scope) => {
        scope.resolve(Database);
        await scope.start();
        log.push('query');
      };
      await startScope({ factories: [['prices', load]], partials: [Cache] });
      expect(log).to.deep.equal(['open Database', 'query', 'open Cache']);
    });

    it('passes over one whose token is overridden', async () => {
      const app = await startScope({
        factories: [['prices', () => expect.fail('It ran.')]],
        overrides: [['prices', 1]],
      });
      expect(app.resolve('prices')).to.equal(1);
    });

    it('names one that is needed too soon, and disposes of what was made', async () => {
      class Prices {}
      const error = await rejection(
        startScope({
          factories: [
            ['service', () => new Service()],
            ['total', (scope) => scope.resolve(Prices)],
            [Prices, () => new Prices()],
          ],
        }),
      );
      expect(error.message).to.include('Prices is needed before its factory has run');
      expect(log).to.deep.equal(['close Service']);
    });

    it('refuses what is no list of pairs', async () => {
      for (const factories of [{ prices: () => 1 }, [['prices', 1]]] as never[])
        expect((await rejection(startScope({ factories }))).message).to.include(
          '[token, function]',
        );
    });
  });

  describe('stops', () => {
    it('at the end of a block with await using', async () => {
      {
        await using app = await startScope({ partials: [Database] });
        app.validate();
      }
      expect(log).to.deep.equal(['open Database', 'close Database']);
    });

    it('by the first of dispose, Symbol.asyncDispose and Symbol.dispose that an instance has', async () => {
      class Sync {
        [Symbol.dispose]() {
          log.push('sync');
        }
      }
      class Async extends Sync {
        async [Symbol.asyncDispose]() {
          log.push(await setImmediate('async'));
        }
      }
      @wired()
      class Named extends Async {
        dispose() {
          log.push('named');
        }
      }
      await createScope({ partials: [Sync, Async, Named] }).dispose();
      expect(log).to.deep.equal(['named', 'async', 'sync']);
    });

    it('only after a request that is still ending', async () => {
      class Slow extends Transaction {
        override async dispose() {
          for (let i = 0; i < 5; i++) await setImmediate();
          log.push('rolled back');
        }
      }
      const app = createScope();
      const request = createScope({ parent: createScope({ parent: app }), partials: [Slow] });
      await Promise.all([request.dispose(), app.dispose()]);
      expect(log).to.deep.equal(['rolled back', 'close Database']);
    });

    it('with nothing left of the requests that have ended', async () => {
      const app = await startScope({ partials: [Database] });
      const serve = async () => {
        await using request = await startScope({ parent: app, partials: [Transaction] });
        return new WeakRef(request);
      };
      const request = await serve();
      await collectGarbage();
      expect(request.deref()).to.equal(undefined);
      await app.dispose();
    });
  });
});

describe("a child scope whose params hide its parent's", () => {
  it('names the remedy for a parameter that only the parent has', () => {
    @wired()
    class Mailer {
      @params() p;
    }
    const parent = createScope({ params: { Mailer: { host: 'a' } } });
    const { p } = createScope({ parent, params: { Mailer: { user: 'b' } } }).resolve(Mailer);
    expect(() => p.host).to.throw(/A scope above sets "Mailer.host".*copy\(\)/);
    expect(() => p.port).to.throw(/^(?!.*scope above)Mailer has no parameter "port"/);
  });
});
