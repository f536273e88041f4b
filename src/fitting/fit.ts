import type { Scope } from '../injection/scope/scope';
import type { FitExperimentsOptions, FitOptions } from './options';
import type { FullFitResult } from './result';
import type * as FitRun from './run';

/**
 * Finds the parameters with which the scope's model best matches measurements, by least squares.
 * The scope's parameters are left as they were.
 *
 * @example
 * const { values } = fit(scope, { vary: ['Tank.leak'], data: { t: [0, 1, 2], level: [9, 5, 3] } });
 */
export function fit(scope: Scope, options: FitOptions | FitExperimentsOptions): FullFitResult;
/** The form with `data`, which is the one that `Parameters<typeof fit>` names. */
export function fit(scope: Scope, options: FitOptions): FullFitResult;
export function fit(scope: Scope, options: FitOptions | FitExperimentsOptions): FullFitResult {
  // Loaded here, since it brings all the integrators with it.
  return (require('./run') as typeof FitRun).runFit(scope, options);
}
