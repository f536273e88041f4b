import { expect } from 'chai';
import fc from 'fast-check';
import { simulate } from 'wiretrix';
import {
  answer,
  build,
  type Cell,
  chains,
  DURATION,
  type Variant,
} from '../programs/hybrid-models';

const RUNS = { seed: 12, numRuns: 6, endOnFailure: true };
/** What the default tolerance of one step adds up to over a run with dozens of switchings. */
const ERROR = 2e-4;

function solved(cells: Cell[], variant: Variant = {}, options = {}) {
  const { solver, warnings } = build(cells, variant);
  const from = variant.from ?? 0;
  const { final, events } = solver.solve({ from, to: from + DURATION, points: 2, ...options });
  return { values: answer(cells, final, variant.units), events, warnings };
}

function exact(cells: Cell[]) {
  const right = solved(cells, {}, { method: 'radau', rtol: 1e-9 });
  expect(right.warnings).to.deep.equal([]);
  expect(right.events.map(({ name }) => name)).to.include('start');
  return right;
}

const differ = (values: number[], right: number[]) =>
  values.some((value, i) => !(Math.abs(value - right[i]) <= ERROR * (1 + Math.abs(right[i]))));

function expectSame(found, right) {
  expect(differ(found.values, right.values), `${found.values}\n${right.values}`).to.equal(false);
  expect(found.events).to.have.length(right.events.length);
  expect(found.warnings).to.deep.equal([]);
}

const cuts = fc
  .array(fc.integer({ min: 0, max: 10 * DURATION }), { minLength: 1, maxLength: 6 })
  .map((tenths) => [...tenths.sort((a, b) => a - b).map((n) => n / 10), DURATION]);

describe('The answer of a model with events, switches and stiffness', () => {
  it('is the same under every method, and no step sees a switch between its values', () => {
    const property = fc.property(chains(), (cells) => {
      const right = exact(cells);
      const dt = 1 / Math.max(200, ...cells.map(({ stiffness }) => stiffness));
      for (const method of ['auto', 'dopri5', 'dop853', 'radau', 'bdf', 'rk4']) {
        const seen = new Set();
        expectSame(solved(cells, { seen }, { method, dt }), right);
        expect([...seen], method).to.have.members([0, 1]);
      }
    });
    fc.assert(property, { ...RUNS, numRuns: RUNS.numRuns / 2 });
  });

  it('is the same in any unit, for all values or for some', () => {
    const some = fc.array(fc.constantFrom(1e-15, 1e-6, 1, 1e9), { minLength: 3, maxLength: 3 });
    const property = fc.property(chains(), some, (cells, mixed) => {
      const right = exact(cells);
      for (const units of [mixed, cells.map(() => 1e-15)]) {
        expectSame(solved(cells, { units }), right);
      }
    });
    fc.assert(property, RUNS);
  });

  it('is the same in any order of the partials, or else there is a warning', () => {
    const property = fc.property(chains(), (cells) => {
      const right = exact(cells);
      expectSame(solved(cells, { reversed: true }), right);
      expectSame(solved(cells, { flowIn: 'step' }), right);
      const stale = solved(cells, { flowIn: 'step', reversed: true });
      expect(stale.warnings).to.include('UNREPEATABLE_RATES');
    });
    fc.assert(property, RUNS);
  });

  it('is the same in a second solve, or else there is a warning', () => {
    const property = fc.property(chains(['discrete', 'parameter', 'field']), (cells) => {
      const { solver, warnings } = build(cells);
      const solve = () => answer(cells, solver.solve({ to: DURATION }).final);
      const first = solve();
      expect(warnings).to.deep.equal([]);
      const expected = differ(solve(), first) ? ['FIELD_CARRIED_OVER'] : [];
      expect([...new Set(warnings)]).to.deep.equal(expected);
    });
    fc.assert(property, { ...RUNS, numRuns: 2 * RUNS.numRuns });
  });

  it('is the same in several solves that are joined by after', () => {
    const property = fc.property(chains(), cuts, (cells, ends) => {
      const { solver, warnings } = build(cells);
      let after;
      const events = ends.flatMap((to) => (after = solver.solve({ after, to })).events);
      expectSame({ values: answer(cells, after.final), events, warnings }, exact(cells));
    });
    fc.assert(property, RUNS);
  });

  it('is the same in a live run of many frames', () => {
    const property = fc.property(chains(), fc.constantFrom(7, 80, 480), (cells, frames) => {
      const { solver, warnings } = build(cells);
      const live = simulate(solver);
      const events = Array.from({ length: frames }, () => live.advance(DURATION / frames)).flat();
      const right = exact(cells);
      right.events = right.events.filter(({ t }) => t > 0);
      expectSame({ values: answer(cells, live.values), events, warnings }, right);
    });
    fc.assert(property, RUNS);
  });

  it('is the same from any start time', () => {
    const property = fc.property(
      chains(),
      fc.constantFrom(-8, -3.3, 1, 2026, 1.7e9),
      (cells, from) => expectSame(solved(cells, { from }), exact(cells)),
    );
    fc.assert(property, RUNS);
  });
});
