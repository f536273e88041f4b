/** Any array of numbers. */
export type Numbers = { length: number; [index: number]: number };

export type Rhs = (t: number, y: ArrayLike<number>, out: Numbers) => void;

/** What a model's generated code and the code around it both see. */
export class Run {
  /** Whether the fields are as the solver last recorded them, apart from the user's assignments. */
  settled = false;
  /** Which `step` or `@beforeStep` is running, as `Layout.labelOf` counts them, or -1. */
  stepping = -1;
  /** The guard, output or event that is running. */
  label: string | undefined = undefined;

  /** The length of the state, or -1 once stale, so that `rhs` checks both in one comparison. */
  size = 0;

  /** `retry` serves someone who has kept the `rhs` of a stale model. */
  constructor(
    size: number,
    readonly retry: Rhs,
  ) {
    this.size = size;
  }

  /** Whether the model no longer matches its partials. */
  get stale(): boolean {
    return this.size < 0;
  }

  retire(): void {
    this.size = -1;
  }
}
