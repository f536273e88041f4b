import { expect } from 'chai';
import { differences, jsonLines } from './differences';

const within = { relative: 1e-5 };
const agree = (was, is, allowance = {}) =>
  differences(was.split('\n'), is.split('\n'), allowance).length === 0;

describe('the comparison with what a release printed', () => {
  it('is exact by default', () => {
    expect(agree('x 1.000', 'x 1.000')).to.equal(true);
    for (const is of ['x 1.001', 'x  1.000', 'x 1.000\ny', '']) {
      expect(agree('x 1.000', is), is).to.equal(false);
    }
  });

  it("allows a solver's number its tolerance and its rounding, and no more", () => {
    expect(agree('x 3.459', 'x  3.458', { within })).to.equal(true);
    expect(agree('x 2.00000001e-8', 'x 2e-8', { within })).to.equal(true);
    for (const is of ['x 3.457', 'x -3.459', 'x 3.46', 'x NaN', 'y 3.459', 'x 3.459 1', 'x']) {
      expect(agree('x 3.4575', is, { within }), is).to.equal(false);
    }
    expect(agree('6 bounces', '7 bounces', { within })).to.equal(false);
    expect(agree('0.5', '0.6', { within })).to.equal(false);
  });

  it('passes over only the text that varies', () => {
    const varies = '\\d+ steps';
    expect(agree('6 events in 20 steps', '6 events in 51 steps', { varies })).to.equal(true);
    expect(agree('6 events in 20 steps', '5 events in 51 steps', { varies })).to.equal(false);
  });

  it('lets a report gain lines, but not lose or reorder them', () => {
    expect(agree('a\nb', 'new\na\nnew\nb\nnew', { grows: true })).to.equal(true);
    expect(agree('a\nb', 'a\nnew', { grows: true })).to.equal(false);
    expect(agree('a\nb', 'b\na', { grows: true })).to.equal(false);
  });

  it('reads JSON value by value', () => {
    expect(jsonLines('{"b":[1,"x"],"a":[]}')).to.deep.equal(['/a: []', '/b/0: 1', '/b/1: "x"']);
  });
});
