import { checkOptions } from '../errors/check-options';
import { quote } from '../errors/show';
import { didYouMean } from '../errors/suggest';
import { listingWarnings, warn, type Warning } from '../errors/warnings';
import { WiretrixError } from '../errors/wiretrix-error';
import { coreOf, type Scope } from '../injection/scope/scope';
import type { Outcome } from '../numerics/least-squares/levenberg-marquardt';
import { sumOfSquares } from '../numerics/least-squares/problem';
import { Uncertainty } from '../numerics/least-squares/uncertainty';
import { OptionChecks } from '../solver/solve/option-checks';
import { fitted } from './bands';
import { doubtsOf } from './doubts';
import { inExperiment } from './experiment';
import { doubtOfTimes } from './late-data';
import { attempt } from './objective';
import type { FitExperimentsOptions, FitOptions } from './options';
import { byKey } from './parameters';
import { type FitPlan, planFit } from './plan';
import { reasonFor, type Spelling } from './reason';
import type { FittedExperiment, FullFitResult } from './result';
import { search } from './search';

const IN_CODE: Spelling = { maxIterations: '"maxIterations"', starts: '"starts"' };

export function runFit(scope: Scope, options: FitOptions | FitExperimentsOptions): FullFitResult {
  const warnings: Warning[] = [];
  return listingWarnings(warnings, () => {
    const plan = planFit(scope, options);
    const doubts = plan.experiments.map(({ data: { times }, given }) =>
      doubtOfTimes(times[0], times[times.length - 1], given.solve ?? {}),
    );
    if (doubts.every(Boolean))
      warn('DOUBTFUL_TIME', `In the data of the fit, ${doubts[0]}`, coreOf(scope).onWarning);
    const result = conclude(scope, plan, search(plan), IN_CODE);
    if (!result.converged) {
      warn('DOUBTFUL_FIT', `The fit did not converge. ${result.reason}`, coreOf(scope).onWarning);
    }
    return Object.assign(result, { warnings });
  });
}

/** The result of a search. It warns of a minimum that is not to be trusted. */
export function conclude(
  scope: Scope,
  plan: FitPlan,
  outcome: Outcome,
  spelling: Spelling,
): Omit<FullFitResult, 'warnings'> {
  const { unknowns } = plan;
  const uncertainty = new Uncertainty(outcome);
  const estimate = { unknowns, outcome, uncertainty };
  const converged = outcome.ending === 'minimum';
  for (const doubt of converged ? doubtsOf(plan.experiments, estimate, spelling.starts) : []) {
    warn('DOUBTFUL_FIT', doubt, coreOf(scope).onWarning);
  }
  const experiments = plan.experiments.map((each) =>
    inExperiment(each.name, () => fitted(each, estimate)),
  );
  // The instances are left as the run of `solution` leaves them.
  const [first] = plan.experiments;
  attempt(() => first.solve(outcome.x, { ...first.curve, onProgress: undefined }));
  const result = {
    values: byKey(unknowns, outcome.x),
    standardErrors: byKey(unknowns, uncertainty.standardErrors),
    covariance: byKey(
      unknowns,
      uncertainty.covariance.map((row) => byKey(unknowns, row)),
    ),
    sumOfSquares: sumOfSquares(outcome),
    converged,
    reason: reasonFor(outcome, plan, spelling),
    solution: experiments[0].solution,
  };
  return withExperiments(result, experiments);
}

function withExperiments<T extends object>(
  result: T,
  experiments: FittedExperiment[],
): T & Pick<FullFitResult, 'experiments' | 'solutions' | 'band'> {
  const names = experiments.map(({ name = '0' }) => name);
  const solutions = Object.fromEntries(experiments.map(({ solution }, i) => [names[i], solution]));
  const band: FullFitResult['band'] = (name, options) => {
    checkOptions('band', options, ['level', 'experiment']);
    const level = new OptionChecks('band').number('level', options?.level ?? 0.95, [
      (value) => value > 0 && value < 1,
      'a number between 0 and 1, such as 0.95',
    ]);
    const wanted = String(options?.experiment ?? names[0]);
    if (names.includes(wanted)) return experiments[names.indexOf(wanted)].band(name, level);
    throw new WiretrixError(
      'UNKNOWN_NAME',
      `The fit has no experiment ${quote(wanted)}.${didYouMean(wanted, names)}`,
    );
  };
  const hidden = { enumerable: false };
  return Object.defineProperties(
    { ...result, experiments, solutions, band },
    { experiments: hidden, solutions: hidden, band: hidden },
  );
}
