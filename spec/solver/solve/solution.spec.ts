import { expect } from 'chai';
import { output, partial, variable, when } from 'wiretrix';
import { expectError } from '../../support/thrown';
import { equation, solverOf } from '../solve-models';

@partial()
class Walker {
  @variable() age = 0;
  @variable() place = [1, 2];

  step() {
    return { age: 1, place: [2, -1] };
  }

  @output() get sum() {
    return this.place[0] + this.place[1];
  }

  @when((_walker, _state, t) => t - 3)
  jump() {
    this.place[0] = 0;
  }
}

const rounded = (values) => Array.from(values, (value: number) => Number(value.toFixed(9)) + 0);

describe('Solution', () => {
  it('has a column for each element and each output', () => {
    const solution = solverOf(Walker).solve({ to: 2, points: 3 });
    expect(solution.names).to.deep.equal(['age', 'place[0]', 'place[1]', 'sum']);
    expect(solution.get('place[1]')).to.be.instanceOf(Float64Array);
    expect(rounded(solution.get('place[0]'))).to.deep.equal([1, 3, 5]);
    expect(rounded(solution.get('sum'))).to.deep.equal([3, 4, 5]);
  });

  it('has the end by variable and output, and by column', () => {
    const solution = solverOf(Walker).solve({ to: 2, times: [1] });
    expect(solution.final).to.have.keys('age', 'place', 'sum');
    expect(solution.final.place).to.be.instanceOf(Float64Array);
    expect(rounded(solution.final.place)).to.deep.equal([5, 0]);
    expect(rounded(solution.names.map((name) => solution.last(name)))).to.deep.equal([2, 5, 0, 5]);
  });

  it('is not changed by a later run', () => {
    const solver = solverOf(Walker);
    const first = solver.solve({ to: 1, dense: true });
    solver.solve({ to: 9 });
    expect(rounded([...first.final.place, first.get('age')[100], first.at(0.5).age])).to.deep.equal(
      [3, 1, 1, 0.5],
    );
  });

  it('helps with a name that it does not have', () => {
    const solution = solverOf(Walker).solve({ to: 1 });
    expectError(() => solution.get('aeg'), 'UNKNOWN_VARIABLE', 'Did you mean "age"?');
    expectError(() => solution.last('summ'), 'UNKNOWN_VARIABLE', 'Did you mean "sum"?');
    expectError(() => solution.get('place'), 'UNKNOWN_VARIABLE', '"place[0]"');
    expectError(() => solution.get('t'), 'UNKNOWN_VARIABLE', 'solution.t');
  });

  it('writes CSV whose numbers read back exactly', () => {
    const solution = solverOf(Walker).solve({ to: 1, points: 4 });
    const [header, ...rows] = solution.toCsv().trimEnd().split('\n');
    expect(header).to.equal('t,age,place[0],place[1],sum');
    const columns = [solution.t, ...solution.names.map((name) => solution.get(name))];
    expect(rows.map((row) => row.split(',').map(Number))).to.deep.equal(
      [0, 1, 2, 3].map((row) => columns.map((column) => column[row])),
    );
  });

  it('refuses CSV that would not fit in one string', () => {
    const solution = equation(0, () => 1).solve({ to: 1, points: 10_000_001 });
    expectError(() => solution.toCsv(), 'LIMIT_EXCEEDED', '20,000,000');
  });

  describe('at', () => {
    for (const method of ['auto', 'dop853', 'radau', 'rk4']) {
      it(`gives what a row at that time would, in either direction, under '${method}'`, () => {
        for (const to of [7, -7]) {
          const solver = equation(0, (t) => Math.cos(t));
          const solution = solver.solve({ to, method, dt: 0.03, dense: true });
          expect(solution.t.map((t) => solution.at(t).y)).to.deep.equal(solution.get('y'));
          expect(solution.at(to / 3).y).to.be.closeTo(Math.sin(to / 3), 1e-5);
        }
      });
    }

    it('gives the state after an event at its time, and before it until then', () => {
      const solution = solverOf(Walker).solve({ to: 4, dense: true });
      expect(rounded([2.999, 3, 3.5].map((t) => solution.at(t).place[0]))).to.deep.equal([
        6.998, 0, 1,
      ]);
    });

    it('refuses a time outside the run, an output, and a run that was not dense', () => {
      const solution = solverOf(Walker).solve({ to: 1, dense: true });
      for (const t of [-0.1, 1.1, NaN])
        expectError(() => solution.at(t), 'INVALID_ARGUMENT', 'from 0 to 1');
      expectError(() => solution.at(0.5).sum, 'UNKNOWN_VARIABLE', 'is an output');
      expectError(
        () => solverOf(Walker).solve({ to: 1 }).at(0.5),
        'INVALID_ARGUMENT',
        'dense: true',
      );
    });
  });
});
