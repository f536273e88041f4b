import type { ErrorCode } from './codes';

/**
 * Everything that wiretrix itself throws. Branch on `code`, which is stable; the message is for
 * people. An exception from your own code passes through as it is, or as the `cause`.
 */
export class WiretrixError extends Error {
  override name = 'WiretrixError';
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
  }
}

/** The message of whatever was thrown, which need not be an `Error`. */
export function messageOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown);
}
