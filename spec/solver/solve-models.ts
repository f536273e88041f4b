import { createScope, partial, Solver, variable } from 'wiretrix';

/** The Solver of a fresh scope with these classes. */
export function solverOf(...partials) {
  return createScope({ params: {}, partials }).resolve(Solver);
}

/** A Solver for y' = slope(t, y). */
export function equation(initial, slope) {
  @partial()
  class Equation {
    @variable() y = initial;

    step(_state, t) {
      return { y: slope(t, this.y) };
    }
  }
  return solverOf(Equation);
}
