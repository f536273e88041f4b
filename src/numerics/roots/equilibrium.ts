import type { Algebra } from '../algebra';
import { Breakdown } from '../breakdown';
import { Driver } from '../driver';
import type { System } from '../linear/jacobian/neighbourhood';
import type { Tolerance } from '../problem';
import { findConservationLaws } from './conservation';
import { Newton } from './newton';
import { hasPoleBetween } from './pole';

/** How long the model runs before each further try, in its own unit of time. */
const SETTLING_TIMES = [1e-3, 1, 1e3, 1e6, 1e9];
const SETTLING_STEPS = 2000;
/** A first search that is far too coarse finds only a part of the size, so several may follow. */
const MOST_RESIZINGS = 3;
/** The part of the way from a root at which the flow near it is read. */
const NEAR = 1e-3;

interface Equations extends System {
  /** Given if it has algebraic elements. */
  readonly algebra?: Algebra;
}

/** A state at which the system vanishes, with the conserved sums of `start`. */
export function findEquilibrium(
  system: Omit<Equations, 'atol'>,
  start: Float64Array,
  { rtol, atol: given, sizing }: Tolerance,
  maxIterations: number,
): Float64Array | undefined {
  const atol = given.slice();
  let root = search({ ...system, atol }, start, rtol, maxIterations);
  // The elements that start at 0 show their size only at the root.
  for (let resizings = 0; root && sizing && resizings < MOST_RESIZINGS; resizings++) {
    const { unit, unsized } = sizing;
    const wanted = unit * unsized.reduce((size, i) => Math.max(size, Math.abs(root![i])), 0);
    if (!(wanted > 0 && wanted < atol[unsized[0]] / 1000)) break;
    for (const i of unsized) atol[i] = wanted;
    const finer = search({ ...system, atol }, start, rtol, maxIterations);
    if (!finer) break;
    root = finer;
  }
  return root;
}

/**
 * Where Newton's method fails from the start, as from a singular Jacobian, the model runs for a
 * while to give it a better one. So it does if the flow leads away from the root, which then stands
 * only if the model settles nowhere.
 */
function search(
  system: Equations,
  start: Float64Array,
  rtol: number,
  maxIterations: number,
): Float64Array | undefined {
  const { f, algebraic, algebra, atol } = system;
  let y = start.slice();
  if (algebraic?.length) new algebra!.Constraints(f, algebraic, { rtol, atol }).solve(y);
  const origin = y;
  let failed = false;
  let repelling: Float64Array | undefined;
  for (let tries = 0; ; tries++) {
    const root = y.slice();
    // A law may seem to hold only because some value happens to be next to nothing.
    const newton = new Newton(system, rtol, findConservationLaws(system, y, origin));
    if (newton.solve(root, maxIterations) && !hasPoleBetween(f, y, root)) {
      const far = [...y.keys()].filter((i) => isFar(y[i], root[i], atol[i]));
      if (far.length === 0 || !(repelling ?? repels(system, root, y, far))) return root;
      repelling ??= root;
    }
    if (failed || tries === SETTLING_TIMES.length) return repelling;
    ({ y, failed } = settle(system, y, SETTLING_TIMES[tries]));
  }
}

function isFar(a: number, b: number, atol: number): boolean {
  return Math.abs(a - b) > Math.max(Math.abs(a), Math.abs(b)) / 2 + atol / NEAR;
}

/**
 * Whether one of these elements moves away from the root, both at `y` and near the root. One whose
 * rate is linear on the way shows no sign of another root.
 */
function repels(
  { f, algebraic }: System,
  root: Float64Array,
  y: Float64Array,
  elements: readonly number[],
): boolean {
  const [there, near] = [y.slice(), y.slice()];
  const beside = root.map((value, i) => value + NEAR * (y[i] - value));
  f(y, there);
  f(beside, near);
  return elements.some(
    (i) =>
      there[i] * (y[i] - root[i]) > 0 &&
      near[i] * there[i] > 0 &&
      Math.abs(near[i] / there[i] / NEAR - 1) > NEAR ** 2 &&
      !algebraic?.includes(i),
  );
}

function settle(
  { f, atol, algebra, ...known }: Equations,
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
    { from: 0, to, method: 'auto', rtol: 1e-6, atol, algebra, maxSteps: SETTLING_STEPS },
  );
  try {
    driver.run();
    return { y: driver.step.y.slice(), failed: false };
  } catch (error) {
    if (error instanceof Breakdown) return { y: driver.step.y.slice(), failed: true };
    throw error;
  }
}
