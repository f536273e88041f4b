// Generated chains of heated cells, with thermostats, doses, sampled control and stiff sensors.
import fc from 'fast-check';
import * as wiretrix from 'wiretrix';

const { at, beforeStep, createScope, discrete, every, params, partial, variable, when } = wiretrix;

export const DURATION = 8;

/** Where a cell keeps its thermostat's switch. */
export type Keeping = 'discrete' | 'variable' | 'parameter' | 'field';

export interface Cell {
  start: number;
  cooling: number;
  /** The rate at which its sensor follows it. */
  stiffness: number;
  keeping: Keeping;
  doses: number[];
  period: number;
}

export interface Variant {
  from?: number;
  /** What each cell's values are multiplied by. */
  units?: number[];
  reversed?: boolean;
  /** Where a cell works out the flow that the next one reads. */
  flowIn?: 'beforeStep' | 'step';
  /** Collects each value of a switch that a `step` sees. */
  seen?: Set<unknown>;
}

const tenths = (min: number, max: number) => fc.integer({ min, max }).map((n) => n / 10);

export function chains(keepings: Keeping[] = ['discrete', 'variable', 'parameter']) {
  const cell = fc.record({
    start: tenths(9, 11),
    cooling: tenths(5, 9),
    stiffness: fc.constantFrom(20, 300, 3000),
    keeping: fc.constantFrom(...keepings),
    doses: fc.array(tenths(0, 10 * DURATION), { maxLength: 3 }),
    period: tenths(3, 20),
  });
  return fc.array(cell, { minLength: 2, maxLength: 3 }) as fc.Arbitrary<Cell[]>;
}

function classOf(cell: Cell, place: number, variant: Variant, flows: number[]) {
  const { from = 0, flowIn = 'beforeStep', seen } = variant;
  const unit = variant.units?.[place] ?? 1;
  const named = (name: string) => ({ name: name + place });
  const rates = ['heat', 'sensor', 'loss'].map((name) => name + place);
  const switchOf = (self) => (cell.keeping === 'parameter' ? self.p : self);

  @partial()
  class HeatedCell {
    @params(`cell${place}`) p;
    @variable(named('heat')) heat = cell.start * unit;
    @variable(named('sensor')) sensor = cell.start * unit;
    @variable(named('loss')) loss = 0;
    @discrete(named('fan')) fan = 0;
    @discrete(named('readings')) readings = [1, 1];
    on = 0;

    pass() {
      flows[place] = (0.1 * this.heat) / unit;
    }

    step() {
      const { on } = switchOf(this);
      seen?.add(on);
      if (flowIn === 'step') this.pass();
      const loss = (cell.cooling + this.fan) * this.heat;
      return {
        [rates[0]]: unit * ((on ? 2.5 : 0) + (flows[place - 1] ?? 0)) - loss,
        [rates[1]]: cell.stiffness * (this.heat - this.sensor),
        [rates[2]]: loss,
      };
    }

    @when((self: HeatedCell) => self.sensor - 0.7 * unit, { direction: 'falling' })
    start() {
      switchOf(this).on = 1;
    }

    @when((self: HeatedCell) => self.sensor - 1.6 * unit, { direction: 'rising' })
    stop() {
      switchOf(this).on = 0;
    }

    @at(cell.doses.map((time) => from + time))
    dose(_state, _t, index) {
      this.heat += 0.1 * (index + 1) * unit;
    }

    @every(cell.period, { offset: from })
    control() {
      this.readings.push(this.sensor / unit);
      this.fan = 0.1 * this.readings.shift()!;
    }
  }

  const { prototype } = HeatedCell;
  if (cell.keeping === 'discrete') discrete(named('on'))(prototype, 'on');
  if (cell.keeping === 'variable') variable(named('on'))(prototype, 'on');
  if (flowIn === 'beforeStep') {
    beforeStep()(prototype, 'pass', Object.getOwnPropertyDescriptor(prototype, 'pass')!);
  }
  return HeatedCell;
}

/** A solver for the chain, and the warnings that it gives. */
export function build(cells: Cell[], variant: Variant = {}) {
  const flows = cells.map(() => 0);
  const partials = cells.map((cell, place) => classOf(cell, place, variant, flows));
  const warnings: string[] = [];
  const scope = createScope({
    params: Object.fromEntries(cells.map((_, place) => [`cell${place}`, { on: 0 }])),
    partials: variant.reversed ? partials.reverse() : partials,
    onWarning: ({ code }) => warnings.push(code),
  });
  return { solver: scope.resolve(wiretrix.Solver), warnings };
}

/** What a run ended with, in units of 1. */
export function answer(cells: Cell[], final, units: number[] = []): number[] {
  return cells.flatMap((_, place) => [
    ...['heat', 'sensor', 'loss'].map((name) => final[name + place] / (units[place] ?? 1)),
    final[`fan${place}`],
  ]);
}
