/** Numbers the evaluations of all models, so that `@cached` knows when its value is out of date. */
export const clock = {
  /** The evaluation under way, or 0. */
  now: 0,
  last: 0,
  /** Until a class uses `@cached`, generated code leaves the clock alone. */
  needed: false,
};

/** Starts an evaluation, or with `cache` false a stretch without one. Returns what to end it with. */
export function beginEvaluation(cache = true): number {
  const outer = clock.now;
  clock.now = cache ? ++clock.last : 0;
  return outer;
}

export function endEvaluation(outer: number): void {
  clock.now = outer;
}

export function evaluate<T>(action: () => T): T {
  const outer = beginEvaluation();
  try {
    return action();
  } finally {
    endEvaluation(outer);
  }
}
