import { Breakdown } from '../breakdown';
import { Driver } from '../driver';
import type { System } from '../linear/jacobian/neighbourhood';
import { findConservationLaws } from './conservation';
import { Constraints } from './constraints';
import { Newton } from './newton';
import { hasPoleBetween } from './pole';

/** How long the model runs before each further try, in its own unit of time. */
const SETTLING_TIMES = [1e-3, 1, 1e3, 1e6, 1e9];
const SETTLING_STEPS = 2000;

/**
 * A state at which the system vanishes, with the conserved sums of `start`. Where Newton's method
 * fails from there, as from a singular Jacobian, the model runs for a while to give it a better start.
 */
export function findEquilibrium(
  system: System,
  start: Float64Array,
  rtol: number,
  maxIterations: number,
): Float64Array | undefined {
  const { f, algebraic, atol } = system;
  let y = start.slice();
  if (algebraic?.length) new Constraints(f, algebraic, { rtol, atol }).solve(y);
  const origin = y;
  let failed = false;
  for (let tries = 0; ; tries++) {
    const root = y.slice();
    // A law may seem to hold only because some value happens to be next to nothing.
    const newton = new Newton(system, rtol, findConservationLaws(system, y, origin));
    if (newton.solve(root, maxIterations) && !hasPoleBetween(f, y, root)) return root;
    if (failed || tries === SETTLING_TIMES.length) return undefined;
    ({ y, failed } = settle(system, y, SETTLING_TIMES[tries]));
  }
}

function settle(
  { f, atol, ...known }: System,
  initialValues: Float64Array,
  to: number,
): { y: Float64Array<ArrayBuffer>; failed: boolean } {
  const driver = new Driver(
    {
      ...known,
      initialValues,
      rhs: (_t, y, out) => f(y, out),
      events: [],
      readGuards() {},
      fire() {},
    },
    { from: 0, to, method: 'auto', rtol: 1e-6, atol, maxSteps: SETTLING_STEPS },
  );
  try {
    driver.run();
    return { y: driver.step.y.slice(), failed: false };
  } catch (error) {
    if (error instanceof Breakdown) return { y: driver.step.y.slice(), failed: true };
    throw error;
  }
}
