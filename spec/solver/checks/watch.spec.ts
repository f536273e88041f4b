import { expect } from 'chai';
import {
  at,
  BasePartial,
  beforeStep,
  cached,
  createScope,
  discrete,
  every,
  injected,
  output,
  ParamContainer,
  params,
  partial,
  receive,
  signalKey,
  simulate,
  Solver,
  Timeseries,
  variable,
  when,
  wired,
  type Solution,
} from 'wiretrix';

type Class = new (...args: never[]) => object;

const scopeOf = (...partials: Class[]) => createScope({ partials, onWarning() {} });
const solverOf = (...partials: Class[]) => scopeOf(...partials).resolve(Solver);
const codes = ({ warnings }: Solution) => warnings.map(({ code }) => code);
const messages = ({ warnings }: Solution) => warnings.map(({ message }) => message).join('\n');

describe('a step that reads a field which a later step sets', () => {
  @partial()
  class Mass {
    @variable() x = 1;
    @variable() v = 0;
    force = 0;
    step() {
      return { x: this.v, v: this.force };
    }
  }

  @partial()
  class Assembly {
    mass = injected(Mass);
    step() {
      this.mass.force = -this.mass.x;
    }
  }

  for (const options of [{}, { method: 'rk4', dt: 0.01 } as const]) {
    it(`gets a warning that names both, under ${options.method ?? 'auto'}`, () => {
      const solution = solverOf(Assembly, Mass).solve({ to: 20, ...options });
      expect(codes(solution)).to.deep.equal(['UNREPEATABLE_RATES']);
      expect(messages(solution)).to.match(/^Mass.step .*"v".*"force".*Assembly.step.*@beforeStep/);
    });
  }

  it('gets it in each solve, and from validate()', () => {
    const heard: string[] = [];
    const scope = createScope({ partials: [Assembly], onWarning: ({ code }) => heard.push(code) });
    scope.validate();
    scope.resolve(Solver).solve({ to: 1 });
    scope.resolve(Solver).solve({ to: 1 });
    expect(heard).to.deep.equal(Array(3).fill('UNREPEATABLE_RATES'));
  });

  it('gets it where the field is at rest at both ends of the run', () => {
    @partial()
    class Gust {
      mass = injected(Mass);
      step(_state: unknown, t: number) {
        this.mass.force = t > 1 && t < 9 ? Math.sin(t) : 0;
      }
    }
    expect(codes(solverOf(Gust).solve({ to: 10 }))).to.deep.equal(['UNREPEATABLE_RATES']);
  });

  it('is right, with no warning, once a @beforeStep sets the field', () => {
    @partial()
    class Pusher {
      mass = injected(Mass);
      @beforeStep() push() {
        this.mass.force = -this.mass.x;
      }
    }
    const solution = solverOf(Pusher, Mass).solve({ to: 20 });
    expect(solution.last('x')).to.be.closeTo(Math.cos(20), 1e-4);
    expect(solution.warnings).to.deep.equal([]);
  });
});

describe('rates that cannot be repeated', () => {
  it('get a warning for random numbers, which names @every', () => {
    @partial()
    class Noisy {
      @variable() x = 0;
      step() {
        return { x: Math.random() - this.x };
      }
    }
    const solution = solverOf(Noisy).solve({ to: 1, method: 'rk4', dt: 0.1 });
    expect(messages(solution)).to.match(/^Noisy.step .* random numbers.*@every/);
  });

  it('get one for a step that integrates in a plain field', () => {
    @partial()
    class Controller {
      @variable() x = 0;
      integral = 0;
      step() {
        this.integral += 0.01 * (1 - this.x);
        return { x: this.integral - this.x };
      }
    }
    const solution = solverOf(Controller).solve({ to: 1, method: 'rk4', dt: 0.01 });
    expect(codes(solution)).to.deep.equal(['UNREPEATABLE_RATES']);
  });

  it('get one for a switch that a step throws, and the probes leave it as it was', () => {
    @partial()
    class Thermostat {
      @variable() warmth = 0;
      on = true;
      step() {
        if (this.warmth > 2) this.on = false;
        if (this.warmth < 1) this.on = true;
        return { warmth: this.on ? 1 : -0.1 };
      }
    }
    @partial()
    class Fuse {
      @variable() heat = 0;
      whole = true;
      step() {
        if (this.heat > 1) this.whole = false;
        return { heat: this.whole ? 1 : -0.1 };
      }
    }
    const solution = solverOf(Thermostat).solve({ to: 5, method: 'rk4', dt: 0.01 });
    expect(codes(solution)).to.deep.equal(['UNREPEATABLE_RATES']);
    expect(solution.last('warmth')).to.be.closeTo(1.7, 0.02);
    expect(codes(solverOf(Fuse).solve({ to: 5 }))).to.deep.equal(['UNREPEATABLE_RATES']);
  });

  it('get none for an inner iteration that starts from its last result', () => {
    @partial()
    class Orifice {
      @variable() level = 4;
      root = 1;
      step() {
        while (Math.abs(this.root ** 2 - this.level) > 1e-11)
          this.root = (this.root + this.level / this.root) / 2;
        return { level: -this.root };
      }
    }
    const solver = solverOf(Orifice);
    for (const solution of [solver.solve({ to: 2 }), solver.solve({ to: 2 })]) {
      expect(solution.last('level')).to.be.closeTo(1, 1e-5);
      expect(solution.warnings).to.deep.equal([]);
    }
  });
});

describe('a step that assigns', () => {
  const warningsOf = (type: Class) => solverOf(type).solve({ to: 5 });

  it('gets a warning for its own variable', () => {
    @partial()
    class Neuron {
      @variable() v = 0;
      step() {
        if (this.v >= 1) this.v = 0;
        return { v: 2 - this.v };
      }
    }
    expect(codes(warningsOf(Neuron))).to.deep.equal(['STEP_ASSIGNS']);
    expect(messages(warningsOf(Neuron))).to.match(/^Neuron.step assigns to the variable "v"/);
  });

  it('gets one where that happens only for a moment of the run', () => {
    @partial()
    class Clamp {
      @variable() x = 0;
      step(_state: unknown, t: number) {
        if (t > 2 && t < 2.2) this.x = Math.min(this.x, 1);
        return { x: 1 };
      }
    }
    expect(codes(warningsOf(Clamp))).to.deep.equal(['STEP_ASSIGNS']);
  });

  it('gets one through the state, a helper or an item of a vector', () => {
    @partial()
    class ByState {
      @variable() x = 0;
      step(state: { x: number }) {
        state.x = Math.min(state.x, 1);
        return { x: 1 };
      }
    }
    @partial()
    class ByHelper {
      @variable() u = [0, 0];
      step() {
        this.hold();
        return { u: [1, 1] };
      }
      hold() {
        this.u[0] = 0;
      }
    }
    expect(messages(warningsOf(ByState))).to.match(/^ByState.step assigns to the variable "x"/);
    expect(messages(warningsOf(ByHelper))).to.match(/^ByHelper.step assigns to the variable "u"/);
  });

  it('gets one for a discrete field', () => {
    @partial()
    class Latch {
      @variable() x = 0;
      @discrete() full = false;
      step() {
        if (this.x > 1) this.full = true;
        return { x: 1 };
      }
    }
    expect(messages(warningsOf(Latch))).to.match(
      /^Latch.step assigns to the discrete field "full"/,
    );
  });

  it('gets none if it puts the value back', () => {
    @partial()
    class Slope {
      @variable() x = 1;
      energy() {
        return this.x ** 2 / 2;
      }
      step() {
        const { x } = this;
        const here = this.energy();
        this.x += 1e-6;
        const there = this.energy();
        this.x = x;
        return { x: (here - there) / 1e-6 };
      }
    }
    expect(warningsOf(Slope).warnings).to.deep.equal([]);
  });
});

describe('a step that returns nothing', () => {
  it('gets a warning if nothing else gives its variable a rate', () => {
    @partial()
    class Forgot {
      @variable() x = 1;
      step() {
        this.x -= 0.1 * this.x;
      }
    }
    class Plain extends BasePartial {
      rate = 0;
      constructor() {
        super();
        this.addVar('y', 1);
      }
      step() {
        this.rate = -this.state.y;
      }
    }
    expect(codes(solverOf(Forgot).solve({ to: 5 }))).to.have.members(['STEP_ASSIGNS', 'NO_RATE']);
    expect(messages(solverOf(Plain).solve({ to: 5 }))).to.match(/^Plain.step returns nothing.*"y"/);
  });

  it('gets none if another partial, setVectors or an event moves the variable', () => {
    @partial()
    class Idle {
      @variable() driven = 1;
      @variable() written = 1;
      @variable() mode = 0;
      step() {}
      @at(100) late() {
        this.mode = 1;
      }
    }
    @partial({ drives: ['driven'] })
    class Mover {
      rate!: Float64Array;
      setVectors(_values: unknown, rates: { written: Float64Array }) {
        this.rate = rates.written;
      }
      step() {
        this.rate[0] += 1;
        return { driven: 0 };
      }
    }
    expect(solverOf(Idle, Mover).solve({ to: 1 }).warnings).to.deep.equal([]);
  });
});

describe('a plain field that an earlier solve has changed', () => {
  @partial()
  class Valve {
    @variable() x = 0;
    open = true;
    shuttings = 0;
    step() {
      return { x: this.open ? 1 : 0 };
    }
    @when((_valve: Valve, _state, t) => t - 2) shut() {
      this.shuttings++;
      this.open = false;
    }
  }

  function secondSolve(type: Class): Solution {
    const solver = solverOf(type);
    expect(solver.solve({ to: 5 }).warnings).to.deep.equal([]);
    return solver.solve({ to: 5 });
  }

  it('gets a warning in every later solve, which names it and @discrete', () => {
    const solver = solverOf(Valve);
    solver.solve({ to: 5 });
    for (const solution of [solver.solve({ to: 5 }), solver.solve({ to: 5 })]) {
      expect(codes(solution)).to.deep.equal(['FIELD_CARRIED_OVER']);
      expect(messages(solution)).to.match(/^Valve.open is a plain field.*@discrete/);
    }
  });

  it('gets none once the user has put it back, or where the run goes on', () => {
    const scope = scopeOf(Valve);
    const solver = scope.resolve(Solver);
    const first = solver.solve({ to: 5 });
    const second = solver.solve({ after: first, to: 6 });
    const third = solver.solve({ from: 6, to: 7, initial: second.final });
    scope.resolve(Valve).open = true;
    const fresh = solver.solve({ to: 5 });
    expect([second, third, fresh].flatMap(codes)).to.deep.equal([]);
    expect(fresh.last('x')).to.be.closeTo(2, 1e-9);
  });

  it('gets one if it moves only a guard, or lies in another object or a list', () => {
    @partial()
    class Timer {
      @variable() x = 0;
      next = 1;
      @when((timer: Timer, _state, t) => t - timer.next) ring() {
        this.x++;
        this.next++;
      }
    }
    @wired()
    class Plan {
      rates = [1, 2, 3];
    }
    @partial()
    class Follower {
      @variable() x = 0;
      plan = injected(Plan);
      step() {
        return { x: this.plan.rates[0] };
      }
      @at(1) advance() {
        this.plan.rates.shift();
      }
    }
    expect(messages(secondSolve(Timer))).to.match(/^Timer.next /);
    expect(messages(secondSolve(Follower))).to.match(/^Plan.rates /);
  });

  it('gets one if only an event reads it, to set a variable', () => {
    @partial()
    class Once {
      @variable() drug = 0;
      given = false;
      @every(1, { offset: 1 }) dose() {
        if (this.given) return;
        this.given = true;
        this.drug += 1;
      }
    }
    @partial()
    class Drawn {
      @variable() drug = 0;
      amounts = [1, 2, 3];
      @at(1) dose() {
        this.drug += this.amounts.shift()!;
      }
    }
    expect(messages(secondSolve(Once))).to.match(/^Once.given /);
    expect(messages(secondSolve(Drawn))).to.match(/^Drawn.amounts /);
  });

  it('gets one if it is private', () => {
    @partial()
    class Sealed {
      @variable() x = 0;
      #open = true;
      step() {
        return { x: this.#open ? 1 : 0 };
      }
      @at(2) shut() {
        this.#open = false;
      }
    }
    expect(messages(secondSolve(Sealed))).to.match(/^Sealed.#open /);
  });

  it('gets none if it is a counter or a log, or if the first instant sets it anew', () => {
    @partial()
    class Sampled {
      @variable() x = 0;
      effort = 0;
      ticks = 0;
      log: number[] = [];
      step() {
        return { x: this.effort };
      }
      @every(0.5) control(_state: unknown, t: number) {
        this.effort = Math.min(1, 100 - this.x);
        if (++this.ticks > 2) this.log.push(t);
        this.x *= 0.9;
      }
    }
    expect(secondSolve(Sampled).warnings).to.deep.equal([]);
  });

  it('gets none for what the user assigned between the frames of a live run', () => {
    const scope = scopeOf(Valve);
    const live = simulate(scope.resolve(Solver));
    live.advance(0.5);
    scope.resolve(Valve).open = false;
    live.advance(0.5);
    expect(scope.resolve(Solver).solve({ to: 1 }).warnings).to.deep.equal([]);
  });
});

describe('an output, a guard or an event that reads what a step sets', () => {
  const Flowed = signalKey<number>('flowed');
  let outer = 0;
  const note = (value: number) => (outer = value);

  /** Each keeps `a` in its own way, while that decays as exp(-t). */
  abstract class Source {
    @variable() a = 1;
    seen = NaN;
    abstract keep(a: number): unknown;
    abstract kept(): number;
    step() {
      this.keep(this.a);
      return { a: -this.a };
    }
    @output() get outflow() {
      return this.kept();
    }
    @when((source: Source) => source.kept() - 0.5, { direction: 'falling' }) half() {
      this.seen = this.kept();
    }
  }

  @partial()
  class InAField extends Source {
    flow = 0;
    keep(a: number) {
      this.flow = a;
    }
    kept() {
      return this.flow;
    }
  }

  @partial()
  class InAPrivateList extends Source {
    #flows = new Float64Array(1);
    keep(a: number) {
      this.#store(a);
    }
    #store(a: number) {
      const list = this.#flows;
      list[0] = a;
    }
    kept() {
      return this.#flows[0];
    }
  }

  @partial()
  class ThroughASignal extends Source {
    flowed = injected(Flowed);
    heard = 0;
    keep(a: number) {
      this.flowed.emit(a);
    }
    @receive(Flowed) hear(a: number) {
      this.heard = a;
    }
    kept() {
      return this.heard;
    }
  }

  @partial()
  class OutsideTheClass extends Source {
    keep(a: number) {
      return note(a);
    }
    kept() {
      return outer;
    }
  }

  @partial()
  class OnlyLater extends Source {
    late = 0;
    keep(a: number) {
      if (a < 0.6) this.late = a;
    }
    kept() {
      return this.a < 0.6 ? this.late : this.a;
    }
  }

  @partial()
  class WithNoSource extends OnlyLater {
    override step = Source.prototype.step.bind(this);
  }

  const types = [
    InAField,
    InAPrivateList,
    ThroughASignal,
    OutsideTheClass,
    OnlyLater,
    WithNoSource,
  ];
  for (const type of types) {
    it(`sees the present state: ${type.name}`, () => {
      const scope = scopeOf(type);
      const solution = scope.resolve(Solver).solve({ to: 4, points: 5 });
      solution
        .get('outflow')
        .forEach((value, t) => expect(value).to.be.closeTo(Math.exp(-t), 1e-6));
      expect(solution.events).to.have.length(1);
      expect(solution.events[0].t).to.be.closeTo(Math.LN2, 1e-6);
      expect(scope.resolve<Source>(type).seen).to.be.closeTo(0.5, 1e-6);
      expect(solution.warnings).to.deep.equal([]);
    });
  }

  it('sees the steady state', () => {
    expect(solverOf(InAField).steadyState().outflow).to.be.closeTo(0, 1e-9);
  });
});

describe('the cost of the checks', () => {
  function extraSteps(type: new () => { calls: number }, to: number): number {
    const scope = scopeOf(type);
    const { stats } = scope.resolve(Solver).solve({ to, points: 1000, method: 'rk4', dt: 0.1 });
    expect(stats.evaluations).to.equal(scope.resolve(type).calls);
    return stats.evaluations - (4 * stats.steps + 1);
  }

  @partial()
  class Swing {
    @variable() x = 1;
    @variable() v = 0;
    calls = 0;
    @cached() get force() {
      return -this.x;
    }
    step() {
      this.calls++;
      return { x: this.v, v: this.force };
    }
    @output() get power() {
      return this.force * this.v;
    }
    @when((swing: Swing) => swing.x + 2) never() {}
  }

  it('is three evaluations for a model that keeps no field, whatever its rows and guards', () => {
    expect([extraSteps(Swing, 1), extraSteps(Swing, 1000)]).to.deep.equal([3, 3]);
  });

  it('is the same for one that reads parameters', () => {
    @partial()
    class Sprung extends Swing {
      @params('Sprung', { defaults: { k: 2 } }) p;
      override step() {
        this.calls++;
        return { x: this.v, v: this.p.k * this.force };
      }
    }
    expect(extraSteps(Sprung, 1000)).to.equal(3);
  });

  it('has a limit for a model whose source leaves a doubt', () => {
    @partial()
    class Forced extends Swing {
      wind = new Timeseries([0, 1000], [0, 1]);
      rates = { x: 0, v: 0 };
      override step(_state?: unknown, t = 0) {
        this.calls++;
        this.rates.x = this.v;
        this.rates.v = this.force + this.wind.at(t);
        return this.rates;
      }
    }
    // Three are the driver's, which finds that the series is read as a function of time.
    expect(extraSteps(Forced, 1000) - 3).to.be.within(3, 20);
  });
});

describe('a step that sets a parameter', () => {
  @partial()
  class Decay {
    @params('Decay') p;
    @variable() x = 1;
    store = injected(ParamContainer);
  }
  class ByView extends Decay {
    step() {
      if (this.x < 0.5) this.p.k = 3;
      return { x: -this.p.k * this.x };
    }
  }
  class ByContainer extends Decay {
    step() {
      if (this.x < 0.5) this.store.set('Decay.k', 3);
      return { x: -this.p.k * this.x };
    }
  }
  const scopeFor = (type: Class) =>
    createScope({ params: { Decay: { k: 1 } }, partials: [type], onWarning() {} });

  for (const type of [ByView, ByContainer]) {
    it(`gets a warning in each solve that starts with what it left, in ${type.name}`, () => {
      const solver = scopeFor(type).resolve(Solver);
      const [first, ...later] = [1, 2, 3].map(() => solver.solve({ to: 2 }));
      expect(codes(first)).to.deep.equal(['UNREPEATABLE_RATES']);
      for (const solution of later) {
        expect(codes(solution)).to.deep.equal(['FIELD_CARRIED_OVER']);
        expect(messages(solution)).to.match(/^"Decay.k" is a parameter/);
      }
    });
  }

  it('gets none where it sets the value before each use', () => {
    class Afresh extends Decay {
      step() {
        this.p.k = this.x;
        return { x: -this.p.k * this.x };
      }
    }
    const solver = scopeFor(Afresh).resolve(Solver);
    for (const solution of [1, 2].map(() => solver.solve({ to: 1 }))) {
      expect(codes(solution)).to.deep.equal([]);
      expect(solution.last('x')).to.be.closeTo(0.5, 1e-5);
    }
  });
});

describe('the checks leave a right model as it is', () => {
  @partial()
  class Decay {
    @variable() x = 1;
  }
  class UnderPrivateFlag extends Decay {
    #ready = false;
    k = 0;
    step() {
      if (!this.#ready) [this.#ready, this.k] = [true, 1];
      return { x: -this.k * this.x };
    }
  }
  class UnderUndeclaredFlag extends Decay {
    declare ready?: boolean;
    k = 0;
    step() {
      if (!this.ready) [this.ready, this.k] = [true, 1];
      return { x: -this.k * this.x };
    }
  }
  class IntoList extends Decay {
    ready = false;
    terms: number[] = [];
    step() {
      if (!this.ready) this.terms.push(1);
      this.ready = true;
      return { x: -this.terms.length * this.x };
    }
  }
  const generated = (body: string): Class =>
    new Function('Decay', `return class Generated extends Decay { step(state, t) { ${body} } }`)(
      Decay,
    );
  const branches = Array.from({ length: 1000 }, (_, i) => `if (t < ${i}) return { x: -this.x };`);
  const models = {
    'that sets itself up once, under a #private flag': UnderPrivateFlag,
    'that does so under an undeclared flag': UnderUndeclaredFlag,
    'that does so into a list': IntoList,
    'with a sum of 2,500 terms': generated(`return { x: -this.x${' + 0 * this.x'.repeat(2500)} };`),
    'with a chain of 1,000 branches': generated(branches.join(' else ')),
  };

  for (const [title, type] of Object.entries(models)) {
    it(title, () => {
      const solver = solverOf(type);
      for (const solution of [1, 2].map(() => solver.solve({ to: 1 }))) {
        expect(solution.last('x')).to.be.closeTo(Math.exp(-1), 1e-5);
        expect(codes(solution)).to.deep.equal([]);
      }
    });
  }

  it('whose step keeps a log, and a sum over time', () => {
    class Logged extends Decay {
      times: number[] = [];
      last = 0;
      area = 0;
      step(_state: unknown, t: number) {
        this.times.push(t);
        this.area += (t - this.last) * t;
        this.last = t;
        return { x: 1 };
      }
    }
    const scope = scopeOf(Logged);
    scope.resolve(Solver).solve({ to: 1, method: 'rk4', dt: 0.5 });
    const { times, area } = scope.resolve(Logged);
    expect(times).to.deep.equal([0, 0.25, 0.25, 0.5, 0.5, 0.75, 0.75, 1, 1]);
    expect(area).to.equal(0.625);
  });
});
