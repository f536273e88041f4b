import { expect } from 'chai';
import {
  algebraic,
  at,
  createScope,
  discrete,
  every,
  params,
  partial,
  simulate,
  Solver,
  variable,
  when,
} from 'wiretrix';
import { expectError } from '../../support/thrown';
import { refuseWarnings } from '../../support/warnings';
import { equation, solverOf } from '../solve-models';

@partial()
class Room {
  @params('Room') p;
  @variable() heat = 20;
  step = () => ({ heat: 5 * this.p.heater - 0.1 * (this.heat - 10) });

  @when((room: Room) => room.heat - 22, { direction: 'rising' }) off() {
    this.p.heater = 0;
  }

  @when((room: Room) => room.heat - 18, { direction: 'falling' }) on() {
    this.p.heater = 1;
  }
}

/** The room's heat at t = 19, from the lengths of its spells of heating and cooling. */
const SPELLS = 10 * Math.log(40 / 38) + 3 * 10 * (Math.log(12 / 8) + Math.log(42 / 38));
const HEAT = 10 + 12 * Math.exp(-0.1 * (19 - SPELLS));

function room(onWarning?) {
  const scope = createScope({ params: { Room: { heater: 1 } }, partials: [Room], onWarning });
  return { scope, solver: scope.resolve(Solver), instance: scope.resolve(Room) };
}

@partial()
class Log {
  @discrete() entries: number[] = [];
  @discrete() count = 0;

  @every(1) note(_state, t) {
    this.count = this.entries.push(t);
  }
}

describe('solve({ after })', () => {
  refuseWarnings();

  it('goes on with the parameters that events had set, and puts them back', () => {
    const { scope, solver } = room();
    let after = solver.solve({ to: 0 });
    for (let k = 1; k <= 200; k++) after = solver.solve({ after, to: k / 10, points: 2 });
    expect(after.last('heat')).to.be.closeTo(solver.solve({ to: 20 }).last('heat'), 1e-5);
    expect(scope.params.get('Room.heater')).to.equal(1);
  });

  it('goes on with discrete lists, does not repeat an instant, and may branch', () => {
    const solver = solverOf(Log);
    const after = solver.solve({ to: 2 });
    for (const to of [4, 3]) {
      const later = solver.solve({ after, to });
      expect([later.t[0], later.events[0].t, later.last('count')]).to.deep.equal([2, 3, to + 1]);
    }
  });

  it('takes initial beside it, and fires a guard that this carries across zero', () => {
    const { solver } = room();
    const later = solver.solve({ after: solver.solve({ to: 1 }), initial: { heat: 12 }, to: 1.1 });
    expect(later.events).to.deep.equal([{ name: 'on', t: 1 }]);
  });

  it('goes on from a stop at a guard, which does not fire again', () => {
    @partial()
    class Ball {
      @variable() height = 5;
      @variable() speed = 0;
      step = () => ({ height: this.speed, speed: -10 });
      @when((ball: Ball) => ball.height, { stop: true }) bounce() {
        this.speed *= -0.5;
      }
    }
    const solver = solverOf(Ball);
    let after;
    const ends = [1, 2, 3].map(() => (after = solver.solve({ after, to: 9 })).t.at(-1).toFixed(6));
    expect(ends).to.deep.equal(['1.000000', '2.000000', '2.500000']);
  });

  it('goes on from a stop at a guard, in a model with algebraic variables', () => {
    for (const cutoff of [0.31, 0.4, 0.55, 0.62, 0.7]) {
      @partial()
      class Cell {
        @variable() charge = 1;
        @algebraic() volts = 1;
        step = () => ({ charge: -0.1, volts: this.volts ** 3 + this.volts - 2 * this.charge });
        @when((cell: Cell) => cell.volts - cutoff, { direction: 'falling', stop: true }) low() {}
      }
      const solver = solverOf(Cell);
      const later = solver.solve({ after: solver.solve({ to: 9 }), to: 9 });
      expect([later.status, later.events]).to.deep.equal(['done', []]);
    }
  });

  it('fires an entry that has been added for its first instant, as a live run does', () => {
    @partial()
    class Clinic {
      @params('Clinic') p;
      @discrete() doses = 0;
      @at((clinic: Clinic) => clinic.p.days) give() {
        this.doses++;
      }
    }
    const scope = createScope({ params: { Clinic: { days: [0, 5] } }, partials: [Clinic] });
    const solver = scope.resolve(Solver);
    const after = solver.solve({ after: solver.solve({ to: 5 }), to: 5 });
    scope.params.set('Clinic.days', [0, 5, 5]);
    const live = simulate(solver, { after });
    expect(live.values.doses).to.equal(3);
    live.advanceTo(7);
    scope.params.set('Clinic.days', [7]);
    expect(live.advance(0)).to.deep.equal([{ name: 'give', t: 7 }]);
    scope.params.set('Clinic.days', [7, 99]);
    expect(live.advance(1)).to.deep.equal([]);
  });

  it('warns of a field that was assigned since, and of a to that turns the run round', () => {
    const { solver, instance } = room(() => {});
    const after = solver.solve({ to: 1 });
    const messages = (options) =>
      solver.solve({ after, ...options }).warnings.map(({ message }) => message);
    expect(messages({ to: 0.8 }).join()).to.include('not a duration');
    expect(messages({ from: 1, to: 0.8 })).to.deep.equal([]);
    instance.heat += 3;
    expect(messages({ to: 2 }).join()).to.include('"heat" was given a new initial value');
    expect(messages({ to: 2, initial: { heat: 19 } })).to.deep.equal([]);
  });

  it('refuses what is not a solution, another start, and another model', () => {
    const solver = solverOf(Log);
    const after = solver.solve({ to: 2 });
    expectError(
      () => solver.solve({ after: after.final as never, to: 3 }),
      'INVALID_ARGUMENT',
      '"after"',
    );
    expectError(() => solver.solve({ after, from: 0, to: 3 }), 'INVALID_ARGUMENT', 't = 2');
    expectError(() => room().solver.solve({ after, to: 3 }), 'UNKNOWN_VARIABLE', '"entries"');
  });
});

describe('Going on through initial', () => {
  it('is warned of where it loses a parameter that an event had set', () => {
    const { solver } = room(() => {});
    const { warnings } = solver.solve({ from: 1, to: 2, initial: solver.solve({ to: 1 }).final });
    expect(warnings.map(({ code }) => code)).to.deep.equal(['INCOMPLETE_CONTINUATION']);
    expect(warnings[0].message).to.include('"Room.heater"').and.include('after');
  });

  it('is warned of where it loses a list and repeats a tick, also from a copy', () => {
    const solver = createScope({ partials: [Log], onWarning() {} }).resolve(Solver);
    const initial = { ...solver.solve({ to: 2 }).final };
    const [{ message }] = solver.solve({ from: 2, to: 3, initial }).warnings;
    expect(message).to.include('"entries"').and.include('repeats the event "note"');
  });

  it('is not warned of where nothing is lost', () => {
    const { solver } = room();
    const initial = solver.solve({ to: 0.1 }).final;
    expect(solver.solve({ from: 0.1, to: 1, initial }).warnings).to.deep.equal([]);
  });
});

describe('simulate', () => {
  refuseWarnings();

  it('gives by frames what one solve gives, and puts the parameters back at its end', () => {
    const { scope, solver } = room();
    const live = simulate(solver);
    for (let k = 0; k < 1140; k++) live.advance(1 / 60);
    expect(live.t).to.equal(19);
    expect(live.values.heat).to.be.closeTo(HEAT, 1e-5);
    expect(scope.params.get('Room.heater')).to.equal(0);
    live.end();
    expect([live.status, scope.params.get('Room.heater')]).to.deep.equal(['ended', 1]);
  });

  it('starts after the events of its first instant, and returns those of each call', () => {
    const live = simulate(solverOf(Log));
    expect(live.values.count).to.equal(1);
    expect(live.advanceTo(2).map(({ t }) => t)).to.deep.equal([1, 2]);
    expect([live.advance(0), live.advance(0.5)]).to.deep.equal([[], []]);
  });

  it('takes a parameter that is set, and a variable that is assigned, between calls', () => {
    const { scope, solver, instance } = room();
    const live = simulate(solver);
    live.advance(0.1);
    scope.params.set('Room.heater', 0);
    instance.heat = 21;
    live.advance(1);
    expect(live.values.heat).to.be.closeTo(10 + 11 * Math.exp(-0.1), 1e-6);
    instance.heat = 15;
    expect(live.advance(0.1)).to.deep.equal([{ name: 'on', t: 1.1 }]);
  });

  for (const method of ['auto', 'radau', 'bdf'] as const) {
    it(`takes a discrete field that is assigned between calls, under '${method}'`, () => {
      @partial()
      class Cart {
        @variable() place = 0;
        @discrete() speed = 0;
        step = () => ({ place: this.speed });
      }
      const scope = createScope({ partials: [Cart] });
      const live = simulate(scope.resolve(Solver), { method });
      for (let speed = 1; speed <= 100; speed++) {
        scope.resolve(Cart).speed = speed;
        live.advance(0.1);
      }
      expect(live.values.place).to.be.closeTo(505, 1e-4);
    });
  }

  it('follows times that a parameter changes between calls', () => {
    @partial()
    class Alarm {
      @params('Alarm') p;
      @at((alarm: Alarm) => alarm.p.time) ring() {}
    }
    const scope = createScope({ params: { Alarm: { time: 5 } }, partials: [Alarm] });
    const live = simulate(scope.resolve(Solver));
    live.advance(1);
    scope.params.set('Alarm.time', 3);
    expect(live.advance(9)).to.deep.equal([{ name: 'ring', t: 3 }]);
  });

  it('keeps its step size, so that a short frame takes one step', () => {
    let evaluations = 0;
    const live = simulate(equation(1, (_t, y) => (evaluations++, -y)));
    live.advance(1);
    evaluations = 0;
    for (let k = 0; k < 100; k++) live.advance(0.001);
    expect(evaluations).to.be.below(800);
  });

  it('does nothing after an event that stops it', () => {
    @partial()
    class Fuse {
      @at(1.5, { stop: true }) blow() {}
    }
    const live = simulate(solverOf(Fuse));
    expect([live.advance(2).length, live.advance(2).length, live.t, live.status]).to.deep.equal([
      1,
      0,
      1.5,
      'stopped',
    ]);
  });

  it('is ended by any other use of its solver', () => {
    for (const use of [
      (solver) => solver.solve({ to: 0 }),
      (solver) => solver.step([5]),
      simulate,
    ]) {
      const { scope, solver } = room();
      const live = simulate(solver);
      live.advance(1);
      const { heat } = live.values;
      use(solver);
      expect([live.values.heat, scope.params.get('Room.heater')]).to.deep.equal([heat, 1]);
      expectError(() => live.advance(1), 'INVALID_ARGUMENT', 'another use of its Solver');
    }
  });

  it('fails as a solve does', () => {
    const live = simulate(equation(1, (_t, y) => y * y));
    expect(expectError(() => live.advance(2), 'STEP_TOO_SMALL').t).to.be.closeTo(1, 1e-3);
    expect(live.status).to.equal('failed');
  });

  it('refuses options about rows, and times that are not ahead', () => {
    const solver = solverOf(Log);
    expectError(() => simulate(solver, { to: 1 } as never), 'UNKNOWN_OPTION', '"to"');
    expectError(() => simulate(solver).advance(NaN), 'INVALID_ARGUMENT', 'NaN');
    expectError(() => simulate(solver, { from: 2 }).advanceTo(1), 'INVALID_ARGUMENT', '2 or later');
  });
});
