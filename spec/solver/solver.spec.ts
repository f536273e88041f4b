import { inspect } from 'node:util';
import { expect } from 'chai';
import { container, createScope, partial, Solver, variable, wired } from 'wiretrix';
import { isFreed } from '../support/garbage';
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

  it('gives results on which a misspelt name is an error, and which are plain data otherwise', () => {
    const { solver } = decay();
    const solution = solver.solve({ to: 1, dense: true });
    for (const values of [solution.final, solution.at(0.5), solver.steadyState()]) {
      expectError(() => values.yy, 'UNKNOWN_VARIABLE', '"y"?');
      expect([structuredClone(values), inspect(values)]).to.deep.equal([
        { y: values.y },
        inspect({ y: values.y }),
      ]);
    }
  });

  it('gives a solution that does not keep its scope alive', async () => {
    let solution;
    const solve = () => {
      const { solver, instance } = decay();
      solution = solver.solve({ to: 1, dense: true });
      return instance;
    };
    expect([await isFreed(solve), solution.status]).to.deep.equal([true, 'done']);
  });

  it('continues a run from its final values, for that run alone', () => {
    const { solver } = decay();
    const { final } = solver.solve({ to: 1 });
    expect(solver.solve({ from: 1, to: 2, initial: final }).final.y).to.be.closeTo(
      Math.exp(-2),
      1e-6,
    );
    expect(solver.solve({ to: 1 }).final).to.deep.equal(final);
    expectError(() => solver.solve({ to: 1, initial: { yy: 1 } }), 'UNKNOWN_VARIABLE', '"y"?');
    expectError(
      () => solver.solve({ to: 1, initial: { y: [1] } }),
      'INVALID_ARGUMENT',
      'initial.y',
    );
  });

  it('is not restarted by a class that is no partial, and names one that joins during a run', () => {
    @wired()
    class Note {}
    const { scope, solver, instance } = decay();
    const { final } = solver.solve({
      to: 1,
      onProgress: () => (scope.resolve(Note), solver.names),
    });
    scope.resolve(Note);
    expect([solver.names, instance.y]).to.deep.equal([['y'], final.y]);
    expectError(
      () => solver.solve({ to: 1, onProgress: () => solver.init() }),
      'INVALID_PARTIAL',
      'inside its own run',
    );
    expectError(
      () => solver.solve({ to: 1, onProgress: () => scope.resolve(Clock) }),
      'INVALID_PARTIAL',
      'Clock joined',
    );
  });

  it('does not leave out a listed partial that is overridden, or those in a Map', () => {
    expectError(
      () => createScope({ partials: [Decay], overrides: [[Decay, new Decay()]] }),
      'INVALID_ARGUMENT',
      'overridden',
    );
    expect(new Solver().connect(new Map([['a', new Decay()]])).names).to.deep.equal(['y']);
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
