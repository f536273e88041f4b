import { quote } from '../../../errors/show';
import type { FullFitResult } from '../../../fitting/result';
import { shortNumber } from '../../../report/axis';
import { columns, numberText } from '../../format';
import type { MeasuredData } from './measured-data';

/** Weaker correlations say little, and there is one for each pair. */
const NOTABLE = 0.5;
const MOST_CORRELATIONS = 10;

/** An interrupted fit has only its values. */
export type Findings = Pick<FullFitResult, 'values' | 'sumOfSquares' | 'converged' | 'reason'> &
  Partial<Pick<FullFitResult, 'standardErrors' | 'covariance'>>;

export function resultText(findings: Findings, data: MeasuredData): string {
  const { values, standardErrors, sumOfSquares, converged, reason } = findings;
  const error = (key: string): string =>
    Number.isFinite(standardErrors![key])
      ? `± ${shortNumber(standardErrors![key], 3)}`
      : '(the data cannot tell its error)';
  const rows = Object.entries(values).map(([key, value]) => [
    key,
    shortNumber(value),
    standardErrors ? error(key) : '',
  ]);
  const { experiments, timeHeaders, clock } = data;
  const pairs = correlations(findings);
  return [
    columns(rows),
    `Sum of squares: ${numberText(sumOfSquares)}`,
    pairs.length > 0 && `Strongest correlations:\n${columns(pairs, '  ')}`,
    `Time: the column ${timeHeaders.map(quote).join(' or ')}${clock.counting}`,
    experiments.length > 1 && `Experiments: ${experiments.length}`,
    converged && reason,
  ]
    .filter(Boolean)
    .join('\n');
}

function correlations({ covariance = {}, standardErrors: errors = {} }: Findings): string[][] {
  return Object.keys(covariance)
    .flatMap((a, i, keys) =>
      keys.slice(i + 1).map((b) => ({ a, b, r: covariance[a][b] / errors[a] / errors[b] })),
    )
    .filter(({ r }) => Math.abs(r) >= NOTABLE)
    .sort((one, other) => Math.abs(other.r) - Math.abs(one.r))
    .slice(0, MOST_CORRELATIONS)
    .map(({ a, b, r }) => [a, b, r.toFixed(4).padStart(7)]);
}
