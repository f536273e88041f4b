import type { Interpolant } from '../interpolant';

/** A way to take the `Step` that it was made with. All else is the driver's work. */
export interface Method {
  /** The power of the step size with which the estimated error grows. */
  readonly errorPower: number;
  /** Forgets earlier steps: the run begins, or the model may have jumped. */
  restart(): void;
  /** Moves the algebraic values of the step's `y` to where their residuals vanish. True for a jump. */
  reconcile?(): boolean;
  /**
   * Tries the step and proposes the size of the next attempt. If it returns true, `next` and
   * `nextSlope` are finite and within the tolerance.
   */
  attempt(): boolean;
  /** Writes the dense output of a good attempt. False if the model was not finite on the way. */
  interpolate(path: Interpolant): boolean;
}

/** An explicit method that can tell when stability, not accuracy, is what limits its steps. */
export interface ExplicitMethod extends Method {
  /** Whether the good attempt just made was near the edge of the method's stability. */
  looksStiff(): boolean;
}
