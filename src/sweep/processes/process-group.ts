/** Windows has no groups, but there Node itself ends the children of a process with it. */
export const HAS_GROUPS = process.platform !== 'win32';

/** Ends the child `pid`, with all that its runs have started. */
export function killGroup(pid: number): void {
  try {
    process.kill(HAS_GROUPS ? -pid : pid, 'SIGKILL');
  } catch {
    // None of them is left.
  }
}
