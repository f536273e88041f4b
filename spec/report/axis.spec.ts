import { expect } from 'chai';
import fc from 'fast-check';
import { axisRange, digitsToTell, ticksBetween } from '../../src/report/axis';

describe('an axis', () => {
  function checkTicks(a, b, log) {
    const [low, high] = axisRange(Math.min(a, b), Math.max(a, b), 0.04, log);
    const ticks = ticksBetween(low, high, 10, log);
    expect(ticks.length).to.be.within(2, 13);
    expect(new Set(ticks.map(({ label }) => label)).size).to.equal(ticks.length);
    const slack = (high - low) / 100;
    for (const { at, label } of ticks) {
      expect(at).to.be.within(low - slack, high + slack);
      expect(log ? Math.log10(Number(label)) : Number(label)).to.be.closeTo(at, slack);
    }
  }

  it('has a few distinct ticks that are where they say, for any two numbers', () => {
    const number = fc.double({ noNaN: true, noDefaultInfinity: true });
    const property = fc.property(number, number, (a, b) => checkTicks(a, b, false));
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });

  it('has them for two numbers that differ only in late digits', () => {
    const power = fc.integer({ min: -200, max: 200 });
    const property = fc.property(fc.integer(), power, fc.nat(17), (digits, size, place) => {
      const value = digits * 10 ** size;
      checkTicks(value, value * (1 + 10 ** -place), false);
    });
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });

  it('has them on a logarithmic scale of any span', () => {
    const span = fc.double({ min: 0, max: 20, noNaN: true });
    const property = fc.property(fc.integer({ min: -2500, max: 2500 }), span, (tenths, decades) =>
      checkTicks(tenths / 10, tenths / 10 + decades, true),
    );
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });
});

describe('the digits of the numbers on a heat map', () => {
  it('are as few as tell them apart', () => {
    const lists = [
      [1 / 3, 2 / 3, 1],
      [0.123456, 9.87654],
      [1.00011, 1.00022, 1.00022],
      [100, 125, 150],
    ];
    expect(lists.map(digitsToTell)).to.deep.equal([2, 2, 6, 3]);
  });
});
