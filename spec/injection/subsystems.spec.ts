import { expect } from 'chai';
import {
  container,
  createScope,
  inject,
  injectable,
  injected,
  params,
  partial,
  receive,
  signalKey,
  Solver,
  supply,
  variable,
  Wire,
  wired,
  wireKey,
} from 'wiretrix';
import { delay, injectAll, Lifecycle } from 'tsyringe';
import { isFreed } from '../support/garbage';
import { expectError, thrown } from '../support/thrown';
import { refuseWarnings } from '../support/warnings';

const Force = wireKey('force');
const Bump = signalKey('bump');

@wired({ lifetime: 'scoped' })
class Road {}

@partial()
class Wheel {
  @params('Wheel', { defaults: { mass: 1 } }) p;
  @variable() z = 1;
  force = injected(Force);
  road = injected(Road);
  bumps = 0;

  @receive(Bump) hit() {
    this.bumps++;
  }
  step() {
    return { z: this.force.fetch() / this.p.mass };
  }
}

@wired()
class Spring {
  constructor(readonly wheel: Wheel) {}

  @supply(Force) force() {
    return -this.wheel.z;
  }
}

@wired({ parts: { wheel: Wheel, spring: Spring }, localKeys: [Force] })
class Corner {
  wheel = injected(Wheel);
  spring = injected(Spring);
}

@wired({ parts: { left: Corner, right: Corner } })
class Axle {
  left = injected<Corner>('left');
  right = injected<Corner>('right');
}

function car(values = {}) {
  const scope = createScope({ params: values });
  const [front, rear] = ['front', 'rear'].map((name) => scope.add(Axle, { name }));
  const corners = [front.left, front.right, rear.left, rear.right];
  return { scope, corners, wheels: corners.map(({ wheel }) => wheel) };
}

const namesIn = (scope) => scope.describe().instances.map(({ name }) => name);

describe('a subsystem', () => {
  refuseWarnings();

  it('has parts of its own, which join the one Solver of the scope under their paths', () => {
    const { scope } = car({ rear: { left: { wheel: { mass: 2 } } } });
    scope.validate();
    const { final } = scope.resolve(Solver).solve({ to: 1, rtol: 1e-9 });
    const masses = { 'front.left': 1, 'front.right': 1, 'rear.left': 2, 'rear.right': 1 };
    expect(scope.resolve(Solver).names).to.deep.equal(
      Object.keys(masses).map((corner) => `${corner}.wheel.z`),
    );
    for (const [corner, mass] of Object.entries(masses))
      expect(final[`${corner}.wheel.z`]).to.be.closeTo(Math.exp(-1 / mass), 1e-7);
  });

  it('is one per scope and adds nothing to a path, where it is resolved', () => {
    const scope = createScope();
    expect(scope.resolve(Axle)).to.equal(scope.resolve(Axle));
    expect(scope.resolve(Solver).names).to.deep.equal(['left.wheel.z', 'right.wheel.z']);
  });

  it('builds all its parts in order, a needed one sooner, and disposes of them in reverse', async () => {
    const log = [];
    class Logged {
      constructor() {
        log.push(new.target.name);
      }
      dispose() {
        log.push(`end ${this.constructor.name}`);
      }
    }
    class C extends Logged {}
    class B extends Logged {}
    @wired()
    class A extends Logged {
      constructor(_c: C) {
        super();
      }
    }
    @wired({ parts: { a: A, b: B, c: C } })
    class All extends Logged {}
    await createScope({ partials: [All] }).dispose();
    expect(log).to.deep.equal(['C', 'A', 'B', 'All', 'end All', 'end B', 'end A', 'end C']);
  });

  it('may be a partial itself', () => {
    @partial({ parts: { corner: Corner } })
    class Trailer {
      @variable() x = 0;
      step() {
        return { x: 1 };
      }
    }
    const scope = createScope();
    scope.add(Trailer, { name: 'trailer' });
    expect(scope.resolve(Solver).names).to.deep.equal(['trailer.corner.wheel.z', 'trailer.x']);
  });

  it('lets a subclass add a part or replace one, and leaves the base as it was', () => {
    class Studded extends Wheel {}
    class Brake {}
    @wired({ parts: { wheel: Studded, brake: Brake } })
    class WinterCorner extends Corner {}
    const scope = createScope();
    const winter = scope.add(WinterCorner, { name: 'w' });
    expect(winter.spring.wheel).to.be.instanceOf(Studded).and.equal(winter.wheel);
    expect(scope.add(Corner, { name: 's' }).wheel).not.to.be.instanceOf(Studded);
    expect(namesIn(scope).filter((name) => name.endsWith('brake'))).to.deep.equal(['w.brake']);
  });

  it('is freed with a scope that is dropped', async () => {
    expect(await isFreed(() => car().wheels[0])).to.equal(true);
  });

  describe('serves a request', () => {
    it('for a part with that part, and any other from the scope', () => {
      const { scope, corners, wheels } = car();
      expect(new Set(wheels).size).to.equal(4);
      expect(corners.map(({ spring }) => spring.wheel)).to.have.ordered.members(wheels);
      for (const { road } of wheels) expect(road).to.equal(scope.resolve(Road));
    });

    it('from the nearest subsystem that has such a part', () => {
      class Gauge {}
      @wired()
      class Reader {
        gauge = injected(Gauge);
      }
      @wired({ parts: { gauge: Gauge, reader: Reader } })
      class WithGauge extends Reader {}
      @wired({ parts: { reader: Reader } })
      class Without {
        reader = injected(Reader);
      }
      @wired({ parts: { gauge: Gauge, with: WithGauge, without: Without } })
      class Plant {
        gauge = injected(Gauge);
        with = injected(WithGauge);
        without = injected(Without);
      }
      const plant = createScope().resolve(Plant);
      expect(plant.without.reader.gauge).to.equal(plant.gauge);
      expect(plant.with.gauge).to.be.instanceOf(Gauge).and.not.equal(plant.gauge);
    });

    it('through transient helpers, wired or plain, but not through what the scope shares', () => {
      class Gauge {}
      @injectable()
      class Plain {
        constructor(readonly gauge: Gauge) {}
      }
      @wired()
      class Helper {
        plain = injected(Plain);
      }
      @wired({ lifetime: 'scoped' })
      class Scoped extends Helper {}
      @injectable()
      class Registered extends Plain {
        constructor(gauge: Gauge) {
          super(gauge);
        }
      }
      @wired({ parts: { gauge: Gauge } })
      class Plant {
        gauge = injected(Gauge);
        helper = injected(Helper);
        shared = [injected(Scoped).plain, injected(Registered)];
      }
      const scope = createScope();
      scope.container.register(Registered, Registered, { lifecycle: Lifecycle.ContainerScoped });
      const plant = scope.resolve(Plant);
      expect(plant.helper.plain.gauge).to.equal(plant.gauge);
      for (const { gauge } of plant.shared) expect(gauge).not.to.equal(plant.gauge);
    });

    it('for a token that is registered with the class of a part', () => {
      @wired({ parts: { corner: Corner } })
      class Rig {
        corner = injected(Corner);
        alias = injected('suspension');
      }
      const scope = createScope();
      scope.container.register('suspension', Corner);
      const rig = scope.resolve(Rig);
      expect(rig.alias).to.equal(rig.corner);
    });

    it('for all parts of a base, and a part that has that base gets the others', () => {
      abstract class Load {}
      class Lamp extends Load {}
      class Fan extends Load {}
      @wired()
      class Meter extends Load {
        others = injected(Load, { all: true });
      }
      @wired({ parts: { lamp: Lamp, fan: Fan, meter: Meter } })
      class Room {
        meter = injected(Meter);
        constructor(@injectAll(Load as never) readonly loads: Load[]) {}
      }
      const room = createScope().resolve(Room);
      expect(room.loads.map((load) => load.constructor)).to.deep.equal([Lamp, Fan, Meter]);
      expect(room.meter.others).to.have.ordered.members(room.loads.slice(0, 2));
    });

    it('for the subsystem around a part, by delay', () => {
      @wired()
      class Door {
        room = injected(delay(() => Room));
      }
      @wired({ parts: { door: Door } })
      class Room {
        @params() p;
        constructor(readonly door: Door) {}
      }
      const scope = createScope({ params: { a: { size: 1 }, b: { size: 2 } } });
      const rooms = ['a', 'b'].map((name) => scope.add(Room, { name }));
      expect(rooms.map(({ door }) => door.room.p.size)).to.deep.equal([1, 2]);
    });

    it('with an error that names both, where two parts fit', () => {
      @wired({ parts: { left: Corner, right: Corner } })
      class Unsure {
        corner = injected(Corner);
      }
      const add = () => createScope().add(Unsure, { name: 'front' });
      expectError(add, 'AMBIGUOUS_PART', '"front.left" and "front.right"', 'injected("left")');
    });

    it('with a hint, where the name of a part is misspelt', () => {
      @wired({ parts: { left: Corner } })
      class Sloppy {
        constructor(@inject('lefft') _left) {}
      }
      expectError(() => createScope().resolve(Sloppy), 'UNKNOWN_TOKEN', 'Did you mean "left"?');
    });

    it('with an error, where a part needs its subsystem at once', () => {
      @wired()
      class Door {
        room = injected(Room);
      }
      @wired({ parts: { door: Door } })
      class Room {}
      const add = () => createScope().add(Room, { name: 'hall' });
      expectError(add, 'DEPENDENCY_CYCLE', '"hall"', 'Room -> Door -> Room', 'delay');
      expectError(() => createScope().resolve(Room), 'DEPENDENCY_CYCLE', 'Room -> Door -> Room');
    });
  });

  it("has its own wire for a local key, and the scope's signal for any other", () => {
    const { scope, wheels } = car();
    wheels.forEach((wheel, i) => (wheel.z = i + 1));
    expect(wheels.map(({ force }) => force.fetch())).to.deep.equal([-1, -2, -3, -4]);
    expectError(() => scope.wire(Force).fetch(), 'NO_RECEIVER');
    scope.signal(Bump).emit();
    expect(wheels.map(({ bumps }) => bumps)).to.deep.equal([1, 1, 1, 1]);
  });

  it('has a local wire with no supplier found by validate, under its path', () => {
    @wired({ parts: { wheel: Wheel }, localKeys: [Force] })
    class Unsprung {}
    const scope = createScope();
    scope.add(Unsprung, { name: 'spare' });
    expectError(() => scope.validate(), 'INVALID_SCOPE', '"spare.force"', 'used by spare.wheel');
  });

  it('names localKeys where two instances supply one wire', () => {
    @wired({ parts: { wheel: Wheel, spring: Spring } })
    class Leaky {}
    const scope = createScope();
    scope.add(Leaky, { name: 'a' });
    expectError(
      () => scope.add(Leaky, { name: 'b' }),
      'TOO_MANY_RECEIVERS',
      '"b.spring"',
      'localKeys',
    );
  });

  describe('layers parameters', () => {
    const KEYS = ['Wheel', 'Corner.wheel', 'Axle.left.wheel', 'front.left.wheel'].map(
      (dotkey) => `${dotkey}.mass`,
    );

    it('from the class to the path, live and in whatever order they are set', () => {
      const { scope, wheels } = car();
      const masses = () => wheels.map(({ p }) => p.mass);
      const seen = KEYS.map((key, i) => (scope.params.set(key, 10 + i), masses()));
      expect(seen).to.deep.equal([
        [10, 10, 10, 10],
        [11, 11, 11, 11],
        [12, 11, 12, 11],
        [13, 11, 12, 11],
      ]);
      scope.params.set('Wheel.mass', 99);
      expect(masses()).to.deep.equal([13, 11, 12, 11]);
    });

    it('under keys that are all known, so that they can be swept', () => {
      expect(car().scope.params.knownKeys()).to.include.members(KEYS);
    });

    it("with those of a subsystem's subclass over those of its base", () => {
      class Heavy extends Corner {}
      const values = { 'Heavy.wheel.mass': 3, 'Corner.wheel.mass': 2 };
      expect(createScope({ params: values }).resolve(Heavy).wheel.p.mass).to.equal(3);
    });
  });

  describe('takes overrides', () => {
    it('for its parts, and for no other instance', () => {
      const scope = createScope();
      const [ice, force] = [{}, new Wire()];
      const icy = scope.add(Axle, { name: 'icy', overrides: [[Road, ice]] });
      const wired = scope.add(Corner, { name: 'wired', overrides: [[Force, force]] });
      expect([icy.left.wheel.road, icy.right.wheel.road]).to.have.ordered.members([ice, ice]);
      expect(wired.wheel.road).to.be.instanceOf(Road);
      expect(wired.wheel.force).to.equal(force);
      expect(force.fetch()).to.equal(-1);
    });

    it('that replace parts by class, name or path, with a value or another class', () => {
      class Studded extends Wheel {}
      const wheelsWith = (token, value) => {
        const axle = createScope().add(Axle, { name: 'a', overrides: [[token, value]] });
        return [axle.left, axle.right].map(({ spring }) => spring.wheel.constructor);
      };
      expect(wheelsWith(Wheel, Studded)).to.deep.equal([Studded, Studded]);
      expect(wheelsWith('wheel', { z: 0 })).to.deep.equal([Object, Object]);
      expect(wheelsWith('right.wheel', Studded)).to.deep.equal([Wheel, Studded]);
    });

    it('of its scope for a part', () => {
      const wheel = { z: 5 };
      const corner = createScope({ overrides: [[Wheel, wheel]] }).resolve(Corner);
      expect(corner.spring.force()).to.equal(-5);
    });

    it('of its scope for the path of a part', () => {
      const scope = createScope({ overrides: [['a.left.wheel', { z: 5 }]] });
      const { left, right } = scope.add(Axle, { name: 'a' });
      expect([left.wheel.z, right.wheel.z]).to.deep.equal([5, 1]);
    });

    it('with a replacement that holds what it replaces', () => {
      @wired({ parts: { inner: Wheel, outer: Wheel } })
      class Twin {}
      const scope = createScope();
      scope.add(Corner, { name: 'c', overrides: [[Wheel, Twin]] });
      expect(scope.resolve(Solver).names).to.deep.equal(['c.wheel.inner.z', 'c.wheel.outer.z']);
    });

    it('and refuses one that nothing in it asks for', () => {
      const add = () => createScope().add(Axle, { name: 'a', overrides: [['left.weel', {}]] });
      expectError(add, 'UNKNOWN_TOKEN', 'Nothing in Axle', 'Did you mean "left.wheel"?');
    });
  });

  it('leaves no part in the model, connected or named, if one of them fails', () => {
    const fault = new Error('no brake');
    class Brake {
      constructor() {
        throw fault;
      }
    }
    @wired({ parts: { left: Corner, brake: Brake } })
    class Faulty {}
    const scope = createScope();
    expect(thrown(() => scope.add(Faulty, { name: 'front' }))).to.equal(fault);
    expect(namesIn(scope)).to.deep.equal(['Road']);
    expect(scope.signal(Bump).receiversPresent).to.equal(false);
    scope.add(Axle, { name: 'front' });
    expect(scope.resolve(Solver).names).to.have.length(2);
  });

  it('refuses a path that is taken', () => {
    const { scope } = car();
    expectError(() => scope.add(Road, { name: 'rear.left' }), 'DUPLICATE_NAME', '"rear.left"');
    class Other extends Corner {}
    const both = () => createScope({ partials: [Corner, Other] });
    expectError(both, 'DUPLICATE_NAME', '"wheel"', 'Other has a part of that name too');
  });

  it('cannot be made with new, but can by the global container', () => {
    expectError(() => new Corner(), 'NOT_WIRED', 'scope.resolve(Corner)');
    const corner = container.resolve(Corner);
    container.clearInstances();
    expect(corner.spring.wheel).to.equal(corner.wheel);
  });

  it('refuses wrong parts and local keys where the class is declared', () => {
    const refuses = (options, ...parts) =>
      expectError(() => wired(options)(class Rig {}), 'INVALID_ARGUMENT', 'Rig', ...parts);
    refuses({ parts: [Wheel] }, '{ wheel: Wheel }');
    refuses({ parts: { 'a.b': Wheel } }, '"a.b"');
    refuses({ parts: { wheel: undefined } }, '"wheel"', 'import each other');
    refuses({ parts: { force: Force } }, 'must be a class');
    refuses({ localKeys: ['force'] }, 'a list of keys');
    refuses({ localKeys: [signalKey('all', { shared: true })] }, '"all"', 'is shared');
  });
});

describe("a part's class, asked for from outside its subsystem", () => {
  @partial()
  class Tyre {
    @variable() wear = 0;
  }
  @wired()
  class Gauge {}
  @wired({ parts: { tyre: Tyre, gauge: Gauge } })
  class Hub {}
  @wired({ parts: { left: Hub, right: Hub } })
  class Cart {}
  @partial()
  class Body {
    tyre = injected(Tyre);
  }

  function warningsOf(partials, then = (_scope) => {}) {
    const heard: string[] = [];
    then(createScope({ partials, onWarning: (w) => heard.push(`${w.code} ${w.message}`) }));
    return heard;
  }

  it('gets one warning that names the asker, whichever is built first', () => {
    @wired({ parts: { body: Body, cart: Cart } })
    class Wagon {}
    for (const partials of [[Cart, Body], [Body, Cart], [Wagon]]) {
      const heard = warningsOf(partials);
      expect(heard).to.have.length(1);
      expect(heard[0]).to.match(
        /^EXTRA_INSTANCE Body gets a Tyre .* any Hub.*list Tyre in partials/,
      );
    }
  });

  it('gets it from resolve, also where the part is a subsystem', () => {
    for (const type of [Tyre, Hub])
      expect(warningsOf([Cart], (scope) => scope.resolve(type))[0]).to.match(/^EXTRA_INSTANCE/);
  });

  it('gets none where one more is listed, named or resolved first, or is no part of the model', () => {
    expect([
      ...warningsOf([Cart, Body, Tyre]),
      ...warningsOf([Body, Tyre, Cart]),
      ...warningsOf([Cart], (scope) => scope.add(Tyre, { name: 'spare' })),
      ...warningsOf([], (scope) => [Tyre, Cart, Body].map((type) => scope.resolve(type))),
      ...warningsOf([Cart], (scope) => scope.resolve(Gauge)),
    ]).to.deep.equal([]);
  });
});
