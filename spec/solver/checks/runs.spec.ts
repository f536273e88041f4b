import { expect } from 'chai';
import {
  at,
  createScope,
  discrete,
  every,
  onStart,
  params,
  partial,
  simulate,
  Solver,
  variable,
  when,
  wired,
} from 'wiretrix';
import { expectError } from '../../support/thrown';

const solverOf = (partials, params = {}) =>
  createScope({ partials, params, onWarning() {} }).resolve(Solver);
const warningsOf = (partials, to = 60, params = {}) =>
  solverOf(partials, params)
    .solve({ to })
    .warnings.map(({ code, message }) => `${code} ${message}`);

function expectWarning(warnings: string[], ...parts: string[]) {
  expect(warnings).to.have.length(1);
  for (const part of parts) expect(warnings[0]).to.include(part);
}

describe('A guard that is never armed', () => {
  function oven(start: number, options = {}) {
    @partial()
    class Oven {
      @variable() heat = start;
      step = () => ({ heat: 1 });
      @when((oven: Oven) => oven.heat - 100, { direction: 'rising', ...options }) tooHot() {}
    }
    return [Oven];
  }

  it('is warned of if it starts at or past zero', () => {
    for (const start of [100, 120]) {
      expectWarning(warningsOf(oven(start)), 'GUARD_NEVER_ARMED', 'Oven.tooHot', 'atStart');
    }
  });

  it('is not warned of if it waits, has no direction, or says that this is meant', () => {
    for (const partials of [
      oven(0),
      oven(90),
      oven(120, { direction: 'both' }),
      oven(120, { atStart: false }),
    ]) {
      expect(warningsOf(partials)).to.deep.equal([]);
    }
  });

  it('is warned of whatever timed events its instance has', () => {
    @partial()
    class Logged extends oven(120)[0] {
      @every(1) log() {}
    }
    expectWarning(warningsOf([Logged]), 'GUARD_NEVER_ARMED', 'tooHot');
  });

  it('is warned of if a tick leaves it at zero, as for a duty of 0', () => {
    const modulated = (duties: number[]) => {
      @partial()
      class Modulator {
        @variable() ramp = 0;
        @discrete() duty = 0;
        step = () => ({ ramp: 1 });
        @every(1, { until: 2 }) rise(_state, _t, index) {
          this.ramp = 0;
          this.duty = duties[index];
        }
        @when((self: Modulator) => self.ramp - self.duty, { direction: 'rising' }) fall() {}
      }
      return warningsOf([Modulator], 3);
    };
    expectWarning(
      modulated([0, 0.5, 0.5]),
      'GUARD_NEVER_ARMED',
      'Modulator.rise',
      'Modulator.fall',
    );
    expectWarning(modulated([0.5, 1, 0]), 'GUARD_NEVER_ARMED', 'Modulator.rise');
    expect([modulated([0.5, 1, 0.5]), modulated([0.5, 0, 0])].flat()).to.deep.equal([]);
  });

  it('is warned of by a live run at its end', () => {
    const codes: string[] = [];
    const scope = createScope({ partials: oven(120), onWarning: ({ code }) => codes.push(code) });
    const live = simulate(scope.resolve(Solver));
    live.advance(1);
    live.end();
    expect(codes).to.deep.equal(['GUARD_NEVER_ARMED']);
  });
});

describe('Times that a guard keeps for itself', () => {
  function repeating(first: number, period: number) {
    @partial()
    class Patient {
      @variable() doses = 0;
      @variable() next = first;
      @when((patient: Patient, _state, t) => t - patient.next, { direction: 'rising' }) dose() {
        this.doses += 1;
        this.next += period;
      }
    }
    return [Patient];
  }

  function listed(times: number[]) {
    @partial()
    class Indexed {
      @variable() index = 0;
      @when((self: Indexed, _state, t) => t - (times[self.index] ?? Infinity), {
        direction: 'rising',
      })
      dose() {
        this.index++;
      }
    }
    @partial()
    class Queued {
      @discrete() queue = times;
      @when((self: Queued, _state, t) => t - (self.queue[0] ?? Infinity), { direction: 'rising' })
      dose() {
        this.queue.shift();
      }
    }
    return [Indexed, Queued];
  }

  it('are warned of if the first is the start', () => {
    expectWarning(warningsOf(repeating(0, 24)), 'GUARD_NEVER_ARMED', 'Patient.dose', '@every');
  });

  it('show in the rows that differ from them only by rounding', () => {
    const solution = solverOf(repeating(0.1, 0.1)).solve({ to: 2, points: 21 });
    expect([...solution.get('doses')]).to.deep.equal([...solution.t.keys()]);
    expect(solution.warnings).to.deep.equal([]);
  });

  it('are warned of if they repeat or go back, and not if they rise', () => {
    for (const kind of [0, 1]) {
      for (const times of [
        [1, 1, 2],
        [1, 3, 2, 4],
      ]) {
        expectWarning(warningsOf([listed(times)[kind]]), 'GUARD_NEVER_ARMED', '.dose', '@at');
      }
      expect(warningsOf([listed([1, 2, 3])[kind]])).to.deep.equal([]);
    }
  });

  it('are not mistaken for an event that fires once, and counts', () => {
    @partial()
    class Stages {
      @variable() stage = 0;
      @variable() x = 0;
      step = () => ({ x: 1 });
      @when((_self, _state, t) => t - 5, { direction: 'rising' }) next() {
        this.stage++;
      }
      @when((self: Stages) => self.x - 9, { direction: 'rising' }) kick() {
        this.x++;
      }
    }
    expect(warningsOf([Stages])).to.deep.equal([]);
  });
});

describe('A solve', () => {
  @partial()
  class Tank {
    @params('Tank') p;
    @variable() level = 0;
    step = () => ({ level: 2 - (1 + this.p.leak) * this.level });
  }

  it('warns of times that an event has changed', () => {
    @partial()
    class Snooze {
      @discrete() next = 1;
      @at((self: Snooze) => self.next) ring() {
        this.next += 5;
      }
    }
    expectWarning(warningsOf([Snooze]), 'SCHEDULE_CHANGED', 'Snooze.ring', '@when');
  });

  it('warns of an event that assigns beyond a bound, but not by rounding', () => {
    const vaccinated = (amount: number) => {
      @partial()
      class People {
        @variable({ min: 0 }) open = 0.3;
        @at(1) vaccinate() {
          this.open -= amount;
        }
      }
      return warningsOf([People]);
    };
    expectWarning(vaccinated(0.45), 'OUT_OF_BOUNDS', '"open"', 'People.vaccinate');
    expect(vaccinated(0.1 + 0.2)).to.deep.equal([]);
  });

  it('warns of a blank or a number in quotes that a class has read', () => {
    for (const leak of ['', null, '0.5']) {
      expectWarning(warningsOf([Tank], 1, { Tank: { leak } }), 'TEXT_PARAMETER', '"Tank.leak"');
    }
  });

  it('lists such parameters in NOT_FINITE, even under a handler that throws', () => {
    for (const leak of ['0.5 1/s', '${Base.leak}']) {
      const onWarning = () => expect.fail('strict');
      const scope = createScope({ partials: [Tank], params: { Tank: { leak } }, onWarning });
      expectError(() => scope.resolve(Solver).solve({ to: 1 }), 'NOT_FINITE', '"Tank.leak"', leak);
    }
  });

  it('warns of a misspelt key, as validate does', () => {
    @wired()
    class Pump {
      @params('Pump', { defaults: { rate: 1 } }) p;
    }
    const [partials, given] = [[Tank, Pump], { Tank: { leak: 1 }, Pump: { rtae: 5 } }];
    expectWarning(warningsOf(partials, 1, given), 'UNREAD_PARAMETER', 'Did you mean "Pump.rate"');
    const codes: string[] = [];
    createScope({ partials, params: given, onWarning: ({ code }) => codes.push(code) }).validate();
    expect(codes).to.include('UNREAD_PARAMETER');
  });

  it('warns of an @onStart that has not run', () => {
    @wired()
    class Weather {
      @onStart() async load() {}
    }
    expectWarning(warningsOf([Tank, Weather], 1, { Tank: { leak: 1 } }), 'NOT_STARTED', 'Weather');
  });
});

describe('An atol that is given', () => {
  function codesOf(start: number, supply: number, use: (solver: Solver) => unknown) {
    @partial()
    class Reactor {
      @variable() a = start;
      step = (_state, t) => ({ a: (t < 5 ? supply : 0) - this.a });
    }
    const codes: string[] = [];
    use(
      createScope({ partials: [Reactor], onWarning: ({ code }) => codes.push(code) }).resolve(
        Solver,
      ),
    );
    return codes;
  }

  for (const [name, use] of Object.entries({
    solve: (solver: Solver) => solver.solve({ to: 50, atol: 1e-6 }),
    steadyState: (solver: Solver) => solver.steadyState({ atol: 1e-6 }),
  })) {
    it(`is warned of by ${name} if it swamps the values, and not if they outgrow it`, () => {
      for (const start of [0, 1e-9]) {
        expect(codesOf(start, 2e-9, use)).to.deep.equal(['LOOSE_ATOL']);
        expect(codesOf(start, 1, use)).to.deep.equal([]);
      }
    });
  }
});

describe('A live run', () => {
  @partial()
  class Lander {
    @params('Lander', { defaults: { throttle: 0 } }) p;
    @variable() speed = 0;
    @discrete() boost = 1;
    step = () => ({ speed: this.boost * this.p.throttle });
  }

  it('warns once of a misspelt key that is set between frames', () => {
    const codes: string[] = [];
    const scope = createScope({
      partials: [Lander],
      params: {},
      onWarning: ({ code }) => codes.push(code),
    });
    const live = simulate(scope.resolve(Solver));
    for (const value of [1, 2, 3]) {
      scope.params.set('Lander.throtle', value);
      live.advance(1);
    }
    expect(codes).to.deep.equal(['UNREAD_PARAMETER']);
  });

  it('refuses a write to its values, and starts afresh after one to a field', () => {
    const scope = createScope({ partials: [Lander], params: {} });
    const live = simulate(scope.resolve(Solver));
    expect(() => Object.assign(live.values, { speed: 1 })).to.throw(TypeError);
    Object.assign(scope.resolve(Lander), { boost: 5, speed: 3 });
    live.advance(1);
    scope.resolve(Lander).boost = 7;
    expect({ ...simulate(scope.resolve(Solver)).values }).to.deep.equal({ speed: 0, boost: 1 });
  });
});
