import { inspect } from 'node:util';
import { expect } from 'chai';
import {
  BasePartial,
  cached,
  createScope,
  output,
  params,
  partial,
  receive,
  Signal,
  Solver,
  variable,
  when,
  wired,
  inject,
  wireKey,
} from 'wiretrix';
import { expectError, thrown } from '../support/thrown';

const solverOf = (...partials) => createScope({ params: {}, partials }).resolve(Solver);
const ratesOf = (solver, t = 0) => [...solver.step(solver.initialValues, t)];

@partial()
class Body {
  @variable() position = 1;
  @variable() velocity = 2;
  step() {
    return { position: this.velocity };
  }
}

describe('partials', () => {
  it('are laid out in the order of joining, vectors too', () => {
    @partial()
    class Field {
      @variable({ name: 'B' }) strength = [3, 4];
      constructor(_body: Body) {}
      step() {
        return { B: this.strength.map((b) => -b) };
      }
    }
    const solver = solverOf(Field);
    expect(solver.names).to.deep.equal(['position', 'velocity', 'B[0]', 'B[1]']);
    expect(solver.slices.B).to.deep.equal({ start: 2, length: 2 });
    expect([[...solver.initialValues], ratesOf(solver)]).to.deep.equal([
      [1, 2, 3, 4],
      [2, 0, -3, -4],
    ]);
  });

  it('add up what they return for a variable that they drive', () => {
    @partial({ drives: ['velocity'] })
    class Gravity {
      step() {
        return { velocity: -10 };
      }
    }
    @partial({ drives: ['velocity', 'position'] })
    class Drag {
      step(state) {
        return { velocity: -state.velocity, position: 0.5 };
      }
    }
    expect(ratesOf(solverOf(Gravity, Body, Drag))).to.deep.equal([2.5, -12]);
  });

  it('are added by name, with their own parameters and prefixed variables', () => {
    @partial()
    class Moon {
      @params('Moon', { defaults: { x0: 1 } }) p;
      @variable({ from: 'x0' }) x;
      @output() get twice() {
        return 2 * this.x;
      }
      step(state) {
        return { x: state['io.x'] };
      }
    }
    const scope = createScope({ params: { io: { x0: 5 } } });
    for (const name of ['io', 'europa']) scope.add(Moon, { name });
    const solver = scope.resolve(Solver);
    expect(ratesOf(solver)).to.deep.equal([5, 5]);
    scope.params.set('europa.x0', 7, { safe: true });
    expect(solver.solve({ to: 0 }).final).to.deep.equal({
      'io.x': 5,
      'europa.x': 7,
      'io.twice': 10,
      'europa.twice': 14,
    });
  });

  it('take an initial value from a parameter with no view, and may change its length', () => {
    @partial()
    class Row {
      @variable({ from: 'start' }) cells;
    }
    const scope = createScope({ params: { Row: { start: [1, 2] } }, partials: [Row] });
    const solver = scope.resolve(Solver);
    expect(solver.names).to.have.length(2);
    scope.params.set('Row.start', [1, 2, 3]);
    solver.init();
    expect([...solver.initialValues]).to.deep.equal([1, 2, 3]);
  });

  it("take an initial value from the class's own parameters, and not from a group that it looks at", () => {
    @partial()
    class Cup {
      @params('Room', { inherit: false }) room;
      @variable({ from: 'heat' }) x = 0;
    }
    @partial()
    class Pot {
      @params('Room') room;
      @params('Pot') p;
      @variable({ from: 'heat' }) y = 0;
    }
    @partial()
    class Pan {
      @params('Room') room;
      @params('Cup') p;
      @variable({ from: 'heat' }) z = 0;
    }
    const scope = createScope({
      params: { Room: { heat: 20 }, Cup: { heat: 90 }, Pot: { heat: 80 } },
      partials: [Cup, Pot],
    });
    scope.add(Cup, { name: 'mug' });
    scope.params.set('mug.heat', 70, { safe: true });
    expect([...scope.resolve(Solver).initialValues]).to.deep.equal([90, 80, 70]);
    scope.resolve(Pan);
    expectError(
      () => scope.resolve(Solver).init(),
      'AMBIGUOUS_PARAMETER',
      '"Room.heat" and "Cup.heat"',
    );
  });

  it('start afresh after an event has edited a list of parameters in place', () => {
    @partial()
    class Pump extends Body {
      @params() p;
      @output() get gain() {
        return this.p.gains[0];
      }
      @when((self) => self.position - 2) boost() {
        this.p.gains[0] *= 2;
      }
    }
    const solver = createScope({ params: { Pump: { gains: [3] } }, partials: [Pump] }).resolve(
      Solver,
    );
    expect([1, 2].map(() => solver.solve({ to: 1 }).final.gain)).to.deep.equal([6, 6]);
  });

  it('inherit variables, drives and events, and may mark them again', () => {
    @partial()
    class Fast extends Body {
      @variable({ name: 'speed' }) velocity = 5;
      @variable() fuel = 9;
    }
    class Undecorated extends Fast {}
    expect(solverOf(Undecorated).names).to.deep.equal(['position', 'speed', 'fuel']);
    expect(solverOf(Body).names).to.deep.equal(['position', 'velocity']);
  });

  it('see a state that prints and spreads, and whose names may be any text', () => {
    const names = ['a"b\n`${x}`', '__proto__', 'constructor', '*/ 0'];
    class Odd extends BasePartial {
      constructor() {
        super();
        names.forEach((name, i) => this.addVar(name, i));
      }
      step(state) {
        return Object.fromEntries(names.slice(0, 2).map((name) => [name, state[name] + 10]));
      }
    }
    const odd = new Odd();
    expect(ratesOf(new Solver().connect(odd))).to.deep.equal([10, 11, 0, 0]);
    expect(Object.entries({ ...odd.state })).to.deep.equal(names.map((name, i) => [name, i]));
    expect(inspect(odd.state)).to.include('constructor: 2');
  });

  it('get live arrays through setVectors, with rates zeroed before each evaluation', () => {
    @partial({ drives: ['position'] })
    class Rod {
      @variable() u = new Float64Array(40).fill(1);
      setVectors(values, rates) {
        Object.assign(this, { values, rates });
      }
      step() {
        this.rates.u[39] += this.values.u[39] + this.values.velocity[0];
        this.rates.position[0] += 1;
        return { position: 100 };
      }
    }
    const scope = createScope({ partials: [Body, Rod] });
    const solver = scope.resolve(Solver);
    const out = Array(42).fill(NaN);
    for (let i = 0; i < 2; i++) solver.rhs(0, [...solver.initialValues], out);
    expect([out[0], out[1], out[2], out[41]]).to.deep.equal([103, 0, 0, 3]);
    expectError(() => scope.resolve(Rod).rates.uu, 'UNKNOWN_VARIABLE', '"u"?');
  });

  it('compute a cached member once per evaluation, and afresh outside one', () => {
    let computed = 0;
    @partial()
    class Spring {
      @variable() x = 1;
      @cached() tension() {
        return (computed++, 3 * this.x);
      }
      @cached() get double() {
        return 2 * this.tension();
      }
      step() {
        return { x: this.tension() + this.double };
      }
    }
    @partial()
    class Gauge {
      @variable() reading = 0;
      constructor(private spring: Spring) {}
      step() {
        return { reading: this.spring.tension() };
      }
    }
    const scope = createScope({ partials: [Gauge] });
    const { step } = scope.resolve(Solver);
    expect([[...step([1, 0])], [...step([2, 0], 0, 'extra')], computed]).to.deep.equal([
      [9, 3],
      [18, 6],
      2,
    ]);
    scope.resolve(Spring).x = 10;
    expect(scope.resolve(Spring).double).to.equal(60);
  });

  it('let an event assign to fields, to state and to parameters, for that run alone', () => {
    @partial()
    class Tank {
      @params('Tank') p;
      @variable() level = 0;
      @variable() marks = [0, 0];
      @variable() other = 0;
      @output() late(state, t) {
        return t + state.other;
      }
      step() {
        return { level: this.p.inflow };
      }
      @when((_tank, state) => state.level - 1, { direction: 'rising' })
      full(state) {
        this.marks = [1, 2];
        state.other = 5;
        this.p.inflow = 3;
      }
    }
    const scope = createScope({ params: { Tank: { inflow: 1 } }, partials: [Tank] });
    for (let run = 0; run < 2; run++) {
      const { final } = scope.resolve(Solver).solve({ to: 2 });
      expect(final.level).to.be.closeTo(4, 1e-9);
      expect([
        [...final.marks],
        final.other,
        final.late,
        scope.params.get('Tank.inflow'),
      ]).to.deep.equal([[1, 2], 5, 7, 1]);
    }
  });

  it('need no decorators and no container', () => {
    class Mass extends BasePartial {
      constructor() {
        super();
        this.addVar('x', 1);
        this.addVar('v', 0, { atol: 1e-12 });
      }
      step() {
        return { x: this.state.v };
      }
    }
    class Spring extends BasePartial {
      constructor() {
        super();
        this.drive('v');
      }
      step() {
        return { v: -this.state.x };
      }
    }
    @partial()
    class Decorated extends Mass {}
    const solvers = [
      new Solver().connect([new Mass(), new Spring()]),
      new Solver().connect({ mass: new Decorated(), spring: new Spring() }),
      solverOf(Mass, Spring),
      solverOf(class extends Decorated {}).connect(new Spring()),
    ];
    for (const solver of solvers)
      expect(solver.solve({ to: 1, rtol: 1e-10 }).final.x).to.be.closeTo(Math.cos(1), 1e-8);
    expectError(() => new Mass().state, 'INVALID_PARTIAL', 'connect');
    expectError(() => new Mass().addVar('x', 2), 'DUPLICATE_VARIABLE', 'twice');
  });
});

describe('a fault in a partial', () => {
  /** A ball whose `step` is the one given, and the error of its first evaluation at time `t`. */
  function failure(step, t = 0) {
    @partial()
    class Ball {
      @variable() height = 1;
      @variable() spin = [0, 0];
    }
    Ball.prototype.step = step;
    const solver = solverOf(Ball, Body);
    const [generated, plain] = [[], ['extra']].map((args) =>
      thrown(() => solver.step([1, 0, 0, 1, 2], t, ...args)),
    );
    expect(generated.message).to.equal(plain.message);
    return () => {
      throw generated;
    };
  }

  it('names a misspelt derivative', () => {
    expectError(
      failure(() => ({ heigt: 1 })),
      'UNKNOWN_VARIABLE',
      'Ball.step returned "heigt", which is not one of its variables. Did you mean "height"?',
    );
    expectError(
      failure(() => ({ velocity: 1 })),
      'UNKNOWN_VARIABLE',
      'belongs to Body',
      'drives',
    );
  });

  it('names a derivative that first shows late in a run, however it is written', () => {
    const steps = [
      (_state, t) => (t > 5 ? { height: 1, heigt: 1 } : { height: 1 }),
      function (_state, t) {
        const rates = { height: 1 };
        if (t > 5) rates.heigt = 1;
        return rates;
      },
      (_state, t) => ({ height: 1, ...(t > 5 && { heigt: 1 }) }),
      (_state, t) => ({ [t > 5 ? 'heigt' : 'height']: 1 }),
    ];
    for (const step of steps) expectError(failure(step, 6), 'UNKNOWN_VARIABLE', '"heigt"');
  });

  it('checks a step that replaces the one that was compiled', () => {
    const scope = createScope({ partials: [Body] });
    const solver = scope.resolve(Solver);
    expect(ratesOf(solver)).to.deep.equal([2, 0]);
    scope.resolve(Body).step = () => ({ velocity: 7 });
    expect(ratesOf(solver)).to.deep.equal([0, 7]);
    scope.resolve(Body).step = () => ({ position: 1, velocty: 7 });
    expectError(() => ratesOf(solver), 'UNKNOWN_VARIABLE', '"velocty"');
  });

  it('names a misspelt variable of state, read or set', () => {
    expectError(
      failure((state) => ({ height: state.velocty })),
      'UNKNOWN_VARIABLE',
      'Ball.step read "velocty"',
      '"velocity"?',
    );
    expectError(
      failure((state) => void (state.velocty = 1)),
      'UNKNOWN_VARIABLE',
      'Ball.step set "velocty"',
    );
  });

  it('notices the state taken for the time, and a field that lacks @variable', () => {
    expectError(
      failure((t) => ({ height: t > 2 ? 1 : 0 })),
      'INVALID_PARTIAL',
      'Ball.step used the state as a number',
    );
    @partial()
    class Tank {
      level = 0;
      step() {
        return { level: 1 };
      }
    }
    expectError(() => ratesOf(solverOf(Tank)), 'UNKNOWN_VARIABLE', 'put @variable() on it');
  });

  it('refuses an event that returns its changes, or makes them later', () => {
    @partial()
    class Returning extends Body {
      @when((self) => self.position - 2) hit() {
        return { velocity: 0 };
      }
    }
    @partial()
    class Waiting extends Body {
      @when((self) => self.position - 2) async hit() {}
    }
    expectError(
      () => solverOf(Returning).solve({ to: 1 }),
      'INVALID_PARTIAL',
      'Returning.hit',
      'Assign',
    );
    expectError(
      () => solverOf(Waiting).solve({ to: 1 }),
      'INVALID_PARTIAL',
      'Waiting.hit returned a promise',
    );
  });

  it('names a derivative of the wrong type or length', () => {
    expectError(
      failure(() => ({ height: undefined })),
      'INVALID_DERIVATIVE',
      'undefined for "height"',
    );
    expectError(
      failure(() => ({ height: '1' })),
      'INVALID_DERIVATIVE',
      'the text "1"',
    );
    expectError(
      failure(() => ({ height: [1] })),
      'INVALID_DERIVATIVE',
      'needs a number',
    );
    expectError(
      failure(() => ({ spin: 1 })),
      'INVALID_DERIVATIVE',
      'a list of 2 numbers',
    );
    expectError(
      failure(() => ({ spin: [1, 2, 3] })),
      'INVALID_DERIVATIVE',
      'a list of 3',
    );
    expectError(
      failure(() => ({ spin: [1, null] })),
      'INVALID_DERIVATIVE',
      'null at [1]',
    );
  });

  it('refuses a result in which no derivative would be found', () => {
    class Rates {
      get height() {
        return 1;
      }
    }
    for (const result of [3, [1], new Map([['height', 1]]), new Rates()]) {
      expectError(
        failure(() => result),
        'INVALID_DERIVATIVE',
        'plain object',
      );
    }
    expectError(
      failure(async () => ({})),
      'INVALID_PARTIAL',
      'Ball.step is async',
    );
    expectError(
      failure(() => Promise.resolve({})),
      'INVALID_PARTIAL',
      'Ball.step is async',
    );
  });

  it('names both owners of one name, and a driven name that nobody owns', () => {
    @partial()
    class Rival {
      @variable() position = 0;
    }
    @partial()
    class Shown {
      @output() get velocity() {
        return 1;
      }
    }
    @partial({ drives: ['velocty'] })
    class Wind {}
    @partial({ drives: ['position'] })
    class Twin {
      @variable() position = 0;
    }
    expectError(
      () => solverOf(Body, Rival).init(),
      'DUPLICATE_VARIABLE',
      'Body and Rival',
      '"position"',
    );
    expectError(() => solverOf(Body, Shown).init(), 'DUPLICATE_VARIABLE', 'Body and Shown');
    expectError(
      () => solverOf(Body, Wind).init(),
      'UNKNOWN_VARIABLE',
      'Wind drives "velocty"',
      '"velocity"?',
    );
    const scope = createScope({ partials: [Body] });
    scope.add(Twin, { name: 'twin' });
    expectError(() => scope.resolve(Solver).init(), 'DUPLICATE_VARIABLE', 'tell them apart');
  });

  it('tells a named instance to leave out its prefix', () => {
    @partial()
    class Moon {
      @variable() x = 0;
      step() {
        return { 'io.x': 1 };
      }
    }
    const scope = createScope();
    scope.add(Moon, { name: 'io' });
    expectError(
      () => ratesOf(scope.resolve(Solver)),
      'UNKNOWN_VARIABLE',
      'Moon.step of "io"',
      'Leave out the prefix',
    );
  });

  it('names an initial value that is no finite number', () => {
    for (const [value, found] of [
      [undefined, 'undefined'],
      [Infinity, 'Infinity'],
      ['1', 'the text'],
      [[1, NaN], 'NaN at [1]'],
    ]) {
      @partial()
      class Tank {
        @variable() level = value;
      }
      expectError(() => solverOf(Tank).init(), 'INVALID_VARIABLE', '"level" of Tank', found);
    }
    @partial()
    class Pool {
      @params('Pool', { defaults: { start: 1 } }) p;
      @variable({ from: 'strat' }) level = 0;
    }
    expectError(() => solverOf(Pool).init(), 'UNKNOWN_PARAMETER', 'Pool', '"start"?');
  });

  it('names a guard, an output or an event that gives something other than a number', () => {
    @partial()
    class Guard extends Body {
      @when((self) => self.position > 2) hit() {}
    }
    @partial()
    class Shown extends Body {
      @output() get energy() {
        return this.misspelt;
      }
    }
    @partial()
    class Wrecker extends Body {
      @when((self) => self.position - 2) hit() {
        this.velocity = NaN;
      }
    }
    @partial()
    class Reshaper extends Body {
      @when((self) => self.position - 2) hit() {
        this.velocity = [1];
      }
    }
    @partial()
    class Reader extends Body {
      @when((_self, state) => state.positon) hit() {}
    }
    const solving = (type) => () => solverOf(type).solve({ to: 1 });
    expectError(solving(Guard), 'INVALID_PARTIAL', 'The guard of Guard.hit gave false');
    expectError(solving(Shown), 'INVALID_PARTIAL', 'Shown.energy gave undefined');
    expectError(solving(Wrecker), 'INVALID_VARIABLE', '"velocity"', 'Wrecker.hit', 'NaN');
    expectError(solving(Reshaper), 'INVALID_VARIABLE', 'Reshaper.hit left a list of 1');
    expectError(solving(Reader), 'UNKNOWN_VARIABLE', 'The guard of Reader.hit read "positon"');
  });

  it('notices a forgotten @partial(), a misspelt step and an empty model', () => {
    class Bare {
      @variable() x = 0;
    }
    @wired()
    class OnlyWired {
      step() {}
    }
    @partial()
    class Typo {
      @variable() x = 0;
      setp() {}
    }
    @partial()
    class Stopper {
      @variable() x = 0;
      stop() {}
    }
    @partial()
    class Stride {
      step = 0.5;
    }
    class Unwired {
      @variable() x = 0;
      @receive(new Signal()) hear() {}
    }
    expectError(() => solverOf(Bare), 'NOT_WIRED', 'Bare has @variable on x', 'Put @partial()');
    expectError(() => solverOf(OnlyWired), 'NOT_WIRED', 'Put @partial()');
    expectError(() => solverOf(Typo).init(), 'INVALID_PARTIAL', '"setp"');
    expect(solverOf(Stopper).names).to.deep.equal(['x']);
    expectError(() => solverOf(Stride).init(), 'INVALID_PARTIAL', 'must be a method');
    expectError(() => new Solver().connect(new Unwired()).init(), 'NOT_WIRED');
    expectError(() => solverOf().solve({ to: 1 }), 'INVALID_PARTIAL', 'no partials');
  });

  it('refuses a decorator with wrong options or in the wrong place', () => {
    const on =
      (decorator, member = 'x') =>
      () => {
        class A {
          run(_x) {}
        }
        decorator(A.prototype, member, Object.getOwnPropertyDescriptor(A.prototype, member));
      };
    expectError(on(variable), 'INVALID_DECORATOR', '@variable on A.x lacks its brackets');
    expectError(on(variable({ atol: -1 })), 'INVALID_ARGUMENT', 'atol');
    expectError(on(variable(), Symbol()), 'INVALID_DECORATOR', 'symbol');
    expectError(on(output()), 'INVALID_DECORATOR', 'belongs on a getter');
    expectError(
      on(
        when(() => 0, { direction: 'down' }),
        'run',
      ),
      'INVALID_ARGUMENT',
      '"falling"',
    );
    expectError(on(cached(), 'run'), 'INVALID_DECORATOR', 'arguments');
    expectError(() => partial({ drives: 'x' })(class {}), 'INVALID_ARGUMENT', 'list of names');
  });

  it('is listed by scope.validate() together with all the others', () => {
    const Drag = wireKey('drag');
    @partial()
    class A {
      @variable() a = 0;
      @params() p;
      step() {
        return { a: this.p.missing };
      }
    }
    @partial()
    class B {
      @variable() b = 0;
      step(state) {
        return { b: state.aa };
      }
    }
    @partial()
    class C {
      constructor(@inject(Drag) private drag) {}
      step() {
        this.drag.fetch();
      }
    }
    @partial()
    class D {
      @variable() d;
      @variable() e;
    }
    @partial({ drives: ['x', 'y'] })
    class E {}
    const validating =
      (...partials) =>
      () =>
        createScope({ params: {}, partials }).validate();
    expectError(validating(A, B, C), 'INVALID_SCOPE', '3 faults', '"missing"', '"aa"', '"drag"');
    expectError(validating(D), 'INVALID_SCOPE', '2 faults', '"d"', '"e"');
    expectError(validating(E), 'INVALID_SCOPE', '2 faults', '"x"', '"y"');
    expect(validating(Body)).not.to.throw();
  });
});
