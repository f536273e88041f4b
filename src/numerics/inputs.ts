import { readsDuring, type Read, type Series } from './series-reads';
import type { Step } from './step';

/** A series that the model reads as a function of time. */
interface Input {
  readonly series: Series;
  /** The model's time at which it reads the series at `x`. */
  readonly timeOf: (x: number) => number;
  readonly pace: number;
  /** The model's time at which it was found. */
  readonly since: number;
}

/** Runs an evaluation at a point that the run may never reach, and leaves no trace of it. */
export type Aside = (evaluate: () => void) => void;

/** A model that looks its tables up ever differently is listened to only so often. */
const MOST_LISTENINGS = 100;

/**
 * Finds the series that drive a model, so that steps can end on their corners and no storm falls
 * between two. A series is also a table to look up, so each is tried at three other times with the
 * same state: it is an input if its argument then moves in step, as `t` or `(t - lag) / 60` does.
 */
export class Inputs {
  readonly #found: Input[] = [];
  readonly #tried = new Set<Series>();
  /** What the last evaluation that was listened to added to `seriesReads.sum`. */
  #sum = 0;
  #listenings = 0;

  constructor(
    private readonly step: Step,
    private readonly aside: Aside = (evaluate) => evaluate(),
  ) {}

  /** The corners of any new input, among the reads that the slope at the start of the step took. */
  cornersAtStart(reads: readonly Read[], goal: number): number[] {
    const { t, y } = this.step;
    if (goal === t) return [];
    return this.#cornersOf(
      reads,
      t,
      y,
      [0.2, 0.4, 0.6].map((part) => t + part * (goal - t)),
    );
  }

  /**
   * The same at the end of an attempt, if its evaluations added another mean `sum` than was known.
   * The trials keep close to it, as a part of the run's `span`, since the reading may soon stop.
   */
  cornersAtEnd(sum: number, span: number): number[] {
    if (sum === this.#sum || this.#listenings++ >= MOST_LISTENINGS) return [];
    const { step } = this;
    const { end, next } = step;
    const reads = readsDuring(() => step.evaluate(1, next, step.vector()));
    return this.#cornersOf(
      reads,
      end,
      next,
      [1e-4, 2e-4, 3e-4].map((part) => end + part * span),
    );
  }

  #cornersOf(reads: readonly Read[], since: number, y: Float64Array, times: number[]): number[] {
    const { step } = this;
    this.#sum = reads.reduce((sum, [{ serial }]) => sum + serial, 0);
    const fresh = reads.filter(([series]) => !this.#tried.has(series));
    if (fresh.length === 0) return [];

    const [early, middle, late] = times.map((t) =>
      readsDuring(() => this.aside(() => step.rhs(t, y, step.vector()))),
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
      return [{ series, pace, since, timeOf: (at) => (exact ? at : times[0] + (at - x) * pace) }];
    });
    for (const [series] of fresh) this.#tried.add(series);
    this.#found.push(...added);
    return added.flatMap(({ series, timeOf }) => series.corners().map(timeOf));
  }

  /** A warning for each input that lacks values for much of the run since it was found. */
  doubts(): string[] {
    return this.#found.flatMap(({ series, pace, since, timeOf }) => {
      const span = [since, this.step.t].map((t) => (t - timeOf(0)) / pace);
      return series.doubtAbout(span.sort((a, b) => a - b)) ?? [];
    });
  }
}

export function followInputs(step: Step, aside?: Aside): Inputs {
  return new Inputs(step, aside);
}
