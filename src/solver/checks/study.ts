// What the checks can tell from a model's source alone, and keep from one run to the next.
import { HAS_PARSER } from '../../runtime/syntax';
import type { Actions } from '../model/actions';
import type { Layout, Slot } from '../model/layout';
import type { Readings } from '../model/readings';
import { Effects } from '../model/source/effects';
import type { Submodel } from '../model/submodel';
import { CarriedFields } from './carried-fields';
import { CarriedGenerators } from './carried-generators';
import { CarriedPrivates } from './carried-privates';
import { withoutRates, writtenAssignments } from './step-slips';

export interface Studied {
  readonly layout: Layout;
  readonly submodels: readonly Submodel[];
  readonly actions: Actions;
  readonly guards: Readings;
  readonly columns: Readings;
}

export class Study {
  readonly effects: Effects;
  /** Whether an evaluation may read what an earlier one has left, or calls code that is not seen. */
  readonly doubtful: boolean;
  /** The guards or outputs that may read what an evaluation sets in a way that the source hides. */
  readonly unsure: Readings[] = [];
  /** A message for each assignment to a variable. */
  readonly assignments: readonly string[];
  readonly withoutRates: ReadonlyMap<Submodel, readonly Slot[]>;
  /** Absent where no code of the model can change a plain field. */
  readonly carried:
    | { fields: CarriedFields; privates?: CarriedPrivates; generators?: CarriedGenerators }
    | undefined;

  /** It also tells each reader of plain fields whether it needs an evaluation at its own state. */
  constructor({ layout, submodels, actions, guards, columns }: Studied) {
    const effects = (this.effects = new Effects(submodels));
    const { evaluation, sets, code } = effects;
    this.doubtful = evaluation.opaque || effects.remembers;
    this.assignments = writtenAssignments(submodels);
    this.withoutRates = withoutRates(layout, effects);

    const hooked = layout.hooks.length > 0;
    for (const readings of [guards, columns].filter((each) => each.code.length > 0)) {
      const reach = code.reach(readings.code);
      readings.needEvaluation = hooked || effects.feeds(reach);
      if (this.doubtful || evaluation.touches.size > 0 || (sets.size > 0 && reach.opaque))
        this.unsure.push(readings);
    }
    const events = code.reach(actions.code);
    actions.needEvaluation = hooked || effects.feeds(events);
    if (effects.remembers || events.opaque || effects.changedBy(events).size > 0) {
      this.carried = {
        fields: new CarriedFields(effects, events),
        generators: HAS_PARSER ? new CarriedGenerators(effects, events) : undefined,
        privates: HAS_PARSER ? new CarriedPrivates(effects, actions.all, guards.code) : undefined,
      };
    }
  }
}
