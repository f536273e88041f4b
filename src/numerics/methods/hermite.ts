import { END_NODES, type Interpolant } from '../interpolant';
import type { Step } from '../step';

/**
 * Writes the cubic that has the state and the derivative of both ends of a step. The coefficients
 * beyond the fourth, which leave those ends alone, are the caller's to write.
 */
export function writeHermite(step: Step, path: Interpolant, terms: Interpolant['terms']): void {
  const { size, h, y, slope, next, nextSlope } = step;
  const c = path.coefficients;
  path.terms = terms;
  path.nodes = END_NODES;
  for (let i = 0, k = 0; i < size; i++, k += terms) {
    const change = next[i] - y[i];
    const bend = change - h * slope[i];
    c[k] = y[i];
    c[k + 1] = change;
    c[k + 2] = bend;
    c[k + 3] = h * nextSlope[i] - change - bend;
  }
}
