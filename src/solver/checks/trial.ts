// Finds all the faults of a model that show before a run, for `scope.validate()`.
import { WiretrixError } from '../../errors/wiretrix-error';
import { collect } from '../model/derivatives';
import { Layout } from '../model/layout';
import type { CompiledModel } from '../model/compiled-model';
import { checkPartial } from './partial-checks';
import type { Submodel } from '../model/submodel';

/** Reads the initial values, lays the model out, and tries each part once at t = 0. */
export function tryModel(
  submodels: readonly Submodel[],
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

  for (const submodel of submodels) {
    attempt(() => checkPartial(submodel));
    const settled = submodel.run?.settled ?? false;
    for (const field of submodel.fields) attempt(() => field.readInitial(settled));
  }
  if (faults.length > 0) return faults;
  const { faults: clashes } = new Layout(submodels);
  if (clashes.length > 0) return clashes;

  attempt(() => {
    const model = init();
    const { layout, evaluator, initialValues: y } = model;
    const start = { t: 0, y };
    model.begin(start, { rtol: 1e-6, atol: y.map(() => 1e-9) }, true).probeAt(start);
    model.load(y);
    const sums = new Float64Array(y.length);
    evaluator.prepared([0], () =>
      layout.blocks.forEach((block, i) =>
        attempt(() => collect(layout, block, evaluator.step(i, [0]), sums)),
      ),
    );
    for (const schedule of model.schedules) attempt(() => void schedule.readTiming());
    attempt(() => model.readGuards(0, y, new Float64Array(model.events.length)));
    attempt(() => model.readOutputs(0, y, new Float64Array(model.outputs.length)));
    model.restart();
  });
  // A reading that needs an evaluation meets the fault of a step again.
  return [...new Map(faults.map((fault) => [fault.message, fault])).values()];
}
