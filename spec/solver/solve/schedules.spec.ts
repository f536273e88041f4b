import { expect } from 'chai';
import {
  at,
  createScope,
  discrete,
  every,
  output,
  params,
  partial,
  Solver,
  variable,
  when,
} from 'wiretrix';
import { expectError } from '../../support/thrown';
import { refuseWarnings } from '../../support/warnings';
import { solverOf } from '../solve-models';

const listed = ({ events }) => events.map(({ name, t }) => `${name} ${Number(t.toFixed(9))}`);

function dosed(times: number[], amounts: number[], clearance = 0) {
  @partial()
  class Patient {
    @variable() drug = 0;
    step = () => ({ drug: -clearance * this.drug });

    @at(times)
    dose(_state, _t, index) {
      this.drug += amounts[index];
    }
  }
  return solverOf(Patient);
}

function ticking(period: number, options = {}) {
  @partial()
  class Counter {
    @discrete() ticks = 0;
    @discrete() index = -1;

    @every(period, options)
    tick(_state, _t, index) {
      this.ticks++;
      this.index = index;
    }
  }
  return solverOf(Counter);
}

describe('@at', () => {
  refuseWarnings();

  for (const method of ['auto', 'dop853', 'radau', 'bdf', 'rk4']) {
    it(`gives a dose at the start, and all later ones, under '${method}'`, () => {
      const solution = dosed([0, 24, 48], [10, 10, 10], 0.05).solve({ to: 60, method, dt: 0.7 });
      const right = 10 * (Math.exp(-3) + Math.exp(-1.8) + Math.exp(-0.6));
      expect(solution.last('drug')).to.be.closeTo(right, 1e-4);
      expect(solution.get('drug')[0]).to.equal(10);
      expect(solution.events.map(({ t }) => t)).to.deep.equal([0, 24, 48]);
    });
  }

  it('takes times in any order and repeated, at both ends, and ignores those outside', () => {
    const solver = dosed([5, 1, 1, -1, 2, 6, 0], [1, 70, 20, 1e3, 50, 1e4, 0.5]);
    expect(solver.solve({ to: 5, points: 6 }).get('drug').join(' ')).to.equal(
      '0.5 90.5 140.5 140.5 140.5 141.5',
    );
    expect(solver.solve({ from: 1, to: 1 }).last('drug')).to.equal(90);
  });

  it('works backwards', () => {
    const solution = dosed([1, 3, 2], [1, 100, 10]).solve({ from: 3, to: 1, points: 3 });
    expect([...solution.get('drug')]).to.deep.equal([100, 110, 111]);
  });

  it('makes one instant of times that differ by rounding: by partial, mark and index', () => {
    const order: string[] = [];
    @partial()
    class First {
      @at([0.1 + 0.2, 0.3]) a(_state, _t, index) {
        order.push(`a${index}`);
      }
      @every(0.1, { offset: 0.2 }) b(_state, _t, index) {
        order.push(`b${index}`);
      }
    }
    @partial()
    class Second {
      @at(0.7 - 0.4) c() {
        order.push('c');
      }
    }
    const { events } = solverOf(First, Second).solve({ to: 0.35 });
    expect(order).to.deep.equal(['b0', 'a0', 'a1', 'b1', 'c']);
    expect(new Set(events.slice(1).map(({ t }) => t)).size).to.equal(1);
  });

  it('stops the run after all the events of that instant', () => {
    @partial()
    class Trial {
      @variable() x = 0;
      step = () => ({ x: 1 });
      @at(2.5, { stop: true }) end() {}
      @at([2.5, 3]) kick() {
        this.x += 10;
      }
    }
    const solution = solverOf(Trial).solve({ to: 5, points: 6 });
    expect(solution.status).to.equal('stopped');
    expect([...solution.t]).to.deep.equal([0, 1, 2, 2.5]);
    expect(solution.last('x')).to.be.closeTo(12.5, 1e-12);
  });

  it('reads its times at the start of each solve', () => {
    @partial()
    class Alarm {
      @params('Alarm') p;
      @at((alarm: Alarm) => alarm.p.times) ring() {}
    }
    const scope = createScope({ params: { Alarm: { times: [1] } }, partials: [Alarm] });
    expect(listed(scope.resolve(Solver).solve({ to: 5 }))).to.deep.equal(['ring 1']);
    scope.params.set('Alarm.times', [4, 2]);
    expect(listed(scope.resolve(Solver).solve({ to: 5 }))).to.deep.equal(['ring 2', 'ring 4']);
  });

  it('may carry a guard across zero, at the start too', () => {
    @partial()
    class Vessel {
      @variable() level = 0;
      @at([0, 2]) fill() {
        this.level += 5;
      }
      @when((vessel: Vessel) => vessel.level - 4, { direction: 'rising' }) spill() {
        this.level = 1;
      }
    }
    expect(listed(solverOf(Vessel).solve({ to: 3 }))).to.deep.equal([
      'fill 0',
      'spill 0',
      'fill 2',
      'spill 2',
    ]);
  });
});

describe('@every', () => {
  refuseWarnings();

  it('shows each tick in the row that differs from it only by rounding', () => {
    const rows = ticking(0.1).solve({ to: 2, points: 21 }).get('index');
    expect([...rows]).to.deep.equal(Array.from(rows.keys()));
    expect(ticking(0.1).solve({ to: 0.3 }).last('ticks')).to.equal(4);
  });

  it('does not drift', () => {
    const { events } = ticking(0.001).solve({ to: 10 });
    expect(events).to.have.length(10_001);
    expect(events[7777].t).to.equal(7777 * 0.001);
  });

  it('counts from its offset up to until, wherever the run starts', () => {
    const solver = ticking(0.1, { offset: 0.5, until: 1.2 });
    expect({ ...solver.solve({ to: 5 }).final }).to.deep.equal({ ticks: 8, index: 7 });
    expect({ ...solver.solve({ from: 1, to: 5 }).final }).to.deep.equal({ ticks: 3, index: 7 });
    expect({ ...solver.solve({ from: 5, to: 0 }).final }).to.deep.equal({ ticks: 8, index: 0 });
  });

  it('refuses a period that would never let the run end', () => {
    expectError(
      () => ticking(1e-12).solve({ to: 1 }),
      'INVALID_ARGUMENT',
      'Counter.tick',
      'maxSteps',
    );
  });
});

describe('A guard with atStart', () => {
  refuseWarnings();

  function heated(start: number) {
    @partial()
    class Oven {
      @variable() heat = start;
      step = () => ({ heat: 1 });
      @when((oven: Oven) => oven.heat - 100, { direction: 'rising', stop: true, atStart: true })
      tooHot() {}
    }
    return solverOf(Oven).solve({ to: 50 });
  }

  it('fires at the start if it is at or past zero, and else where it crosses', () => {
    expect([120, 100, 90].flatMap((start) => listed(heated(start)))).to.deep.equal([
      'tooHot 0',
      'tooHot 0',
      'tooHot 10',
    ]);
    expect([...heated(120).t]).to.deep.equal([0]);
    expect(heated(120).status).to.equal('stopped');
  });
});

describe('The columns of discrete fields', () => {
  refuseWarnings();

  @partial()
  class Pump {
    @variable({ unit: 'L', max: 1.5 }) volume = 0;
    @discrete() on = false;
    @discrete({ unit: 'L/s' }) rate = 1;
    @discrete() mode = 'idle';
    step = () => ({ volume: this.on ? this.rate : 0 });

    @at(1) start() {
      this.on = true;
    }

    @output({ unit: 'kg' }) get mass() {
      return 2 * this.volume;
    }
  }

  it('hold numbers and booleans, with their units, in rows, final and at()', () => {
    const solution = solverOf(Pump).solve({ to: 3, points: 4, dense: true });
    expect(solution.names).to.deep.equal(['volume', 'on', 'rate', 'mass']);
    expect(solution.discrete).to.deep.equal(['on', 'rate']);
    expect(solution.units).to.deep.equal({ volume: 'L', rate: 'L/s', mass: 'kg' });
    expect([...solution.get('on')]).to.deep.equal([0, 1, 1, 1]);
    expect({ ...solution.final }).to.deep.equal({ volume: 1.5, on: 1, rate: 1, mass: 3 });
    expect([0.999, 1, 2].map((t) => solution.at(t).on)).to.deep.equal([0, 1, 1]);
  });

  it('are taken by initial, for that run alone', () => {
    const solver = solverOf(Pump);
    const initial = { on: true, rate: 2 };
    expect(solver.solve({ to: 0.5, initial }).last('volume')).to.be.closeTo(1, 1e-12);
    expect(solver.solve({ to: 0.5 }).last('volume')).to.equal(0);
  });
});
