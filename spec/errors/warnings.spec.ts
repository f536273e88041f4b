import { expect } from 'chai';
import sinon from 'sinon';
import { listingWarnings, warn } from '../../src/errors/warnings';

describe('a warning', () => {
  afterEach(() => sinon.restore());

  it('goes to the console once for each distinct message, where there is no handler', () => {
    const printed = sinon.stub(console, 'warn');
    for (const message of ['First.', 'Second.', 'First.']) warn('NO_RATE', message);
    expect(printed.args.flat()).to.deep.equal([
      'wiretrix warning NO_RATE: First.',
      'wiretrix warning NO_RATE: Second.',
    ]);
  });

  it('is listed once by each call that is under way, whatever its handler', () => {
    const [outer, inner, handler] = [[], [], sinon.spy()];
    listingWarnings(outer, () => {
      warn('NO_RATE', 'a', handler);
      listingWarnings(inner, () => ['a', 'b'].forEach((text) => warn('NO_RATE', text, handler)));
    });
    warn('NO_RATE', 'c', handler);
    const both = ['a', 'b'].map((message) => ({ code: 'NO_RATE', message }));
    expect([outer, inner, handler.callCount]).to.deep.equal([both, both, 4]);
  });
});
