import type { Algebra } from '../algebra';
import type { Integrator } from '../integrator';
import type { Step } from '../step';
import { Auto, type AutoOptions } from './auto';
import { Bdf } from './bdf';
import { Custom } from './custom';
import { Dop853 } from './dop853';
import { Dopri5 } from './dopri5';
import { Linearisation } from './linearisation';
import type { Method } from './method';
import { Radau } from './radau';
import { Rk4 } from './rk4';

export const METHOD_NAMES = ['auto', 'dopri5', 'dop853', 'radau', 'bdf', 'rk4'] as const;

/** The built-in methods of `solve`. */
export type MethodName = 'auto' | 'dopri5' | 'dop853' | 'radau' | 'bdf' | 'rk4';

export interface MethodOptions extends AutoOptions {
  readonly method: MethodName | Integrator;
  readonly dt?: number;
  /** Given for a problem with algebraic elements. */
  readonly algebra?: Algebra;
}

export function createMethod(step: Step, options: MethodOptions): Method {
  const { method: choice } = options;
  if (choice !== 'auto') step.countFor(typeof choice === 'string' ? choice : 'custom');
  const make = (): Method => create(step, options);
  return step.problem.algebraic?.length ? new options.algebra!.Constrained(step, make) : make();
}

function create(step: Step, options: MethodOptions): Method {
  const { method, bandwidth, dt } = options;
  switch (method) {
    case 'auto':
      return new Auto(step, options);
    case 'dopri5':
      return new Dopri5(step);
    case 'dop853':
      return new Dop853(step);
    case 'radau':
      return new Radau(step, new Linearisation(step, bandwidth));
    case 'bdf':
      return new Bdf(step, new Linearisation(step, bandwidth));
    case 'rk4':
      return new Rk4(step);
    default:
      return new Custom(step, method, dt === undefined);
  }
}
