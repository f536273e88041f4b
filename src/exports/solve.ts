export { simulate } from '../solver/simulate';
export type { Simulation } from '../solver/solve/simulation';
export { type FiredEvent, Solution } from '../solver/solve/solution';
export { SolveError } from '../solver/solve/solve-error';
export type { SimulateOptions, SolveOptions } from '../solver/solve/solve-options';
export { Solver } from '../solver/solver';
export type { SteadyStateOptions } from '../solver/solve/steady-state';
