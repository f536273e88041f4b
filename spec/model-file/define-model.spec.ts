import { expect } from 'chai';
import { defineModel } from '../../src/model-file/define-model';
import { expectError } from '../support/thrown';

describe('defineModel', () => {
  class Tank {}
  const refuses = (model, code, ...parts) => expectError(() => defineModel(model), code, ...parts);

  it('returns the model that it is given', () => {
    const model = { partials: [Tank], params: ['a.yml', 'b.yml'], solve: { to: 1 } };
    expect(defineModel(model)).to.equal(model);
  });

  it('refuses a misspelt option, of its own or of solve', () => {
    refuses({ partial: [Tank] }, 'UNKNOWN_OPTION', 'Did you mean "partials"?');
    refuses(
      { partials: [Tank], solve: { to: 1, rtoll: 1 } },
      'UNKNOWN_OPTION',
      'Did you mean "rtol"?',
    );
  });

  it('refuses an option of the wrong type', () => {
    const wrong = {
      partials: Tank,
      factories: [['prices', 1]],
      params: [1],
      solve: 10,
      setup: {},
      measure: 'peak',
      methods: [],
    };
    for (const [option, value] of Object.entries(wrong)) {
      refuses({ partials: [Tank], [option]: value }, 'INVALID_MODEL', `"${option}"`);
    }
    refuses(undefined, 'INVALID_ARGUMENT', 'as an object');
  });

  it('names a partial that is no class, and a method that is no function', () => {
    refuses({ partials: [Tank, undefined] }, 'INVALID_MODEL', 'partials[1]', 'its import');
    refuses({ methods: { score: 1 } }, 'INVALID_MODEL', '"score"');
  });

  it('keeps the method name "solve" for itself', () => {
    refuses({ methods: { solve() {} } }, 'INVALID_MODEL', '"solve" is taken');
  });

  it('refuses a model with nothing to run', () => {
    refuses({ solve: { to: 1 } }, 'INVALID_MODEL', 'nothing to run');
  });
});
