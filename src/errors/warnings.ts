import type { WarningCode } from './codes';

/** A likely slip that wiretrix cannot refuse. Branch on `code`, which is stable. */
export interface Warning {
  readonly code: WarningCode;
  /** Names the class, the member and the remedy. */
  readonly message: string;
}

/** Takes warnings in place of the console. Throw from it to be strict. */
export type WarningHandler = (warning: Warning) => void;

/** A process that makes ever new messages must not keep them all. */
const MOST_REMEMBERED = 10_000;

const printed = new Set<string>();
const lists: Warning[][] = [];
let muted = 0;

let fallback: WarningHandler = ({ code, message }) => {
  if (printed.has(message)) return;
  if (printed.size === MOST_REMEMBERED) printed.clear();
  printed.add(message);
  console.warn(`wiretrix warning ${code}: ${message}`);
};

/** Gives a warning to `handler`, which is that of the scope concerned if there is one. */
export function warn(code: WarningCode, message: string, handler = fallback): void {
  if (muted > 0) return;
  const warning = { code, message };
  for (const list of lists) if (!list.some((seen) => seen.message === message)) list.push(warning);
  handler(warning);
}

/** Adds to `list` each distinct warning that is given during `action`, whatever its handler. */
export function listingWarnings<T>(list: Warning[], action: () => T): T {
  lists.push(list);
  try {
    return action();
  } finally {
    lists.pop();
  }
}

/** Drops the warnings that are given during `action`: for trials that are not the user's own. */
export function withoutWarnings<T>(action: () => T): T {
  muted++;
  try {
    return action();
  } finally {
    muted--;
  }
}

/** Whether a warning would be dropped, so that a check for it can be spared. */
export function warningsAreMuted(): boolean {
  return muted > 0;
}

/** Replaces the console as the handler of last resort, and returns the one before. */
export function setFallbackHandler(handler: WarningHandler): WarningHandler {
  const before = fallback;
  fallback = handler;
  return before;
}
