import { expect } from 'chai';
import { checkOptions } from '../../src/errors/check-options';
import { didYouMean, nearest } from '../../src/errors/suggest';
import { expectError } from '../support/thrown';

describe('suggestions', () => {
  it('find a name with a slip, swapped letters, other case or a missing prefix', () => {
    const known = ['height', 'velocity', 'mass', 'moon.x'];
    expect(nearest('velocty', known)).to.equal('velocity');
    expect(nearest('msas', known)).to.equal('mass');
    expect(nearest('HEIGHT', known)).to.equal('height');
    expect(nearest('x', known)).to.equal('moon.x');
  });

  it('list a few known names where none is near', () => {
    expect(didYouMean('z', ['x', 'y'])).to.equal(' Known names: "x", "y".');
    expect(didYouMean('pressure', [...'abcdefghij'])).to.include('"h" and 2 more.');
    expect(didYouMean('z', [])).to.equal('');
  });

  it('come with a misspelt option', () => {
    expectError(() => checkOptions('solve', { rtl: 1 }, ['rtol']), 'UNKNOWN_OPTION', '"rtol"?');
    expectError(() => checkOptions('solve', 3, ['to']), 'INVALID_ARGUMENT', 'but got 3');
  });
});
