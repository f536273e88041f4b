import { expect } from 'chai';

/** What `action` throws. Fails if it returns. */
export function thrown(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  expect.fail('Nothing was thrown.');
}

/** What `promise` rejects with. Fails if it resolves. */
export function rejection(promise) {
  return promise.then(
    () => expect.fail('The promise did not reject.'),
    (error) => error,
  );
}

/** Checks that `action` throws an error with this code, whose message holds each of `parts`. */
export function expectError(action, code, ...parts) {
  const error = thrown(action);
  expect(error.code, error.stack).to.equal(code);
  for (const part of parts) expect(error.message).to.include(part);
  return error;
}
