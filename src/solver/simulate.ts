import { show } from '../errors/show';
import { WiretrixError } from '../errors/wiretrix-error';
import type * as Live from './solve/simulation';
import type { Simulation } from './solve/simulation';
import type { SimulateOptions } from './solve/solve-options';
import { Solver } from './solver';

/**
 * Starts a live run, which goes on as far as each call asks. The events of its first instant have
 * fired when it returns.
 *
 * @example
 * const game = simulate(scope.resolve(Solver));
 * game.advance(1 / 60);
 * draw(game.values.x);
 */
export function simulate(solver: Solver, options?: SimulateOptions): Simulation {
  if (!(solver instanceof Solver)) {
    throw new WiretrixError(
      'INVALID_ARGUMENT',
      `simulate takes a Solver first, as from scope.resolve(Solver), but got ${show(solver)}.`,
    );
  }
  const { startSimulation } = require('./solve/simulation') as typeof Live;
  const { model, surroundings } = solver.beginRun();
  try {
    return surroundings.during(() => startSimulation(model, options, surroundings));
  } catch (error) {
    surroundings.end();
    throw error;
  }
}
