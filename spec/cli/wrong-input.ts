import { expect } from 'chai';
import type { Outcome } from '../support/command';

/** Checks that a command ended with status 2, no result, and a message with no stack. */
export async function expectWrongInput(running: Promise<Outcome>, ...parts: string[]) {
  const { status, stdout, stderr } = await running;
  expect({ status, stdout }, stderr).to.deep.equal({ status: 2, stdout: '' });
  expect(stderr)
    .to.match(/^error: /)
    .and.not.match(/^\s+at /m);
  for (const part of parts) expect(stderr).to.include(part);
}
