import { Breakdown } from '../breakdown';
import { Driver } from '../driver';
import type { Tolerance } from '../problem';
import { findConservationLaws } from './conservation';
import { Newton } from './newton';

/** How long the model runs before each further try, in its own unit of time. */
const SETTLING_TIMES = [1e-3, 1, 1e3, 1e6, 1e9];
const SETTLING_STEPS = 2000;

/**
 * A state at which `f` vanishes, with the conserved sums of `start`. Where Newton's method fails
 * from there, as from a singular Jacobian, the model runs for a while to give it a better start.
 */
export function findEquilibrium(
  f: (y: Float64Array, out: Float64Array) => void,
  start: Float64Array,
  tolerance: Tolerance,
  maxIterations: number,
): Float64Array | undefined {
  const newton = new Newton(f, findConservationLaws(f, start), tolerance);
  let root = newton.solve(start, maxIterations);
  let y = start;
  for (const duration of SETTLING_TIMES) {
    if (root) break;
    const { driver, failed } = settle(f, y, duration, tolerance);
    y = driver.step.y;
    root = newton.solve(y, maxIterations);
    if (failed) break;
  }
  return root;
}

function settle(
  f: (y: Float64Array, out: Float64Array) => void,
  initialValues: Float64Array,
  to: number,
  { atol }: Tolerance,
): { driver: Driver; failed: boolean } {
  const driver = new Driver(
    { initialValues, rhs: (_t, y, out) => f(y, out), events: [], readGuards() {}, fire() {} },
    { from: 0, to, method: 'auto', rtol: 1e-6, atol, maxSteps: SETTLING_STEPS },
  );
  try {
    driver.run();
    return { driver, failed: false };
  } catch (error) {
    if (error instanceof Breakdown) return { driver, failed: true };
    throw error;
  }
}
