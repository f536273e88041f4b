import { listingWarnings, type Warning } from '../../errors/warnings';
import { History } from '../../numerics/history';
import { MOST_NUMBERS } from '../../numerics/problem';
import { Recorder } from '../../numerics/recorder';
import { checkContinuation } from '../checks/continuation';
import { checkGuardsArmed, checkSchedulesKept, checkSchedulesMet } from '../checks/idle-events';
import type { FlatModel } from '../flat-model';
import { Integration } from './integration';
import { checkRoom } from './output-times';
import { Solution } from './solution';
import { planSolve, type SolveOptions } from './solve-options';
import { Surroundings } from './surroundings';

export { Surroundings };

/** Integrates a model from its initial values, and leaves the last state in its fields. */
export function solve(
  model: FlatModel,
  options: SolveOptions,
  surroundings = new Surroundings(),
): Solution {
  const { plan, times, dense } = planSolve(model, options);
  const warnings: Warning[] = [];
  let recorder!: Recorder;
  let history: History | undefined;

  return listingWarnings(warnings, () => {
    surroundings.checkStarted();
    const run = new Integration(model, plan, surroundings, () => {
      checkRoom(times.length - 1, model.names.length + model.outputs.length);
      recorder = new Recorder(model, model.names.length, times);
      if (dense) {
        const room = MOST_NUMBERS - recorder.values.length;
        history = new History(room, plan.to < plan.from ? -1 : 1, () => discreteColumns(model));
      }
      return { recorder, history };
    });
    const checkStart = checkContinuation(run, options);
    const solution = (status: Solution['status']): Solution =>
      new Solution({ run, recorder, history, warnings }, status);
    try {
      const status = run.run(() => solution('failed'));
      (checkStart ?? checkSchedulesMet)(run);
      checkGuardsArmed(run);
      checkSchedulesKept(run);
      for (const doubt of run.driver.inputs?.doubts() ?? []) model.warn('SERIES_GAP', doubt);
      run.looseAtol.finish();
      const result = solution(status);
      surroundings.checkParams();
      return result;
    } finally {
      history?.close();
      model.load(run.driver.step.y);
    }
  });
}

function discreteColumns(model: FlatModel): number[] {
  const columns = model.discretes.filter(({ column }) => column);
  const values = columns.length > 0 ? model.saveDiscretes() : {};
  return columns.map(({ name }) => Number(values[name]));
}
