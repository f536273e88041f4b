import type { ErrorCode } from '../errors/codes';
import { WiretrixError } from '../errors/wiretrix-error';

/** How the command ends. A command that has itself reported a failure sets `process.exitCode`. */
export const EXIT = { success: 0, runFailed: 1, wrongInput: 2 } as const;

/** The faults of a run whose input was in order. Every other code is wrong input. */
const RUN_FAILURES: readonly ErrorCode[] = [
  'NOT_FINITE',
  'STEP_TOO_SMALL',
  'TOO_MANY_STEPS',
  'EVENT_PILE_UP',
  'NO_STEADY_STATE',
  'FIT_FAILED',
  'DISPOSAL_FAILED',
  'WORKER_FAILED',
];

/** The exit status for whatever ended a command. */
export function exitStatusOf(thrown: unknown): number {
  const wrongInput = thrown instanceof WiretrixError && !RUN_FAILURES.includes(thrown.code);
  return wrongInput ? EXIT.wrongInput : EXIT.runFailed;
}
