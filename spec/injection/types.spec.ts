import { join } from 'node:path';
import { expect } from 'chai';
import { typeErrors } from '../support/type-check';

const programs = (...names) => names.map((name) => join(__dirname, 'programs', `${name}.ts`));

describe('the types', () => {
  it('take right use with no cast, and refuse each misuse', () => {
    expect(typeErrors(programs('types', 'every-mark', 'all-decorators')).join('')).to.equal('');
  });

  it('do the same with standard decorators, under erasableSyntaxOnly', () => {
    const settings = {
      experimentalDecorators: false,
      emitDecoratorMetadata: false,
      erasableSyntaxOnly: true,
    };
    expect(typeErrors(programs('types', 'every-mark'), settings).join('')).to.equal('');
  });

  it('compile under a lib that has no Symbol.asyncDispose', () => {
    const settings = { lib: ['es2022'], types: [], skipLibCheck: false };
    expect(typeErrors(programs('plain-lib'), settings).join('')).to.equal('');
  });
});
