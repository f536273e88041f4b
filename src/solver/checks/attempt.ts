import { listingWarnings, type Warning } from '../../errors/warnings';

/**
 * Runs the user's code where the run itself might not, and so where it may fail without being at
 * fault. Returns whether it succeeded. Only what a strict handler throws for a warning passes on.
 */
export function attempt(action: () => void): boolean {
  const warnings: Warning[] = [];
  try {
    listingWarnings(warnings, action);
    return true;
  } catch (error) {
    if (warnings.length > 0) throw error;
    return false;
  }
}
