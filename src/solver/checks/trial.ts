// Finds all the faults of a model that show before a run, for `scope.validate()`.
import { WiretrixError } from '../../errors/wiretrix-error';
import { evaluate } from '../model/clock';
import { collect } from '../model/derivatives';
import { Layout } from '../model/layout';
import type { CompiledModel } from '../model/compiled-model';
import { checkPartial } from './partial-checks';
import type { Participant } from '../model/participant';

/** Reads the initial values, lays the model out, and tries each part once at t = 0. */
export function tryModel(
  participants: readonly Participant[],
  init: () => CompiledModel,
): WiretrixError[] {
  const faults: WiretrixError[] = [];
  const attempt = (action: () => void): void => {
    try {
      action();
    } catch (error) {
      if (!(error instanceof WiretrixError)) throw error;
      faults.push(error);
    }
  };

  for (const participant of participants) {
    attempt(() => checkPartial(participant));
    for (const variable of participant.variables) attempt(() => variable.readInitial());
  }
  if (faults.length > 0) return faults;
  const { faults: clashes } = new Layout(participants);
  if (clashes.length > 0) return clashes;

  attempt(() => {
    const model = init();
    const { layout, evaluator, initialValues: y } = model;
    const sums = new Float64Array(y.length);
    layout.seats.forEach((seat, i) =>
      attempt(() => evaluate(() => collect(layout, seat, evaluator.step(i, [0]), sums))),
    );
    attempt(() => model.readGuards(0, y, new Float64Array(model.events.length)));
    attempt(() => model.readOutputs(0, y, new Float64Array(model.outputs.length)));
    model.restart();
  });
  return faults;
}
