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

/** Above this tolerance DOP853 saves little, and DOPRI5 judges its error better at kinks. */
const HIGH_ORDER_RTOL = 1e-10;

export interface MethodOptions {
  readonly method: MethodName | Integrator;
  readonly bandwidth?: Bandwidth;
  readonly dt?: number;
  readonly maxSteps: number;
}

export function createMethod(step: Step, options: MethodOptions): Method {
  const { method, bandwidth, dt, maxSteps } = options;
  switch (method) {
    case 'auto': {
      const explicit = step.rtol <= HIGH_ORDER_RTOL ? new Dop853(step) : new Dopri5(step);
      return new Auto(step, explicit, new BandShape(step.size, bandwidth), maxSteps);
    }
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
