import { expect } from 'chai';
import {
  algebraic,
  at,
  createScope,
  discrete,
  fit,
  output,
  params,
  partial,
  Solver,
  variable,
  wired,
} from 'wiretrix';
import { data, decay, decayed, expectValues, t } from './models';

describe('a fit finds', () => {
  @partial()
  class Patient {
    @params('P') p;
    @variable() gut = 0;
    @variable() body = 0;
    @discrete() given = 0;
    step = () => ({ gut: -0.3 * this.gut, body: 0.3 * this.gut });
    @at((patient: Patient) => patient.p.time) dose() {
      this.gut += this.given = this.p.amount;
    }
    @output() get both() {
      return [this.gut, this.body];
    }
  }
  const gut = t.map((time) => (time < 1.5 ? 0 : 4 * Math.exp(-0.3 * (time - 1.5))));
  const given = t.map((time) => (time < 1.5 ? 0 : 4));
  const fitDose = (time, measured, solve?) =>
    fit(createScope({ params: { P: { time, amount: 3 } }, partials: [Patient] }), {
      vary: ['P.time', 'P.amount'],
      data: { t, ...measured },
      solve,
    });

  it('the size and time of a dose, from a vector output and a discrete column', () =>
    expectValues(fitDose(1.2, { 'both[0]': gut, given }), [1.5, 4]));

  it('the time of a dose from a guess of 0, before which the dose is lost', () =>
    expectValues(fitDose(0, { body: gut.map((left, i) => given[i] - left) }), [1.5, 4]));

  it('the time of a dose from a guess at a measurement, which jumps there', () => {
    for (const time of [1, 2]) expectValues(fitDose(time, { gut, given }), [1.5, 4]);
  });

  it('a band with no spike at the time of a dose', () => {
    const measured = { gut: gut.with(3, gut[3] + 0.01).with(4, gut[4] - 0.0135), given };
    const { values } = fitDose(1.2, measured);
    const times = [values['P.time'] + 1e-6, values['P.time'] + 0.01];
    const { lower, upper } = fitDose(1.2, measured, { times }).band('gut');
    expect((upper[0] - lower[0]) / (upper[1] - lower[1])).to.be.closeTo(1, 0.02);
  });

  it('a rate from picomolar data, where the variable starts at that size', () => {
    const scope = decay({ start: 1e-12 });
    expectValues(fit(scope, { vary: ['M.k'], data: decayed(1e-12) }), [0.3]);
  });

  it('a parameter of a constraint, from an algebraic variable', () => {
    @partial()
    class Outflow {
      @params('O') p;
      @variable() level = 2;
      @algebraic() flow = 1;
      step = () => ({ level: -this.flow, flow: this.flow ** 3 - (this.p.k * this.level) ** 3 });
    }
    const scope = createScope({ params: { O: { k: 1 } }, partials: [Outflow] });
    expectValues(fit(scope, { vary: ['O.k'], data: { t, flow: decayed(0.6).y } }), [0.3]);
  });

  it("the parameters of a subsystem's parts, by their paths", () => {
    @partial()
    class Tank {
      @params('Tank') p;
      @variable({ from: 'start' }) level = 0;
      step = () => ({ level: -this.p.k * this.level });
    }
    @wired({ parts: { left: Tank, right: Tank } })
    class Pair {}
    const scope = createScope({ params: { Tank: { k: 1, start: 1 } } });
    scope.add(Pair, { name: 'a' });
    const experiments = [2, 3].map((start) => ({
      params: { 'a.left.start': start },
      data: { t, 'a.left.level': decayed(start).y, 'a.right.level': decayed(1, 0.1).y },
    }));
    expectValues(fit(scope, { vary: ['a.left.k', 'Pair.right.k'], experiments }), [0.3, 0.1]);
  });

  it('a rate in a run that goes on after another', () => {
    const scope = decay({ start: 2 * Math.E });
    const after = scope.resolve(Solver).solve({ to: 1, rtol: 1e-10 });
    const later = { ...data, t: t.map((time) => time + 1) };
    expectValues(fit(scope, { vary: ['M.k'], data: later, solve: { after } }), [0.3]);
  });
});
