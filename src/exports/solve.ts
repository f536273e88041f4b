export { Solution } from '../solver/solve/solution';
export { SolveError } from '../solver/solve/solve-error';
export type { SolveOptions } from '../solver/solve/solve-options';
export { Solver } from '../solver/solver';
export type { SteadyStateOptions } from '../solver/solve/steady-state';
