// What only a model with algebraic elements needs. `@algebraic` brings it and the run is handed it,
// so a page with no such model does without.
import { Constrained } from './methods/constrained';
import { Constraints } from './roots/constraints';

export const ALGEBRA = { Constrained, Constraints };

export type Algebra = typeof ALGEBRA;
