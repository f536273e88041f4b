import { expect } from 'chai';
import {
  beforeStep,
  discrete,
  every,
  injected,
  params,
  partial,
  Solver,
  variable,
  wired,
  type State,
  type View,
} from 'wiretrix';
import { isolate } from 'wiretrix/testing';
import { expectError } from '../support/thrown';
import { refuseWarnings } from '../support/warnings';

describe('isolate, with switches and schedules', () => {
  refuseWarnings();

  @partial()
  class Pump {
    @variable({ min: 0 }) pumped = 0;
    @discrete() on = false;
    @discrete() speeds = [2];
    flow = 0;
    @beforeStep() turn() {
      this.flow = this.on ? this.speeds[0] : 0;
    }
    step() {
      return { pumped: this.flow };
    }
    @every(1) control(state: State) {
      this.on = this.pumped < state.wanted;
    }
  }

  it('sets discrete fields, and runs @beforeStep before the step', () => {
    expect(isolate(Pump).step()).to.deep.equal({ pumped: 0 });
    expect(isolate(Pump, { state: { on: 1 } }).step()).to.deep.equal({ pumped: 2 });
    const pump = isolate(Pump, { state: { on: true, speeds: [5] } });
    expect(pump.step()).to.deep.equal({ pumped: 5 });
    expect({ ...pump.state }).to.deep.equal({ pumped: 0, on: 1 });
  });

  it('lets a schedule run alone, with the variables of others held', () => {
    const { scope } = isolate(Pump, { state: { wanted: 3 } });
    const solution = scope.resolve(Solver).solve({ to: 4 });
    expect(solution.events.map(({ t }) => t)).to.deep.equal([0, 1, 2, 3, 4]);
    expect(solution.last('pumped')).to.be.closeTo(4, 1e-9);
  });

  it('refuses a value of another type, or outside the bounds', () => {
    expectError(() => isolate(Pump, { state: { on: 'yes' } }), 'INVALID_VARIABLE', 'boolean');
    expectError(() => isolate(Pump, { state: { pumped: -1 } }), 'INVALID_VARIABLE', 'min');
  });

  it('solves from the given state, also where a parameter would give the start', () => {
    @partial()
    class Cell {
      @variable({ from: 'full' }) charge = 0;
      @discrete({ from: 'first' }) mode = 0;
    }
    const { scope } = isolate(Cell, {
      params: { Cell: { full: 0.8, first: 1 } },
      state: { charge: 0.4, mode: 2 },
    });
    expect(scope.resolve(Solver).solve({ to: 1 }).final).to.deep.equal({ charge: 0.4, mode: 2 });
  });

  it('warns after a step of a misspelt parameter', () => {
    @partial()
    class Resistor {
      @params('Resistor', { defaults: { r0: 1 } }) p!: View<{ r0: number }>;
      @variable() heat = 0;
      step() {
        return { heat: this.p.r0 };
      }
    }
    const heard: string[] = [];
    const onWarning = ({ code }: { code: string }) => heard.push(code);
    isolate(Resistor, { params: { Resistor: { R0: 2 } }, onWarning }).step();
    expect(heard).to.deep.equal(['UNREAD_PARAMETER']);
  });

  it('gives warnings to onWarning', () => {
    @partial()
    class Euler {
      @variable() x = 1;
      step() {
        this.x -= 0.1 * this.x;
      }
    }
    const heard: string[] = [];
    isolate(Euler, { onWarning: ({ code }) => heard.push(code) });
    expect(heard).to.deep.equal(['STEP_ASSIGNS']);
  });
});

describe('isolate, with parts', () => {
  @partial()
  class Wheel {
    @variable() z = 0;
    step() {
      return { z: -this.z };
    }
  }

  @partial({ drives: ['wheel.z', 'heave'] })
  class Spring {
    step() {
      return { 'wheel.z': 10, heave: 1 };
    }
  }

  @wired({ parts: { wheel: Wheel, spring: Spring } })
  class Corner {}

  @wired({ parts: { left: Corner, right: Corner } })
  class Axle {}

  it('takes the state by path, and sums the rates by path', () => {
    const axle = isolate(Axle, { state: { 'left.wheel.z': 3 } });
    expect(axle.step()).to.deep.equal({ 'left.wheel.z': 7, 'right.wheel.z': 10, heave: 2 });
    axle.state['right.wheel.z'] = 1;
    expect(axle.step()['right.wheel.z']).to.equal(9);
  });

  it('refuses a name that lacks its path, or misspells it', () => {
    for (const name of ['z', 'whel.z'])
      expectError(() => isolate(Corner, { state: { [name]: 1 } }), 'UNKNOWN_VARIABLE', '"wheel.z"');
  });

  it('names two dependencies that own one variable', () => {
    @partial()
    class Body {
      @variable() z = 0;
    }
    @partial()
    class Both {
      parts = [injected(Body), injected(Wheel)];
    }
    expectError(() => isolate(Both, { state: { z: 0.1 } }), 'DUPLICATE_VARIABLE', 'Body and Wheel');
  });
});
