import { readsDuring, type Read, type Series } from './series-reads';
import type { Step } from './step';

/** A series that the model reads as a function of time. */
interface Input {
  readonly series: Series;
  /** The model's time at which it reads the series at `x`. */
  readonly timeOf: (x: number) => number;
  readonly pace: number;
}

/**
 * Finds the series that drive a model, so that steps can end on their corners and no storm falls
 * between two. A series is also a table to look up, so each is tried at two later times with the
 * same state: it is an input if its argument then moves in step, as `t` or `(t - lag) / 60` does.
 */
export class Inputs {
  readonly #found: Input[] = [];
  readonly #tried = new Set<Series>();

  constructor(private readonly step: Step) {}

  /**
   * The corners of any new input, among the reads that the slope at the start of the step took.
   * `aside` runs an evaluation at a point that the run may never reach, and leaves no trace of it.
   */
  cornersOf(
    first: readonly Read[],
    goal: number,
    aside = (evaluate: () => void): void => evaluate(),
  ): number[] {
    const { step } = this;
    const fresh = first.filter(([series]) => !this.#tried.has(series));
    if (fresh.length === 0 || goal === step.t) return [];

    const times = [0.2, 0.4, 0.6].map((part) => step.t + part * (goal - step.t));
    const [early, middle, late] = times.map((t) =>
      readsDuring(() => aside(() => step.rhs(t, step.y, step.error))),
    );
    step.evaluations += times.length;
    const seen = new Map<Series, number[]>(fresh.map(([series]) => [series, []]));
    const added = early.flatMap(([series, x], i): Input[] => {
      const starts = seen.get(series);
      if (!starts || starts.includes(x) || late[i]?.[0] !== series) return [];
      starts.push(x);
      const change = late[i][1] - x;
      if (!(Math.abs(middle[i]?.[1] - x - change / 2) < 1e-6 * Math.abs(change))) return [];
      const pace = (times[2] - times[0]) / change;
      const exact = x === times[0] && pace === 1;
      return [{ series, pace, timeOf: (at) => (exact ? at : times[0] + (at - x) * pace) }];
    });
    for (const [series] of fresh) this.#tried.add(series);
    this.#found.push(...added);
    return added.flatMap(({ series, timeOf }) => series.corners().map(timeOf));
  }

  /** A warning for each input that lacks values for much of the run from `from` until now. */
  doubts(from: number): string[] {
    return this.#found.flatMap(({ series, pace, timeOf }) => {
      const span = [from, this.step.t].map((t) => (t - timeOf(0)) / pace);
      return series.doubtAbout(span.sort((a, b) => a - b)) ?? [];
    });
  }
}
