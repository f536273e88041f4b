import type { Rhs } from './evaluator';

/** What a model's generated code and the code around it both see. */
export class Run {
  /** Set when the model no longer matches its partials. */
  stale = false;
  /** Whether the fields are as the solver last recorded them, apart from the user's assignments. */
  settled = false;
  /** The index of the partial whose `step` is running, or -1: for naming it in an error. */
  stepping = -1;
  /** The guard, output or event that is running. */
  label: string | undefined = undefined;

  /** `retry` serves someone who has kept the `rhs` of a stale model. */
  constructor(readonly retry: Rhs) {}

  retire(): void {
    this.stale = true;
  }
}
