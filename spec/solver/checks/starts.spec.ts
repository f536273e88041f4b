import { expect } from 'chai';
import {
  algebraic,
  at,
  beforeStep,
  createScope,
  discrete,
  every,
  injected,
  partial,
  simulate,
  SolveError,
  Solver,
  variable,
  wired,
  type Solution,
} from 'wiretrix';

type Class = new (...args: never[]) => object;

const scopeOf = (type: Class, params = {}) =>
  createScope({ partials: [type], params, onWarning() {} });
const codes = ({ warnings }: Solution) => warnings.map(({ code }) => code);

describe('a generator that an event draws from', () => {
  class Plain {
    s = 1;
    next() {
      return (this.s = (this.s * 16807) % 2147483647);
    }
  }
  @wired()
  class Service extends Plain {}
  class Sealed {
    #s = 1;
    next() {
      this.#s = (this.#s * 16807) % 2147483647;
      return this.#s;
    }
  }
  const closure = (s: number) => ({ next: () => (s = (s * 16807) % 2147483647) });

  function walk(make: () => { next(t: number): number }) {
    @partial()
    class Walk {
      @variable() x = 0;
      rng = make();
      @every(1) tick(_state: unknown, t: number) {
        this.x += this.rng.next(t) % 1000;
      }
    }
    const scope = scopeOf(Walk);
    const solver = scope.resolve(Solver);
    return {
      instance: scope.resolve(Walk),
      solve: (more = {}) => solver.solve({ to: 5, ...more }),
    };
  }

  for (const [label, make] of Object.entries({
    'Service.s': () => injected(Service),
    'Walk.rng.s': () => new Plain(),
    'Walk.rng.#s': () => new Sealed(),
    'Walk.rng.next': () => closure(1),
  })) {
    it(`gets a warning in a second solve, but not in one that goes on: ${label}`, () => {
      const { solve } = walk(make);
      const first = solve();
      expect([first, solve({ after: first, to: 6 })].flatMap(codes)).to.deep.equal([]);
      const second = solve();
      expect(codes(second)).to.deep.equal(['FIELD_CARRIED_OVER']);
      expect(second.warnings[0].message).to.contain(`${label} is a`);
    });

    it(`gets none once it is replaced: ${label}`, () => {
      const { solve, instance } = walk(make);
      const first = solve().last('x');
      instance.rng = new Plain();
      const second = solve();
      expect([second.last('x'), second.warnings]).to.deep.equal([first, []]);
    });
  }

  it('gets none if it is seeded again', () => {
    const seedable = (s: number) => ({
      next: () => (s = (s * 5) % 97),
      seed(to: number) {
        s = to;
      },
    });
    const rng = seedable(1);
    const { solve } = walk(() => rng);
    solve();
    rng.seed(1);
    expect(solve().warnings).to.deep.equal([]);
  });

  it('gets none for a closure in a branch that is not taken', () => {
    const { solve } = walk(() => ({
      noise: closure(1).next,
      next(t: number) {
        return t < 0 ? this.noise() : t;
      },
    }));
    expect([solve(), solve()].flatMap(codes)).to.deep.equal([]);
  });

  it('is not mistaken for a cache, a cursor or a count', () => {
    class Lookup {
      times = [0, 2, 4, 9];
      i = 0;
      calls = 0;
      scale?: number;
      lastT = NaN;
      lastRoot = 0;
      squares = new Map<number, number>();
      next(t: number) {
        this.calls++;
        this.scale ??= Math.sqrt(2);
        while (this.times[this.i] > t) this.i--;
        while (this.times[this.i + 1] <= t) this.i++;
        if (t !== this.lastT) [this.lastT, this.lastRoot] = [t, Math.sqrt(t)];
        if (!this.squares.has(t)) this.squares.set(t, t * t);
        return this.scale * this.i + this.lastRoot + this.squares.get(t)!;
      }
    }
    const lazy = (value?: number) => ({ next: () => (value ??= Math.sqrt(2)) });
    for (const make of [() => new Lookup(), () => lazy()]) {
      const { solve } = walk(make);
      const [first, second] = [solve(), solve()];
      expect([second.last('x'), second.warnings]).to.deep.equal([first.last('x'), []]);
    }
  });
});

describe('an assignment to a field that has `from`', () => {
  @partial()
  class Car {
    @variable({ from: 'x0' }) x = 0;
    @discrete({ from: 'first' }) gear = 0;
    step() {
      return { x: this.gear };
    }
    @at(0.5) shift() {
      this.gear++;
    }
  }
  const build = () => {
    const scope = scopeOf(Car, { Car: { x0: 3, first: 1 } });
    return { scope, car: scope.resolve(Car), solver: scope.resolve(Solver) };
  };

  for (const [field, parameter] of [
    ['x', 'x0'],
    ['gear', 'first'],
  ] as const) {
    it(`gets a warning before a first solve and a later one: ${field}`, () => {
      const { car, solver } = build();
      for (const value of [100, 0]) {
        car[field] = value;
        const solution = solver.solve({ to: 1 });
        expect(codes(solution)).to.deep.equal(['IGNORED_ASSIGNMENT']);
        expect(solution.warnings[0].message).to.match(
          new RegExp(`"${field}".*"${parameter}".*initial`),
        );
      }
    });
  }

  it('gets none if it agrees with the parameter, or was made by a run or during one', () => {
    const { scope, car, solver } = build();
    car.x = 3;
    const solutions = [solver.solve({ to: 1 })];
    scope.params.set('Car.x0', 5);
    solutions.push(solver.solve({ to: 1 }));
    const live = simulate(solver);
    car.gear = 4;
    live.advance(1);
    solutions.push(solver.solve({ to: 1 }));
    solver.rhs(0, [7], new Float64Array(1));
    solutions.push(solver.solve({ to: 1 }));
    expect(solutions.flatMap(codes)).to.deep.equal([]);
  });
});

describe('a variable that a subclass marks again', () => {
  @partial()
  class Car {
    @variable({ min: 0, max: 3, unit: 'm/s' }) v = 1;
    step(_state: unknown, t: number) {
      return { v: t < 5 ? -1 : 2 };
    }
  }
  const speeds = (type: Class) =>
    Array.from(
      scopeOf(type).resolve(Solver).solve({ to: 10, points: 3 }).get('v'),
      (v) => +v.toFixed(3),
    );

  it('keeps the bounds and the unit that it does not give', () => {
    class Truck extends Car {
      @variable() override v = 2;
    }
    class Reversing extends Truck {
      @variable({ min: -Infinity }) override v = 2;
    }
    expect(speeds(Truck)).to.deep.equal([2, 0, 3]);
    const { units } = scopeOf(Reversing).resolve(Solver).solve({ to: 1 });
    expect(units).to.deep.equal({ v: 'm/s' });
    expect(speeds(Reversing)).to.deep.equal([2, -3, 3]);
  });

  it('is refused if its bound crosses an inherited one', () => {
    class Rocket extends Car {
      @variable({ min: 5 }) override v = 6;
    }
    expect(() => speeds(Rocket)).to.throw(/max of @variable on Rocket.v.*min of 5/);
  });
});

describe('a solve that fails at its start', () => {
  it('warns of a sum that is never cleared', () => {
    @partial()
    class Bus {
      @algebraic() a = 0;
      @algebraic() b = 0;
      inflow = 0;
      @beforeStep() add() {
        this.inflow += this.a - this.b;
      }
      step() {
        return { a: this.inflow - 1, b: this.inflow - 1 };
      }
    }
    const seen: string[] = [];
    const scope = createScope({ partials: [Bus], onWarning: ({ code }) => seen.push(code) });
    expect(() => scope.resolve(Solver).solve({ to: 1 })).to.throw(SolveError);
    expect(seen).to.deep.equal(['UNREPEATABLE_RATES']);
  });
});
