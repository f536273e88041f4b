import { expect } from 'chai';
import {
  cached,
  inject,
  ParamContainer,
  params,
  partial,
  receive,
  signalKey,
  Solver,
  supply,
  variable,
  wired,
  wireKey,
} from 'wiretrix';
import { isolate } from 'wiretrix/testing';
import { expectError } from '../support/thrown';

const Built = signalKey('built');
const Kicked = signalKey('kicked');
const Drag = wireKey('drag');
const Speed = wireKey('speed');

@partial({ drives: ['heat'] })
class Sled {
  @params('Sled', { defaults: { mass: 2 } }) p;
  @variable() velocity = 1;

  constructor(
    @inject(Drag) private drag,
    @inject(Built) private built,
  ) {
    built.emit({ at: 'start' });
  }

  @cached() get force() {
    return this.drag.fetch(this.velocity);
  }

  step(state, t) {
    return { velocity: (state.wind - this.force) / this.p.mass + t, heat: this.force };
  }

  @receive(Kicked) kick({ by }) {
    this.velocity += by;
    this.built.emit({ at: 'kick' });
  }
  @supply(Speed) speed(factor) {
    return factor * this.velocity;
  }
}

const GIVEN = { state: { velocity: 3, wind: 10 }, supply: [[Drag, (v) => 2 * v]] };

describe('isolate', () => {
  it('steps one class with its own variables set and those of others stood in for', () => {
    const sled = isolate(Sled, { ...GIVEN, params: { Sled: { mass: 4 } } });
    expect(sled.step()).to.deep.equal({ velocity: 1, heat: 6 });
    sled.state.wind = 14;
    sled.params.set('Sled.mass', 2);
    expect(sled.step(1)).to.deep.equal({ velocity: 5, heat: 6 });
    expect([{ ...sled.state }, sled.emitted(Drag)]).to.deep.equal([
      { velocity: 3, wind: 14 },
      [[3], [3]],
    ]);
  });

  it("emits, fetches, and records what the class sent from its constructor on, but not the test's", () => {
    const sled = isolate(Sled, GIVEN);
    sled.emit(Kicked, { by: 1 });
    expect([sled.state.velocity, sled.fetch(Speed, 10)]).to.deep.equal([4, 40]);
    expect(sled.emitted(Built)).to.deep.equal([{ at: 'start' }, { at: 'kick' }]);
    expect([sled.emitted(Kicked), sled.emitted(signalKey('never'))]).to.deep.equal([[], []]);
    expectError(() => sled.emitted('built'), 'INVALID_ARGUMENT', 'signalKey()');
  });

  it('says what to add for a variable or a wire that the test did not give', () => {
    expectError(
      () => isolate(Sled, { supply: GIVEN.supply }).step(),
      'UNKNOWN_VARIABLE',
      'isolate(Sled, { state: { "wind": … } })',
    );
    expectError(
      () => isolate(Sled, { state: GIVEN.state }).step(),
      'NO_RECEIVER',
      '"drag"',
      'supply: [[',
    );
  });

  it('refuses a misspelt own variable in state, and a misspelt derivative', () => {
    expectError(() => isolate(Sled, { state: { velocty: 3 } }), 'UNKNOWN_VARIABLE', '"velocity"?');
    @partial()
    class Link {
      @variable() x1 = 0;
      step(state) {
        return { xl: state.x2 };
      }
    }
    expectError(
      () => isolate(Link, { state: { x2: 1 } }).step(),
      'UNKNOWN_VARIABLE',
      'Link.step returned "xl"',
    );
  });

  it('needs no parameter for a variable whose value the test gives', () => {
    @partial()
    class Tank {
      @variable({ from: 'start' }) level = 0;
    }
    const tank = isolate(Tank, { state: { level: 2 } });
    expect(tank.instance.level).to.equal(2);
    expectError(() => tank.step(), 'INVALID_PARTIAL', 'no step');
  });

  it('lets a class be solved alone from the given state, and stepped again afterwards', () => {
    @partial()
    class Tank {
      @variable() level = 0;
      step() {
        return { level: this.level };
      }
    }
    const tank = isolate(Tank, { state: { level: 2 } });
    expect(tank.scope.resolve(Solver).solve({ to: 1 }).final.level).to.be.closeTo(2 * Math.E, 1e-5);
    expect(tank.step().level).to.equal(tank.state.level);
  });

  it('shares nothing between two calls: no parameter, no singleton', async () => {
    @wired({ lifetime: 'singleton' })
    class Registry {}
    @wired()
    class Service {
      constructor(
        public registry: Registry,
        @inject('port') public port,
      ) {}
    }
    const given = new ParamContainer({ x: 1 });
    const [first, second] = [1, 2].map((port) =>
      isolate(Service, { params: given, overrides: [['port', port]] }),
    );
    first.params.set('x', 2);
    expect([second.params.get('x'), given.get('x'), second.instance.port]).to.deep.equal([1, 1, 2]);
    expect(first.instance.registry).not.to.equal(second.instance.registry);
    await first.dispose();
    expectError(() => first.scope.resolve(Service), 'SCOPE_DISPOSED');
  });
});
