/** One step for an `Integrator` to try. Read it during the call only: it is used again. */
export interface TrialStep {
  /** The time at the start. */
  readonly t: number;
  /** The length of the step, which is negative in a run backwards. */
  readonly h: number;
  /** The state at the start, and its derivative. Do not change them. */
  readonly y: Float64Array;
  readonly slope: Float64Array;
  /** Writes the model's derivatives at any state, and any time within the step, into `out`. */
  readonly rhs: (t: number, y: Float64Array, out: Float64Array) => void;
  /** Write the state at `t + h` here. A `NaN` asks for a shorter step. */
  readonly next: Float64Array;
  /** Write the estimated error of each element of `next` here, unless the run has a fixed `dt`. */
  readonly error: Float64Array;
}

/**
 * A one-step method of your own, for the `method` option of `solve`. It only tries steps: their
 * sizes, the outputs, the stops and the events are handled as for the built-in methods.
 *
 * @example
 * const euler: Integrator = {
 *   order: 1,
 *   create: () => ({ h, y, slope, next }) => y.forEach((v, i) => (next[i] = v + h * slope[i])),
 * };
 * solver.solve({ to: 1, method: euler, dt: 0.001 });
 */
export interface Integrator {
  /** The method's order of convergence: 1 for Euler's, 4 for the classical Runge-Kutta. */
  readonly order: number;
  /**
   * Called once per run with the length of the state, to make any work arrays. Returns the function
   * that tries a step. That may be called several times from one start, so it keeps no history.
   */
  create(size: number): (step: TrialStep) => void;
}
