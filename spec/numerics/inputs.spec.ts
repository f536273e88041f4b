import { expect } from 'chai';
import {
  at,
  createScope,
  discrete,
  partial,
  simulate,
  Solver,
  Timeseries,
  variable,
} from 'wiretrix';

const days = Array.from({ length: 365 }, (_, day) => day);
const storms = (kind) =>
  new Timeseries(
    days,
    days.map((day) => (day % 30 === 10 ? 20 : 0)),
    { kind },
  );

function solverOf(rate) {
  @partial()
  class Gauge {
    @variable() depth = 0;
    @discrete() open = false;

    @at(100) opens() {
      this.open = true;
    }

    step(_state, t) {
      return { depth: rate(t, this) };
    }
  }
  return createScope({ partials: [Gauge], onWarning() {} }).resolve(Solver);
}

describe('a model that a Timeseries drives', () => {
  for (const kind of ['previous', 'linear', 'cubic']) {
    it(`misses no storm of a ${kind} series, under any method`, () => {
      const rain = storms(kind);
      for (const method of ['auto', 'dopri5', 'dop853', 'radau', 'bdf']) {
        const solution = solverOf((t) => rain.at(t)).solve({ to: 365, method });
        expect(solution.last('depth'), method).to.be.closeTo(rain.integral(0, 365), 0.02);
        expect(solution.warnings).to.deep.equal([]);
      }
    });
  }

  const rain = storms('previous');

  it('misses none on a shifted and scaled clock, or where it reads two times', () => {
    const late = solverOf((t) => rain.at((t - 7) / 24) / 24);
    expect(late.solve({ to: 365 * 24 }).last('depth')).to.be.closeTo(240, 1e-3);
    const twice = solverOf((t) => rain.at(t) + rain.at(t - 15));
    expect(twice.solve({ to: 365 }).last('depth')).to.be.closeTo(480, 1e-3);
  });

  it('misses none backwards, live, or where only an event brings the series in', () => {
    const solver = solverOf((t) => rain.at(t));
    expect(solver.solve({ from: 365, to: 0 }).last('depth')).to.be.closeTo(-240, 1e-6);
    const live = simulate(solver);
    for (let frame = 0; frame < 5; frame++) live.advance(73);
    expect(live.values.depth).to.be.closeTo(240, 1e-6);
    const gated = solverOf((t, gauge) => (gauge.open ? rain.at(t) : 0));
    expect(gated.solve({ to: 365 }).last('depth')).to.be.closeTo(180, 1e-6);
  });

  it('misses none of a series that it begins to read midway, with no event', () => {
    const calm = new Timeseries([0, 365], [0, 0]);
    const drizzle = 1e-3;
    const cases = [
      [(t) => (t > 95 ? rain.at(t) : 0), 180],
      [(t) => (t > 100.5 && t < 170 ? rain.at(t) : 0), 50],
      [(t) => (t > 200 ? rain.at(t - 200) : 0), 120],
      [(t) => (t > 95 ? rain : calm).at(t), 180],
      [(t, { depth }) => drizzle + (depth > 95 * drizzle ? rain.at(t) : 0), 180 + 365 * drizzle],
    ];
    for (const method of ['auto', 'dopri5', 'dop853', 'radau', 'bdf']) {
      for (const [rate, depth] of cases) {
        const solution = solverOf(rate).solve({ to: 365, method });
        expect(solution.last('depth'), `${method}: ${rate}`).to.be.closeTo(depth, 0.01);
        expect(solution.warnings).to.deep.equal([]);
      }
    }
  });

  it('is not moved on in time by the search for its series', () => {
    @partial()
    class Latched {
      @variable() depth = 0;
      open = false;
      step(_state, t) {
        const rate = rain.at(t);
        if (t > 100) this.open = true;
        return { depth: this.open ? rate : 0 };
      }
    }
    const solver = createScope({ partials: [Latched], onWarning() {} }).resolve(Solver);
    expect(solver.solve({ to: 365 }).last('depth')).to.be.closeTo(180, 1e-6);
  });

  it('may refuse a time and a state that the run never reaches together', () => {
    const solver = solverOf((t, gauge) => {
      const rate = rain.at(t);
      if (t > 50 && gauge.depth === 0) throw new Error('It has never rained.');
      return rate;
    });
    expect(solver.solve({ to: 365 }).last('depth')).to.be.closeTo(240, 1e-6);
  });

  it('takes no stops from a table that it looks up by its state', () => {
    const steps = (rate) => solverOf(rate).solve({ to: 365 }).stats.steps;
    expect(steps((_t, gauge) => rain.at(gauge.depth))).to.equal(steps(() => 0));
  });

  it('warns where the measurements end early or have a hole, unless they end at 0', () => {
    const codes = (series, to) =>
      solverOf((t) => series.at(t))
        .solve({ to })
        .warnings.map(({ code }) => code);
    const rising = new Timeseries(days, days);
    expect(codes(rising, 500)).to.deep.equal(['SERIES_GAP']);
    const holed = new Timeseries(
      days,
      days.map((day) => (day > 100 && day < 190 ? NaN : day)),
    );
    expect(codes(holed, 364)).to.deep.equal(['SERIES_GAP']);
    const spreading = days.slice(0, 12).map((i) => 4 ** i - 1);
    expect(codes(new Timeseries(spreading, spreading), 4 ** 11)).to.deep.equal([]);
    expect([codes(rising, 370), codes(rain, 365 * 24)]).to.deep.equal([[], []]);
  });
});
