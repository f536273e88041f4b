import { expect } from 'chai';
import fc from 'fast-check';
import { fromExactJson, toExactJson } from '../../../src/sweep/results/exact-json';
import { expectError } from '../../support/thrown';

const roundTrip = (value) => fromExactJson(toExactJson(value, 'result'));

describe('exact JSON', () => {
  it('keeps NaN, the infinities and the sign of zero', () => {
    const value = { a: NaN, b: [Infinity, -Infinity], c: -0, d: 0, e: 5e-324 };
    expect(toExactJson(value, 'result')).to.equal(
      '{"a":{"$number":"NaN"},"b":[{"$number":"Infinity"},{"$number":"-Infinity"}],"c":{"$number":"-0"},"d":0,"e":5e-324}',
    );
    expect(roundTrip(value)).to.deep.equal(value);
  });

  it("does not take a user's text or keys for its own marks", () => {
    const value = { text: 'NaN', nested: { $number: 'NaN' }, $$: '"$number"' };
    expect(roundTrip(value)).to.deep.equal(value);
  });

  it('gives back any plain data, from one line', () => {
    const key = fc.oneof(fc.string(), fc.constantFrom('$number', '$$number', '__proto__', '$'));
    const values = [fc.double(), fc.string({ unit: 'binary' }), fc.boolean(), fc.constant(null)];
    const property = fc.property(fc.anything({ key, values }), (value) => {
      expect(toExactJson(value, 'result')).not.to.include('\n');
      expect(roundTrip(value)).to.deep.equal(value);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it('writes a typed array as a list, and leaves out what is undefined', () => {
    expect(roundTrip({ x: Float64Array.of(1, NaN), y: undefined })).to.deep.equal({ x: [1, NaN] });
  });

  it('names the place of what would not read back', () => {
    const circular = { again: {} };
    circular.again = circular;
    for (const [value, words] of [
      [{ a: [0, { b: () => 1 }] }, 'result.a[1].b is a function'],
      [{ a: new Map() }, 'result.a is an instance of Map'],
      [{ a: Promise.resolve() }, 'result.a is an instance of Promise'],
      [{ a: 1n }, 'result.a is a bigint'],
      [circular, 'is circular'],
    ]) {
      expectError(() => toExactJson(value, 'result'), 'INVALID_MODEL', words);
    }
  });
});
