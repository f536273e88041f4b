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

  it('is excused only by an opposite guard on the same field', () => {
    @partial()
    class Neuron {
      @variable() v = 1;
      @variable() w = 1;
      step = () => ({ w: -1 });
      @when((self: Neuron) => self.v, { direction: 'rising' }) spike() {}
      @when((self: Neuron) => self.w, { direction: 'falling' }) recover() {}
      @when((_self, _state, t) => t - 1, { direction: 'rising' }) arrive() {}
    }
    expectWarning(warningsOf([Neuron]), 'GUARD_NEVER_ARMED', 'Neuron.spike');
    @partial()
    class Paired extends oven(120)[0] {
      @when((self: Paired) => self.heat - 130, { direction: 'falling', atStart: true }) on() {}
    }
    expect(warningsOf([Paired])).to.deep.equal([]);
  });

  it('is warned of if it is a sawtooth in time with a duty of 0', () => {
    const sawtooth = (duties: number[]) => {
      @partial()
      class Saw {
        @every(2e-5) rise() {}
        @when((_self, _state, t) => ((t / 2e-5) % 1) - duties[t < 9e-5 ? 0 : 1], {
          direction: 'rising',
        })
        fall() {}
      }
      return warningsOf([Saw], 1e-3);
    };
    expectWarning(sawtooth([0.3, 0]), 'GUARD_NEVER_ARMED', 'Saw.fall', 'duty of 0');
    expect([sawtooth([0.3, 0.01]), sawtooth([0.3, 1])].flat()).to.deep.equal([]);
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

  it('are warned of if they go back, and not if they rise', () => {
    for (const kind of [0, 1]) {
      const warnings = warningsOf([listed([1, 3, 2, 4])[kind]]);
      expectWarning(warnings, 'GUARD_NEVER_ARMED', 'At t = 3, ', '.dose', 'all entries', '@at');
      expect(warningsOf([listed([1, 2, 3])[kind]])).to.deep.equal([]);
    }
  });

  it('are warned of if an index meets one twice', () => {
    expectWarning(warningsOf([listed([1, 1, 2])[0]]), 'GUARD_NEVER_ARMED', 'At t = 1, ');
  });

  it('are warned of once for a class, and by a live run as it goes', () => {
    const [, Queued] = listed([1, 3, 2]);
    const messages: string[] = [];
    const scope = createScope({ onWarning: ({ message }) => messages.push(message) });
    for (const name of ['a', 'b']) scope.add(Queued, { name });
    const live = simulate(scope.resolve(Solver));
    for (let frame = 0; frame < 40; frame++) live.advance(0.1);
    expect(messages).to.have.length(1);
    live.end();
    expect(messages).to.have.length(1);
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

describe('Times that a run misses', () => {
  const EPOCH = 1_798_000_000;
  function burning(times: number[]) {
    @partial()
    class Craft {
      @variable() speed = 0;
      @at(times) burn() {}
    }
    return Craft;
  }
  const codesOf = (times: number[], options) =>
    solverOf([burning(times)])
      .solve(options)
      .warnings.map(({ code }) => code);

  it('are warned of if all lie before it, or are dates far beyond it', () => {
    const day = { from: EPOCH, to: EPOCH + 86_400 };
    for (const [times, options] of [
      [[65, Infinity], { from: 67, to: 90 }],
      [[1000, 3800], day],
      [[1000, 3800], { ...day, initial: { speed: 1 } }],
      [[(EPOCH + 1000) * 1000], day],
      [[EPOCH + 1000], { to: 86_400 }],
    ] as [number[], object][]) {
      expect(codesOf(times, options)).to.deep.equal(['SCHEDULE_MISSED']);
    }
  });

  it('are not warned of in a run that is short, goes on, or goes back', () => {
    for (const times of [[], [-Infinity], [24], [1e10], [-1, 24]])
      expect(codesOf(times, { to: 1e-3 })).to.deep.equal([]);
    expect(codesOf([0.3], { from: 0.1 + 0.2, to: 1 })).to.deep.equal([]);
    expect(codesOf([65], { from: 67, to: 90, initial: { speed: 1 } })).to.deep.equal([]);
    expect(codesOf([65], { from: 90, to: 67 })).to.deep.equal([]);
    const solver = solverOf([burning([0])]);
    const after = solver.solve({ to: 1 });
    expect(solver.solve({ from: 1, to: 2, initial: after.final }).warnings).to.deep.equal([]);
    expect(solver.solve({ after, to: 2 }).warnings).to.deep.equal([]);
  });
});

describe('A solve', () => {
  @partial()
  class Tank {
    @params('Tank') p;
    @variable() level = 0;
    step = () => ({ level: 2 - (1 + this.p.leak) * this.level });
  }

  it('says that it goes backwards when it runs out of steps', () => {
    const solver = solverOf([Tank], { Tank: { leak: 1 } });
    const run = (to: number) =>
      expectError(() => solver.solve({ from: 100, to, maxSteps: 2 }), 'TOO_MANY_STEPS').message;
    expect(run(50)).to.include('backwards');
    expect(run(150)).not.to.include('backwards');
  });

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
    'a live run that is never ended': (solver: Solver) => {
      const live = simulate(solver, { atol: 1e-6 });
      for (let frame = 0; frame < 600; frame++) live.advance(0.01);
    },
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
