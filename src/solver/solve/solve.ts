import { Breakdown } from '../../numerics/breakdown';
import { Driver } from '../../numerics/driver';
import { History } from '../../numerics/history';
import { MOST_NUMBERS } from '../../numerics/problem';
import { Recorder } from '../../numerics/recorder';
import { explainBreakdown } from './explain-breakdown';
import type { FlatModel } from '../flat-model';
import { Solution } from './solution';
import { SolveError } from './solve-error';
import { planSolve, type SolveOptions } from './solve-options';

/** Integrates a model from its initial values, and leaves the last state in its fields. */
export function solve(model: FlatModel, options: SolveOptions): Solution {
  const plan = planSolve(model, options);
  const recorder = new Recorder(model, model.names.length, plan.times);
  const history = plan.dense ? new History(MOST_NUMBERS - recorder.values.length) : undefined;
  const { rhs, events, readGuards, fire } = model;
  const problem = { rhs, events, readGuards, fire, initialValues: plan.initialValues };
  const driver = new Driver(problem, plan, recorder, history);
  const run = { model, from: plan.from, driver, recorder, history };
  try {
    return new Solution(run, driver.run());
  } catch (error) {
    if (!(error instanceof Breakdown)) throw error;
    const [code, message] = explainBreakdown(error.reason, model, plan, driver.step);
    throw new SolveError(code, message, driver.step.t, new Solution(run, 'failed'));
  } finally {
    model.load(driver.step.y);
  }
}
