import type { Integrator } from '../integrator';
import { BandShape } from '../linear/band-shape';
import type { Bandwidth } from '../problem';
import type { Step } from '../step';
import { Auto } from './auto';
import { Custom } from './custom';
import { Dop853 } from './dop853';
import { Dopri5 } from './dopri5';
import type { Method } from './method';
import { Radau } from './radau';
import { Rk4 } from './rk4';

export const METHOD_NAMES = ['auto', 'dopri5', 'dop853', 'radau', 'rk4'] as const;

/** The built-in methods of `solve`. */
export type MethodName = 'auto' | 'dopri5' | 'dop853' | 'radau' | 'rk4';

export interface MethodOptions {
  readonly method: MethodName | Integrator;
  readonly bandwidth?: Bandwidth;
  readonly dt?: number;
  readonly maxSteps: number;
}

export function createMethod(step: Step, options: MethodOptions): Method {
  const { method, bandwidth, dt, maxSteps } = options;
  switch (method) {
    case 'auto':
      return new Auto(step, new Dopri5(step), new BandShape(step.size, bandwidth), maxSteps);
    case 'dopri5':
      return new Dopri5(step);
    case 'dop853':
      return new Dop853(step);
    case 'radau':
      return new Radau(step, new BandShape(step.size, bandwidth));
    case 'rk4':
      return new Rk4(step);
    default:
      return new Custom(step, method, dt === undefined);
  }
}
