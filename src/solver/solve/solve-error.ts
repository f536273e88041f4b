import type { ErrorCode } from '../../errors/codes';
import { WiretrixError } from '../../errors/wiretrix-error';
import type { Solution } from './solution';

/** A run that could not go on. The message gives the cause in the model's own names. */
export class SolveError extends WiretrixError {
  override name = 'SolveError';
  /** The time that the run reached. */
  readonly t: number;
  /** The rows and events up to then. Its `final` is the last good state. */
  declare readonly solution: Solution;

  /** @internal */
  constructor(code: ErrorCode, message: string, t: number, solution: Solution) {
    super(code, message);
    this.t = t;
    // Not enumerable, so that an uncaught error prints its message and not pages of numbers.
    Object.defineProperty(this, 'solution', { value: solution });
  }
}
