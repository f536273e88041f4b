import { isThenable } from '../../runtime/promises';

/** Runs `action`, then `restore`: after a throw too, and for a promise when it settles. */
export function restoreAfter<R>(action: () => R, restore: () => void): R {
  let result: R;
  try {
    result = action();
  } catch (error) {
    restore();
    throw error;
  }
  if (isThenable(result)) {
    return Promise.resolve(result).finally(restore) as R;
  }
  restore();
  return result;
}
