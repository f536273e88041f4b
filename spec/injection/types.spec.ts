import { join } from 'node:path';
import { expect } from 'chai';
import { typeErrors } from '../support/type-check';

describe('the types', () => {
  it('take right use with no cast, and refuse each misuse', () => {
    const files = ['types.ts', 'all-decorators.ts'].map((name) =>
      join(__dirname, 'programs', name),
    );
    expect(typeErrors(files).join('')).to.equal('');
  });
});
