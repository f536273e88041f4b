import { expect } from 'chai';
import {
  algebraic,
  at,
  beforeStep,
  createScope,
  discrete,
  every,
  injected,
  output,
  partial,
  Solver,
  variable,
  when,
  type State,
} from 'wiretrix';
import { expectError } from '../support/thrown';
import { refuseWarnings } from '../support/warnings';
import { solverOf } from './solve-models';

const METHODS = ['auto', 'dopri5', 'dop853', 'radau', 'bdf'] as const;

describe('a switch in a stiff model', () => {
  refuseWarnings();

  abstract class Heater {
    abstract on: number | boolean;
    readonly seen = new Set<unknown>();
    @variable() sensor = 1;
    @variable() heat = 0;
    step(): object {
      this.seen.add(this.on);
      return {
        sensor: -1000 * (this.sensor - this.heat),
        heat: (this.on ? 1 : 0) - 0.1 * this.heat,
      };
    }
    @when((_heater: Heater, _state, t) => t - 5) start() {
      this.on = typeof this.on === 'number' ? 1 : true;
    }
    @when((_heater: Heater, _state, t) => t - 50) end() {
      this.on = typeof this.on === 'number' ? 0 : false;
    }
  }

  @partial()
  class Discrete extends Heater {
    @discrete() on = false;
  }

  @partial()
  class WithNoRate extends Heater {
    @variable() on = 0;
  }

  for (const type of [Discrete, WithNoRate]) {
    for (const method of METHODS) {
      it(`stays exact under ${method}: ${type.name}`, () => {
        const scope = createScope({ partials: [type] });
        const { final } = scope.resolve(Solver).solve({ to: 80, method });
        expect(final.heat).to.be.closeTo(10 * (1 - Math.exp(-4.5)) * Math.exp(-3), 1e-4);
        expect(final.on).to.equal(0);
        expect([...scope.resolve<Heater>(type).seen].map(Number)).to.deep.equal([0, 1]);
      });
    }
  }

  const phases = [{ rate: 0 }, { rate: 1 }];

  abstract class Phased {
    @variable() phase = 0;
    @variable() x = 1;
    @variable() y = 0;
    rates() {
      return { x: -1e4 * (this.x - this.y), y: phases[this.phase].rate - 0.1 * this.y };
    }
    @when((_model: Phased, _state, t) => t - 5) next() {
      this.phase = 1;
    }
  }

  @partial()
  class Literal extends Phased {
    step() {
      const { x, y } = this.rates();
      return { x, y };
    }
  }

  @partial()
  class FromAHelper extends Phased {
    step() {
      return this.rates();
    }
  }

  @partial()
  class WithARateOfZero extends Phased {
    step() {
      const { x, y } = this.rates();
      return { x, y, phase: 0 };
    }
  }

  for (const type of [Literal, FromAHelper, WithARateOfZero]) {
    for (const method of ['auto', 'radau', 'bdf'] as const) {
      it(`can index a table under ${method}: ${type.name}`, () => {
        const y = solverOf(type).solve({ to: 10, method }).last('y');
        expect(y).to.be.closeTo(10 * (1 - Math.exp(-0.5)), 1e-4);
      });
    }
  }
});

describe('@discrete', () => {
  refuseWarnings();

  @partial()
  class Queue {
    @variable() served = 0;
    @discrete() open = true;
    @discrete({ name: 'count', unit: 'jobs' }) arrived = 0;
    @discrete() mode = 'idle';
    @discrete() jobs = [{ size: 1 }];
    step(state: State) {
      return { served: state.open * this.jobs.length };
    }
    @at([1, 2]) arrive() {
      this.jobs[0].size++;
      this.jobs.push({ size: ++this.arrived });
      this.mode = 'busy';
    }
    @at(3) shut() {
      this.open = false;
    }
  }

  it('gives a column for a number or a boolean, and for nothing else', () => {
    const solution = solverOf(Queue).solve({ to: 4, points: 5 });
    expect(solution.names).to.deep.equal(['served', 'open', 'count']);
    expect([...solution.get('open')]).to.deep.equal([1, 1, 1, 0, 0]);
    expect([...solution.get('count')]).to.deep.equal([0, 1, 2, 2, 2]);
  });

  it('starts each solve from a deep copy of its initial value', () => {
    const scope = createScope({ partials: [Queue] });
    for (let run = 0; run < 3; run++) {
      expect(scope.resolve(Solver).solve({ to: 4 }).last('served')).to.be.closeTo(6, 1e-9);
      expect(scope.resolve(Queue).jobs).to.deep.equal([{ size: 3 }, { size: 1 }, { size: 2 }]);
    }
  });

  it('takes a new start from the user, from initial, or from a parameter', () => {
    const scope = createScope({ partials: [Queue] });
    const solver = scope.resolve(Solver);
    solver.solve({ to: 4 });
    expect(solver.solve({ to: 4, initial: { open: 0 } }).last('served')).to.equal(0);
    scope.resolve(Queue).jobs = [{ size: 1 }, { size: 1 }];
    expect(solver.solve({ to: 4 }).last('served')).to.be.closeTo(9, 1e-9);

    @partial()
    class Gearbox {
      @discrete({ from: 'first' }) gear = 0;
    }
    const geared = createScope({ params: { Gearbox: { first: 2 } }, partials: [Gearbox] });
    expect(geared.resolve(Solver).solve({ to: 1 }).final).to.deep.equal({ gear: 2 });
  });

  it('refuses what is no plain data, a change of type, and a rate', () => {
    @partial()
    class Foreign {
      @discrete() plan = { due: new Date(0) };
    }
    @partial()
    class Retyped {
      @discrete() level: unknown = 0;
      @at(0.5) spoil() {
        this.level = 'high';
      }
    }
    @partial()
    class Rated {
      @discrete() level = 0;
      step() {
        return { level: 1 };
      }
    }
    const solving = (type: object) => () => solverOf(type).solve({ to: 1 });
    expectError(solving(Foreign), 'INVALID_VARIABLE', '"plan"', 'Date', '.due');
    expectError(solving(Retyped), 'INVALID_VARIABLE', '"level"', 'Retyped.spoil', 'a number');
    expectError(solving(Rated), 'UNKNOWN_VARIABLE', 'Rated.step', 'discrete');
  });

  it('is described, with the schedules', () => {
    const [queue] = createScope({ partials: [Queue] }).describe().instances;
    expect(queue).to.deep.include({
      owns: ['served'],
      discrete: ['open', 'count', 'mode', 'jobs'],
      schedules: ['arrive', 'shut'],
    });
  });
});

describe('@beforeStep', () => {
  refuseWarnings();

  it('runs before every step: by order, and then by construction', () => {
    const calls: string[] = [];
    @partial()
    class First {
      @variable() x = 0;
      step() {
        calls.push('step');
        return { x: 1 };
      }
      @beforeStep({ order: 1 }) late() {
        calls.push('late');
      }
      @beforeStep() plain(state: State, t: number) {
        calls.push(`first ${state.x} ${t}`);
      }
    }
    @partial()
    class Second {
      @beforeStep() plain() {
        calls.push('second');
      }
      @beforeStep({ order: -1 }) early() {
        calls.push('early');
      }
    }
    solverOf(First, Second).step([3], 7);
    expect(calls).to.deep.equal(['early', 'first 3 7', 'second', 'late', 'step']);
  });

  it('sets what an output, a guard and an event read, at their own state', () => {
    @partial()
    class Gauge {
      @discrete() atHalf = 0;
      reading = 0;
      @output() get shown() {
        return this.reading;
      }
      @when((gauge: Gauge) => gauge.reading - 0.5) half() {
        this.atHalf = this.reading;
      }
    }
    @partial()
    class Tank {
      @variable() level = 1;
      gauge = injected(Gauge);
      @beforeStep() show() {
        this.gauge.reading = this.level;
      }
      step() {
        return { level: -this.level };
      }
    }
    const solution = solverOf(Tank).solve({ to: 2, points: 3 });
    expect(solution.get('shown')).to.deep.equal(solution.get('level'));
    expect(solution.last('atHalf')).to.be.closeTo(0.5, 1e-9);
  });

  it('is refused where it returns a rate', () => {
    @partial()
    class Early {
      @variable() x = 0;
      @beforeStep() push() {
        return { x: 1 };
      }
    }
    expectError(() => solverOf(Early).step([0]), 'INVALID_PARTIAL', 'Early.push', '"x"');
  });
});

describe('min and max', () => {
  refuseWarnings();

  @partial()
  class Tanks {
    @variable({ min: 0, max: 1 }) levels = [0.5, 0.5];
    step(_state: unknown, t: number) {
      if (this.levels.some((level) => level < 0 || level > 1)) throw new Error('Out of bounds.');
      return { levels: t < 2 ? [1, -1] : [-0.25, 0.25] };
    }
    @at(2) turn() {}
  }

  for (const method of METHODS) {
    it(`hold a variable at a bound until its rate turns, under ${method}`, () => {
      const solution = solverOf(Tanks).solve({ to: 3, points: 4, method });
      const right = [0.5, 1, 1, 0.75];
      right.forEach((level, i) => {
        expect(solution.get('levels[0]')[i]).to.be.closeTo(level, 1e-5);
        expect(solution.get('levels[1]')[i]).to.be.closeTo(1 - level, 1e-5);
      });
    });
  }

  it('hold for an outside solver too', () => {
    expect([...solverOf(Tanks).step([1.5, -1], 0)]).to.deep.equal([0, 0]);
    expect([...solverOf(Tanks).step([1.5, -1], 2)]).to.deep.equal([-0.25, 0.25]);
  });

  it('refuse an initial value outside them', () => {
    @partial()
    class Overdrawn {
      @variable({ min: 0 }) stock = -1;
    }
    expectError(() => solverOf(Overdrawn).init(), 'INVALID_VARIABLE', '"stock"', 'min of 0');
  });
});

describe('an output that is a list', () => {
  refuseWarnings();

  @partial()
  class Body {
    @variable() position = [1, 2];
    @discrete() broken = false;
    step() {
      return { position: [1, 1] };
    }
    @output({ unit: 'N' }) get force() {
      return this.broken ? [0] : [-this.position[0], -this.position[1]];
    }
    @output() time(_state: unknown, t: number) {
      return t;
    }
    @at(5) snap() {
      this.broken = true;
    }
  }

  it('gives a column for each item, and a list in final', () => {
    const solver = solverOf(Body);
    expect(solver.outputs).to.deep.equal(['broken', 'force[0]', 'force[1]', 'time']);
    const solution = solver.solve({ to: 1, method: 'rk4', dt: 0.5, points: 3 });
    expect([...solution.get('force[1]')]).to.deep.equal([-2, -2.5, -3]);
    expect([...solution.final.force]).to.deep.equal([-2, -3]);
    expect(solution.final.time).to.equal(1);
  });

  it('must keep its length', () => {
    expectError(() => solverOf(Body).solve({ to: 6 }), 'INVALID_PARTIAL', 'Body.force', 'of 2');
  });
});

describe('@algebraic', () => {
  it('is refused by rhs, step and tstep, which give rates', () => {
    @partial()
    class Node {
      @algebraic() volts = 0;
      step() {
        return { volts: this.volts - 1 };
      }
    }
    const solver = solverOf(Node);
    for (const call of [() => solver.rhs, () => solver.step([0]), () => solver.tstep(0, [0])])
      expectError(call, 'INVALID_ARGUMENT', '"volts"', 'solve');
  });
});

describe('the options of a mark', () => {
  const onMethod = (mark: unknown) => () => {
    class Clock {
      tick() {}
    }
    const descriptor = Object.getOwnPropertyDescriptor(Clock.prototype, 'tick');
    (mark as MethodDecorator)(Clock.prototype, 'tick', descriptor!);
  };
  const onField = (mark: unknown) => () =>
    (mark as PropertyDecorator)(class Tank {}.prototype, 'x');

  it('are checked where the class is declared, and the error names the member', () => {
    expectError(onMethod(every(0)), 'INVALID_ARGUMENT', 'period', 'Clock.tick');
    expectError(onMethod(at([1, NaN])), 'INVALID_ARGUMENT', 'NaN at [1]', 'Clock.tick');
    expectError(onMethod(beforeStep({ order: NaN })), 'INVALID_ARGUMENT', 'order', 'Clock.tick');
    expectError(onField(variable({ min: 2, max: 1 })), 'INVALID_ARGUMENT', 'max', 'Tank.x');
    expectError(() => algebraic({ min: 0 } as object), 'UNKNOWN_OPTION', 'min');
  });
});
