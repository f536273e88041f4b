import { setFallbackHandler, type WarningHandler } from '../../src/errors/warnings';

/** Makes a warning that no handler takes an error, in the enclosing `describe`. Call it first. */
export function refuseWarnings(): void {
  let fallback: WarningHandler;
  before(() => {
    fallback = setFallbackHandler(({ code, message }) => {
      throw new Error(`Warning ${code}: ${message}`);
    });
  });
  after(() => void setFallbackHandler(fallback));
}
