export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as Partial<PromiseLike<unknown>> | null | undefined)?.then === 'function';
}

/**
 * Whether a result that was needed at once is a promise. If so it is given up, so that its
 * rejection does not end the process before the caller's own error is seen.
 */
export function cameTooLate(result: unknown): result is PromiseLike<unknown> {
  if (!isThenable(result)) return false;
  result.then(undefined, () => {});
  return true;
}
