import { expect } from 'chai';
import { setFallbackHandler } from '../../../src/errors/warnings';

/** Gathers the warnings of each spec, which fails unless it takes them all out of the list. */
export function useWarnings() {
  const warnings = [];
  let before;
  beforeEach(() => void (before = setFallbackHandler((warning) => warnings.push(warning))));
  afterEach(() => {
    setFallbackHandler(before);
    expect(warnings.splice(0)).to.deep.equal([]);
  });
  return warnings;
}
