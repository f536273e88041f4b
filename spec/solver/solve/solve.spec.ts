import { inspect } from 'node:util';
import { expect } from 'chai';
import {
  createScope,
  output,
  partial,
  SolveError,
  Solver,
  variable,
  WiretrixError,
} from 'wiretrix';
import { withoutWarnings } from '../../../src/errors/warnings';
import { expectError, thrown } from '../../support/thrown';
import { equation, solverOf } from '../solve-models';

const ADAPTIVE = ['auto', 'dopri5', 'dop853', 'radau'];
const decay = () => equation(1, (_t, y) => -y);

describe('solve', () => {
  it('gives 101 rows from 0, on round times', () => {
    const { t, status } = decay().solve({ to: 10 });
    expect([t.length, t[0], t[3], t[100], status]).to.deep.equal([101, 0, 0.3, 10, 'done']);
  });

  it('gives the rows asked for, repeated ones too, and ends at the last of them or at "to"', () => {
    const times = [0.5, 1, 1, 2];
    const solution = decay().solve({ times });
    expect([...solution.t]).to.deep.equal(times);
    times.forEach((t, row) => expect(solution.get('y')[row]).to.be.closeTo(Math.exp(-t), 1e-6));
    expect(solution.final.y).to.equal(solution.get('y')[3]);
    expect(decay().solve({ times, to: 3 }).final.y).to.be.closeTo(Math.exp(-3), 1e-6);
  });

  it('gives one row from 2 to 2', () => {
    const solution = equation(7, () => 1).solve({ from: 2, to: 2 });
    expect([[...solution.t], [...solution.get('y')]]).to.deep.equal([[2], [7]]);
  });

  for (const method of ADAPTIVE) {
    it(`runs backwards, with falling times, under '${method}'`, () => {
      const solution = decay().solve({ from: 1, to: 0, points: 3, method });
      expect([...solution.t]).to.deep.equal([1, 0.5, 0]);
      expect(solution.get('y')[1]).to.be.closeTo(Math.sqrt(Math.E), 1e-5);
      expect(solution.final.y).to.be.closeTo(Math.E, 1e-5);
    });

    it(`takes a smaller step after a NaN in a trial step, under '${method}'`, () => {
      const solver = equation(1, (_t, y) => -Math.sqrt(y));
      expect(solver.solve({ to: 1.9, method }).final.y).to.be.closeTo(0.0025, 1e-6);
      let spoilt = false;
      const once = equation(1, (t, y) => (t > 0.5 && !spoilt ? ((spoilt = true), NaN) : -y));
      expect(once.solve({ to: 1, method }).final.y).to.be.closeTo(1 / Math.E, 1e-6);
      expect(spoilt).to.equal(true);
    });

    it(`does not miss a short dose between two stops, under '${method}'`, () => {
      for (const to of [10, 100]) {
        const solver = equation(0, (t) => (t >= 5 && t < 5.01 ? 100 : 0));
        expect(solver.solve({ to, stops: [5, 5.01], method }).final.y).to.be.closeTo(1, 1e-12);
      }
    });
  }

  it('is not harmed by a step that writes into its vector variable', () => {
    @partial()
    class Careless {
      @variable() x = [1, 2];

      step() {
        const rates = Array.from(this.x, (value) => -value);
        this.x.fill(99);
        return { x: rates };
      }
    }
    const solver = createScope({ partials: [Careless], onWarning() {} }).resolve(Solver);
    for (const method of ADAPTIVE) {
      expect(solver.solve({ to: 1, method }).final.x[1]).to.be.closeTo(2 / Math.E, 1e-6);
    }
    expect([...solver.initialValues]).to.deep.equal([1, 2]);
  });

  it('holds a small variable to its own atol', () => {
    const relativeError = (atol) => {
      @partial()
      class Trace {
        @variable({ atol }) y = 1e-15;
        step = () => ({ y: -this.y });
      }
      return Math.abs(
        withoutWarnings(() => solverOf(Trace).solve({ to: 5, atol: 1e-9, maxStep: 5 })).last('y') /
          (1e-15 * Math.exp(-5)) -
          1,
      );
    };
    expect(relativeError(1e-25)).to.be.below(1e-5);
    expect(relativeError(undefined)).to.be.above(1e-2);
  });

  it('reports its progress in rising order, up to the end', () => {
    const reports = [];
    decay().solve({ from: 1, to: 3, maxStep: 0.001, onProgress: (report) => reports.push(report) });
    expect(reports).to.have.length(100);
    expect(reports[49].fraction).to.be.closeTo(0.5, 0.001);
    expect(reports[99]).to.deep.equal({ t: 3, fraction: 1 });
  });

  it('counts every evaluation', () => {
    for (const method of ADAPTIVE) {
      let calls = 0;
      const { stats } = equation(1, (_t, y) => (calls++, -y)).solve({ to: 5, method });
      expect(stats.evaluations).to.equal(calls);
    }
  });
});

describe('A run that cannot go on', () => {
  const stiff = () => equation(1, (t, y) => -1e6 * (y - Math.cos(t)) - Math.sin(t));

  it("suggests a stiff method where 'auto' has no trouble", () => {
    expect(stiff().solve({ to: 10 }).final.y).to.be.closeTo(-0.839072, 1e-6);
    const explicit = () => stiff().solve({ to: 10, method: 'dopri5', maxSteps: 10_000 });
    const error = expectError(explicit, 'TOO_MANY_STEPS', 'stiff', "'radau'", '"y"');
    expect(error.solution.stats.steps).to.equal(10_000);
  });

  it('fails at once for an infinite initial value or a NaN first derivative', () => {
    expect(() => equation(Infinity, () => 1).solve({ to: 1 })).to.throw(WiretrixError, /\by\b/);
    const solve = () => equation(1, () => NaN).solve({ to: 1 });
    const error = expectError(solve, 'NOT_FINITE', 'Equation.step returned NaN for "y" at t = 0');
    expect(error.solution.stats.evaluations).to.equal(1);
  });

  it('names the class that returned NaN, and holds the solution so far', () => {
    @partial()
    class Tank {
      @variable() level = 1;
      step = () => ({ level: -1 });
    }
    @partial()
    class Outlet {
      @variable() drained = 0;
      step = (state) => ({ drained: Math.sqrt(state.level) });
      @output() twice() {
        return 2 * this.drained;
      }
    }
    const solve = () => solverOf(Tank, Outlet).solve({ to: 3, points: 11 });
    const error = expectError(solve, 'NOT_FINITE', 'Outlet.step returned NaN for "drained"');
    expect(error).to.be.instanceOf(SolveError).and.instanceOf(WiretrixError);
    expect(error.t).to.be.closeTo(1, 1e-9);
    expect([...error.solution.t]).to.deep.equal([0, 0.3, 0.6, 0.9]);
    expect(error.solution.final.twice).to.be.closeTo(4 / 3, 1e-5);
    expect(error.solution.status).to.equal('failed');
  });

  it('names the variable that forced the step to nothing', () => {
    @partial()
    class Pair {
      @variable() calm = 1;
      @variable() wild = 1;
      step = () => ({ calm: -this.calm, wild: this.wild ** 2 });
    }
    for (const method of ADAPTIVE) {
      expectError(() => solverOf(Pair).solve({ to: 2, method }), 'STEP_TOO_SMALL', '"wild"');
    }
  });

  it("lets the model's own exception through", () => {
    const own = new RangeError('mine');
    const solver = equation(1, (t) => {
      if (t > 0.5) throw own;
      return 1;
    });
    expect(thrown(() => solver.solve({ to: 1 }))).to.equal(own);
  });
});

describe('The options of solve', () => {
  for (const [options, code, ...parts] of [
    [undefined, 'INVALID_ARGUMENT', '"to"', 'missing'],
    [10, 'INVALID_ARGUMENT', 'as an object'],
    [{ to: NaN }, 'INVALID_ARGUMENT', '"to"', 'NaN'],
    [{ to: Infinity }, 'INVALID_ARGUMENT', '"to"'],
    [{ to: '10' }, 'INVALID_ARGUMENT', 'the text "10"'],
    [{ to: 1, from: NaN }, 'INVALID_ARGUMENT', '"from"'],
    [{ to: 1, rtoll: 1 }, 'UNKNOWN_OPTION', '"rtol"'],
    [{ to: 1, method: 'Radau' }, 'UNKNOWN_NAME', '"radau"'],
    [{ to: 1, method: 'RK45' }, 'UNKNOWN_NAME', '"dopri5"'],
    [{ to: 1, method: 5 }, 'INVALID_ARGUMENT', '"method"'],
    [{ to: 1, method: 'rk4' }, 'INVALID_ARGUMENT', '"dt"'],
    [{ to: 1, dt: 0.1 }, 'INVALID_ARGUMENT', '"dt"', "'rk4'"],
    [{ to: 1, method: 'rk4', dt: -1 }, 'INVALID_ARGUMENT', '"dt"'],
    [{ to: 1, method: 'rk4', dt: 1e-12 }, 'INVALID_ARGUMENT', '"dt"', '"maxSteps"'],
    [{ to: 1, maxStep: 0 }, 'INVALID_ARGUMENT', '"maxStep"'],
    [{ to: 1, maxSteps: 0.5 }, 'INVALID_ARGUMENT', '"maxSteps"'],
    [{ to: 1, rtol: 0 }, 'INVALID_ARGUMENT', '"rtol"'],
    [{ to: 1, atol: -1 }, 'INVALID_ARGUMENT', '"atol"'],
    [{ to: 1, points: 1 }, 'INVALID_ARGUMENT', '"points"'],
    [{ to: 1, points: 2.5 }, 'INVALID_ARGUMENT', '"points"'],
    [{ to: 1, points: 125_000_001 }, 'LIMIT_EXCEEDED', '250,000,000'],
    [{ times: [1], points: 2 }, 'INVALID_ARGUMENT', '"points"'],
    [{ times: [] }, 'INVALID_ARGUMENT', 'empty'],
    [{ times: [0, 2, 1] }, 'INVALID_ARGUMENT', '1 comes after 2'],
    [{ times: [2, 1, 0] }, 'INVALID_ARGUMENT', '"from"'],
    [{ times: [0, NaN] }, 'INVALID_ARGUMENT', '"times[1]"'],
    [{ times: [1, 3], to: 2 }, 'INVALID_ARGUMENT', 'holds 3'],
    [{ to: 1, stops: 0.5 }, 'INVALID_ARGUMENT', '"stops"', 'a list'],
    [{ to: 1, bandwidth: [1] }, 'INVALID_ARGUMENT', '"bandwidth"'],
    [{ to: 1, dense: 'yes' }, 'INVALID_ARGUMENT', '"dense"'],
    [{ to: 1, onProgress: true }, 'INVALID_ARGUMENT', '"onProgress"'],
  ]) {
    it(`refuse ${inspect(options)} before any step`, () => {
      const solver = equation(1, () => expect.fail('The model ran.'));
      expectError(() => solver.solve(options), code, ...parts);
    });
  }
});
