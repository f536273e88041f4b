import { quote } from '../errors/show';
import type { Outcome } from '../numerics/least-squares/levenberg-marquardt';
import type { FitPlan } from './plan';

/** How the user writes an option of a fit: in code, or as a flag. */
export type Spelling = Readonly<Record<'maxIterations' | 'starts', string>>;

/** Why a search ended, and what to do if that was not at a minimum. */
export function reasonFor(
  { ending, x, lost }: Outcome,
  { unknowns, maxIterations }: FitPlan,
  spelling: Spelling,
): string {
  const keys = (test: (j: number) => boolean): string =>
    unknowns.flatMap(({ key }, j) => (test(j) ? quote(key) : [])).join(', ');
  const elsewhere = `Start nearer, or give bounds and ${spelling.starts}.`;
  switch (ending) {
    case 'minimum': {
      const held = keys((j) => x[j] === unknowns[j].min || x[j] === unknowns[j].max);
      return `The sum of squares is at a minimum${held && `, with ${held} at a bound`}.`;
    }
    case 'iterations':
      return `The sum of squares was still falling after ${maxIterations} ${maxIterations === 1 ? 'iteration' : 'iterations'}. Start nearer, vary fewer parameters, or raise ${spelling.maxIterations}.`;
    case 'plateau':
      return `The search came to where ${keys((j) => lost.includes(j))} no longer changes the model, or makes it fail. ${elsewhere}`;
    case 'stalled':
      return `No step lowers the sum of squares, though its slope is not zero: the model may jump or fail near these values. ${elsewhere}`;
  }
}
