import { expect } from 'chai';
import {
  container,
  createScope,
  getContainer,
  inject,
  injectable,
  ParamContainer,
  params,
  receive,
  Scope,
  Signal,
  signalKey,
  supply,
  Wire,
  WireContainer,
  wired,
  wireKey,
} from 'wiretrix';
import { collectGarbage, isFreed } from '../support/garbage';
import { expectError, rejection, thrown } from '../support/thrown';

const Ping = signalKey('ping');

describe('a scope', () => {
  afterEach(() => container.reset());

  it("uses a container as it is, and else its parent's parameters", () => {
    const given = new ParamContainer();
    const parent = createScope({ params: given });
    expect(parent.params).to.equal(given).and.equal(createScope({ parent }).params);
    expect(createScope({ parent: parent.container }).resolve(ParamContainer)).to.equal(given);
    expect(createScope().params).to.equal(getContainer());
  });

  it('can be injected', () => {
    @wired()
    class Spawner {
      constructor(public scope: Scope) {}
    }
    const scope = createScope();
    expect(scope.resolve(Spawner).scope).to.equal(scope);
  });

  it('gives an instance for each request, each scope or all, by lifetime', () => {
    @wired()
    class Transient {}
    @wired({ lifetime: 'scoped' })
    class Scoped {}
    @wired({ lifetime: 'singleton' })
    class Singleton {}
    const parent = createScope();
    const child = createScope({ parent });
    const distinct = (type) =>
      new Set([parent, parent, child, container].map((each) => each.resolve(type))).size;
    expect([Transient, Scoped, Singleton].map(distinct)).to.deep.equal([4, 3, 1]);
  });

  it('has one instance of a class that is listed in partials', () => {
    @wired()
    class Alarm {}
    @wired()
    class House {
      constructor(public alarm: Alarm) {}
    }
    const scope = createScope({ partials: [House, Alarm], onWarning() {} });
    expect(scope.resolve(Alarm)).to.equal(scope.resolve(House).alarm);
    const child = createScope({ parent: scope });
    expect(child.resolve(Alarm)).not.to.equal(child.resolve(Alarm));
  });

  it('finds two signal keys of one name, of which one goes unheard', () => {
    @wired()
    class Bell {
      constructor(@inject(signalKey('ping')) _ping) {}
    }
    @wired()
    class Ear {
      @receive(Ping) hear() {}
    }
    expectError(
      () => createScope({ partials: [Bell, Ear] }).validate(),
      'INVALID_SCOPE',
      'Two signal keys are named "ping"',
    );
    expect(() => createScope({ partials: [Bell] }).validate()).not.to.throw();
  });

  it("gives a singleton the root's parameters and signals, whoever asks first", async () => {
    @wired({ lifetime: 'singleton' })
    class Clock {
      @params('Clock', { defaults: { rate: 1 } }) p;
      ticks = 0;
      @receive(Ping) tick() {
        this.ticks++;
      }
      dispose() {
        this.ticks = NaN;
      }
    }
    const scope = createScope({ params: { Clock: { rate: 2 } }, onWarning() {} });
    const clock = scope.resolve(Clock);
    scope.signal(Ping).emit();
    await scope.dispose();
    container.resolve(Ping).emit();
    expect([clock.p.rate, clock.ticks]).to.deep.equal([1, 1]);
  });

  it("injects overrides of 0, false, '', null and undefined as they are", () => {
    @wired()
    class Ours {
      constructor(@inject('value') public value) {}
    }
    @injectable()
    class Plain {
      constructor(@inject('value') public value) {}
    }
    for (const value of [0, false, '', null, undefined]) {
      const scope = createScope({ parent: createScope({ overrides: [['value', value]] }) });
      expect([scope.resolve(Ours).value, scope.resolve(Plain).value]).to.deep.equal([value, value]);
    }
  });

  it("adds named instances, with overrides for each one's constructor alone", () => {
    @injectable()
    class Tyre {
      constructor(@inject('size') public size) {}
    }
    @wired({ lifetime: 'scoped' })
    class Wheel {
      constructor(
        @inject('size') public size,
        public tyre: Tyre,
      ) {}
    }
    const scope = createScope({ overrides: new Map([['size', 1]]) });
    const front = scope.add(Wheel, { name: 'front', overrides: [['size', 2]] });
    expect([front.size, front.tyre.size, scope.add(Wheel, { name: 'back' }).size]).to.deep.equal([
      2, 1, 1,
    ]);
    expect(scope.resolve(Wheel)).not.to.equal(front);
    expectError(() => scope.add(Wheel, { name: 'front' }), 'DUPLICATE_NAME', '"front"');
    expectError(
      () => scope.add(Wheel, { name: 'x', overrides: [['sise', 2]] }),
      'UNKNOWN_TOKEN',
      '"size"?',
    );
    expectError(() => scope.add(Wheel), 'INVALID_ARGUMENT', 'name');
    expectError(() => scope.add(Tyre, { name: 'x' }), 'NOT_WIRED', 'Tyre');
  });

  it('refuses wrong arguments', () => {
    expectError(() => createScope({ parms: {} }), 'UNKNOWN_OPTION', '"params"?');
    expectError(() => createScope({ overrides: { a: 1 } }), 'INVALID_ARGUMENT', 'pairs');
    expectError(() => createScope({ overrides: ['a', 1] }), 'INVALID_ARGUMENT', 'pairs');
    expectError(() => createScope({ partials: class {} }), 'INVALID_ARGUMENT', 'list of classes');
    expectError(
      () => createScope({ partials: [undefined] }),
      'INVALID_ARGUMENT',
      'holds undefined',
    );
    expectError(() => createScope({ parent: {} }), 'INVALID_ARGUMENT', 'tsyringe container');
    expectError(() => createScope().wire(Ping), 'INVALID_ARGUMENT', 'signal key "ping"');
    expectError(() => createScope().signal('ping'), 'INVALID_ARGUMENT', 'signalKey()');
    expectError(() => signalKey(), 'INVALID_ARGUMENT', 'name');
    expectError(() => new Ping(), 'INVALID_ARGUMENT', 'ping');
  });

  it('lists every wire with no supplier and no default in one error', () => {
    const [Drag, Lift, Wind] = ['drag', 'lift', 'wind'].map(wireKey);
    @wired()
    class Wing {
      constructor(@inject(Drag) _drag, @inject(Lift) _lift, @inject(Wind) _wind) {}
    }
    const scope = createScope({ partials: [Wing] });
    scope.wire(Wind).setDefault(0);
    const { message } = expectError(
      () => scope.validate(),
      'INVALID_SCOPE',
      '2 faults',
      '"drag"',
      '"lift"',
      'used by Wing',
    );
    expect(message).not.to.include('wind');
    scope.wire(Drag).connect(() => 1);
    scope.wire(Lift).connect(() => 1);
    scope.validate();
    scope.wire(wireKey('stray'));
    expectError(() => scope.validate(), 'INVALID_SCOPE', 'a fault', '"stray"');
  });

  describe('when disposed of', () => {
    it('ends every connection of its instances at once, those made by hand too', () => {
      const [global, wire] = [new Signal(), new Wire()];
      @wired()
      class Ear {
        constructor() {
          global.connect(() => {}, { owner: this });
        }
        @receive([global, Ping]) hear() {}
        @supply(wire) answer() {}
        dispose() {
          return new Promise(() => {});
        }
      }
      @wired()
      class Other {
        @receive(global) hear() {}
      }
      const scope = createScope({ partials: [Ear] });
      createScope({ parent: scope, partials: [Other] });
      const ping = scope.signal(Ping);
      expect(global.n).to.equal(3);
      void scope.dispose();
      expect([global.n, ping.n, wire.receiversPresent]).to.deep.equal([0, 0, false]);
    });

    it('leaves a wire to the receiver that replaced its own', async () => {
      const wire = new Wire();
      @wired()
      class Shop {
        @supply(wire) price() {}
      }
      const scope = createScope({ partials: [Shop] });
      wire.connect(() => 2, { replace: true });
      await scope.dispose();
      expect(wire.fetch()).to.equal(2);
    });

    it('disposes of child scopes, then of instances, last built first, each once', async () => {
      const log = [];
      @injectable()
      class Pump {
        dispose() {
          log.push('pump');
        }
      }
      @wired()
      class Engine {
        constructor(_pump: Pump) {}
        async dispose() {
          await new Promise((done) => setTimeout(done, 2));
          log.push('engine');
        }
      }
      @wired()
      class Radio {
        dispose() {
          log.push('radio');
        }
      }
      const scope = createScope({ partials: [Engine] });
      createScope({ parent: createScope({ parent: scope }), partials: [Radio] });
      await collectGarbage();
      await Promise.all([scope.dispose(), scope.dispose(), scope.container.dispose()]);
      await scope.dispose();
      expect(log).to.deep.equal(['radio', 'engine', 'pump']);
    });

    it('goes on after an exception, and passes it on', async () => {
      const errors = [];
      @wired()
      class Faulty {
        dispose() {
          errors.push(new Error('mine'));
          throw errors.at(-1);
        }
      }
      expect(await rejection(createScope({ partials: [Faulty] }).dispose())).to.equal(errors[0]);
      const both = await rejection(
        createScope({ partials: [Faulty, class extends Faulty {}] }).dispose(),
      );
      expect([both.code, both.cause.errors]).to.deep.equal(['DISPOSAL_FAILED', errors.slice(1)]);
    });

    it('refuses further use, but keeps its parameters', async () => {
      const scope = createScope({ params: { x: 1 } });
      const child = createScope({ parent: scope });
      await scope.dispose();
      await child.dispose();
      for (const use of [
        () => scope.resolve(Ping),
        () => child.signal(Ping),
        () => createScope({ parent: scope }),
      ]) {
        expectError(use, 'SCOPE_DISPOSED');
      }
      expect(child.params.get('x')).to.equal(1);
    });

    it('no longer lets its views refuse changes to a shared container', async () => {
      @wired()
      class A {
        @params('A', { defaults: { x: 1 } }) p;
      }
      const shared = new ParamContainer();
      const scope = createScope({ params: shared });
      const { p } = scope.resolve(A);
      await scope.dispose();
      shared.set('A.x', 'text');
      expect(p.x).to.equal(1);
    });

    it('is refused for the root', async () => {
      expect((await rejection(container.resolve(Scope).dispose())).code).to.equal('INVALID_SCOPE');
    });
  });

  describe('that fails to build something', () => {
    const global = new Signal();
    @wired()
    class Part {
      @receive(global) hear() {}
    }

    it('leaves nothing of it connected, its transient parts included', () => {
      const error = new Error('mine');
      @wired()
      class Broken {
        constructor(_part: Part) {
          throw error;
        }
      }
      const taken = new WireContainer();
      taken.wire('taken').connect(() => {});
      @wired()
      class Strict {
        @receive(global) hear() {}
        @supply([new Wire(), 'taken'], { container: taken }) give() {}
      }
      const scope = createScope();
      expect(thrown(() => scope.resolve(Broken))).to.equal(error);
      expectError(() => scope.resolve(Strict), 'TOO_MANY_RECEIVERS');
      expect([global.n, scope.describe().instances]).to.deep.equal([0, []]);
    });

    it('ends itself if that is one of its partials', () => {
      @wired()
      class Broken {
        constructor(@inject('missing') _value) {}
      }
      @wired()
      class Faulty {
        dispose() {
          throw new Error('second');
        }
      }
      expectError(() => createScope({ partials: [Part, Faulty, Broken] }), 'UNKNOWN_TOKEN');
      expect(global.n).to.equal(0);
    });
  });

  describe('and the garbage collector', () => {
    const global = new Signal();
    @wired()
    class Ear {
      @params() p;
      @receive([global, Ping]) hear() {}
    }

    it('keeps its instances for as long as it is held', async () => {
      const scope = createScope();
      expect(await isFreed(() => scope.resolve(Ear))).to.equal(false);
      expect(global.n).to.equal(1);
      const ref = new WeakRef(scope.resolve(Ear));
      await scope.dispose();
      await collectGarbage();
      expect(ref.deref()).to.equal(undefined);
    });

    it('is freed when dropped, with its instances and views, whatever outlives it', async () => {
      const parent = createScope({ params: new ParamContainer() });
      const scopeWithEar = () => createScope({ parent, partials: [Ear] });
      expect(await isFreed(scopeWithEar)).to.equal(true);
      expect(await isFreed(() => scopeWithEar().resolve(Ear).p)).to.equal(true);
      expect([global.n, parent.params.size]).to.deep.equal([0, 0]);
    });

    it('holds transient instances weakly at the root, as it does those made with new', async () => {
      expect(await isFreed(() => container.resolve(Ear))).to.equal(true);
      expect(await isFreed(() => new Ear())).to.equal(true);
      expect([global.n, container.resolve(Ping).n]).to.deep.equal([0, 0]);
    });
  });
});

describe('an instance behind a strict Proxy', () => {
  it('is not asked for a symbol that it lacks', async () => {
    @wired()
    class Strict {
      size = 3;
      constructor() {
        return new Proxy(this, {
          get(target, key) {
            if (typeof key === 'symbol' && !(key in target)) throw new Error(String(key));
            return target[key];
          },
        });
      }
    }
    const scope = createScope();
    expect(scope.resolve(Strict).size).to.equal(3);
    await scope.dispose();
  });
});
