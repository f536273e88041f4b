import { expect } from 'chai';
import { container, createScope, partial, Solver, variable, wired } from 'wiretrix';
import { expectError } from '../support/thrown';

@partial()
class Decay {
  @variable() y = 1;
  seen = [];
  step(_state, ...args) {
    this.seen = args;
    return { y: -this.y };
  }
}

@partial()
class Clock {
  @variable() time = 0;
  step() {
    return { time: 1 };
  }
}

function decay() {
  const scope = createScope({ partials: [Decay] });
  return { scope, solver: scope.resolve(Solver), instance: scope.resolve(Decay) };
}

describe('a Solver', () => {
  afterEach(() => container.reset());

  it('has bound step, tstep and rhs, which take any array and pass on extra arguments', () => {
    const { solver, instance } = decay();
    const { step, tstep, rhs } = solver;
    const out = new Float64Array(1);
    rhs(0, [2], out);
    expect([out, step([3], 1), tstep(1, Float64Array.of(4), 'a', 'b')]).to.deep.equal(
      [-2, -3, -4].map((x) => Float64Array.of(x)),
    );
    expect(instance.seen).to.deep.equal([1, 'a', 'b']);
    expectError(() => step([1, 2], 0), 'INVALID_ARGUMENT', 'y must be a list of 1');
    expectError(() => rhs(0, [1], []), 'INVALID_ARGUMENT', 'out must be a list of 1');
    expectError(() => step(0, [1]), 'INVALID_ARGUMENT', 'but is 0');
  });

  it('sets the state and calls each step in oneWayStep', () => {
    const { solver, instance } = decay();
    solver.oneWayStep([5], 'a');
    expect([instance.y, instance.seen]).to.deep.equal([5, ['a']]);
  });

  it('starts every solve from the initial values, and leaves the final state in the fields', () => {
    const { solver, instance } = decay();
    solver.rhs(0, [9], [0]);
    solver.initialValues[0] = 8;
    const finals = [1, 2].map(() => solver.solve({ to: 1 }).final.y);
    expect(finals[0]).to.be.closeTo(Math.exp(-1), 1e-6);
    expect([finals[1], instance.y]).to.deep.equal([finals[0], finals[0]]);
  });

  it('takes a value that is assigned to a field as the new initial one', () => {
    const { solver, instance } = decay();
    solver.solve({ to: 1 });
    instance.y = 3;
    expect([1, 2].map(() => solver.solve({ to: 1 }).get('y')[0])).to.deep.equal([3, 3]);
  });

  it('takes in a partial that joins later, also for an rhs that was taken earlier', () => {
    const { scope, solver } = decay();
    const { rhs } = solver;
    scope.resolve(Clock);
    const out = [0, 0];
    rhs(0, [2, 0], out);
    expect([solver.names, out]).to.deep.equal([
      ['y', 'time'],
      [-2, 1],
    ]);
  });

  it("has its own scope's partials, and no instance made with new until that is connected", () => {
    const { scope, solver } = decay();
    createScope({ parent: scope, partials: [Clock] });
    const loose = new Clock();
    container.resolve(Decay);
    expect([solver.names, container.resolve(Solver).names, new Solver().names]).to.deep.equal([
      ['y'],
      ['y'],
      [],
    ]);
    expect(solver.connect([loose, loose, scope.resolve(Decay)]).names).to.deep.equal(['y', 'time']);
    expectError(() => solver.connect([Clock]), 'INVALID_ARGUMENT', 'instances');
  });

  it("gives a subclass the scope's partials, at their initial values", () => {
    class Euler extends Solver {
      march(dt) {
        const y = this.initialValues;
        return y[0] + dt * this.step(y, 0)[0];
      }
    }
    @wired()
    class Decorated extends Euler {}
    const { scope, solver } = decay();
    solver.solve({ to: 1 });
    expect([Euler, Decorated].map((type) => scope.resolve(type).march(0.25))).to.deep.equal([
      0.75, 0.75,
    ]);
  });

  it('does not solve an emptied model once its scope is disposed of', async () => {
    const { scope, solver } = decay();
    solver.init();
    await scope.dispose();
    expectError(() => solver.solve({ to: 1 }), 'SCOPE_DISPOSED');
  });
});
