import { quote } from '../errors/show';
import { nearest } from '../errors/suggest';
import { WiretrixError } from '../errors/wiretrix-error';
import { originalOf } from '../injection/decorators/marks';
import type { Scope } from '../injection/scope/scope';
import { isPlainObject } from '../runtime/plain-data';
import { sourceOf } from '../runtime/source';
import { evaluate } from '../solver/model/clock';
import { collect } from '../solver/model/derivatives';
import { Layout } from '../solver/model/layout';
import { CompiledModel } from '../solver/model/compiled-model';
import { checkPartial } from '../solver/checks/partial-checks';
import { participantOf, type Participant } from '../solver/model/participant';
import { partialsOf } from '../solver/solver';

export type StateValues = Readonly<Record<string, number | ArrayLike<number>>>;

/** Owns the variables that a test gives in place of other partials. */
class TheTest {}

/** A model of one class, the partials that it depends on, and stand-ins for all the others. */
export class Rig {
  readonly state: object;
  readonly #model: CompiledModel;
  readonly #index: number;

  constructor(
    scope: Scope,
    instance: object,
    given: StateValues,
    remedy: (name: string) => string,
  ) {
    const subject = participantOf(instance);
    const partials = [...new Set([...partialsOf(scope), subject])];
    const owned = new Map(
      partials.flatMap((each) => each.variables).map((each) => [each.name, each]),
    );
    const standIns = participantOf(new TheTest());
    for (const [name, value] of Object.entries(given)) {
      const variable = owned.get(name);
      if (variable) {
        variable.initial = variable.check(value, 'is given the value');
        continue;
      }
      checkSpelling(
        name,
        subject,
        [...owned.keys()].filter((own) => !Object.hasOwn(given, own)),
      );
      standIns.addVariable(name, value, undefined);
    }
    for (const variable of [...owned.values(), ...standIns.variables]) {
      if (variable.initial === undefined) variable.readInitial();
    }
    partials.forEach(checkPartial);

    const layout = new Layout([...partials, standIns], true);
    this.#model = new CompiledModel(layout, () => {}, remedy);
    this.#model.restart();
    this.#index = partials.indexOf(subject);
    this.state = this.#model.state;
  }

  step(args: readonly unknown[]): unknown {
    const { layout, evaluator } = this.#model;
    const seat = layout.seats[this.#index];
    if (!seat.participant.instance.step) {
      throw new WiretrixError(
        'INVALID_PARTIAL',
        `${seat.participant.className} has no step method.`,
      );
    }
    evaluator.rates?.fill(0);
    const result = evaluate(() => evaluator.step(this.#index, args));
    // A variable that the class only drives has no place here, and so no form to check against.
    const placed = isPlainObject(result)
      ? Object.fromEntries(
          Object.entries(result).filter(
            ([name]) => seat.targets.has(name) || !seat.participant.drives.includes(name),
          ),
        )
      : result;
    collect(layout, seat, placed, new Float64Array(layout.size));
    return result;
  }
}

/** A misspelt own variable would pass for another's, and leave the real one at its initial value. */
function checkSpelling(
  name: string,
  { member, drives, className }: Participant,
  unset: string[],
): void {
  const meant = nearest(name, unset);
  if (meant === undefined || drives.includes(name)) return;
  const source = member.blueprint.chain.map((prototype) => sourceOf(originalOf(prototype))).join();
  if (new Set(source.match(/[\p{ID_Continue}$]+/gu)).has(name.split('.').at(-1)!)) return;
  throw new WiretrixError(
    'UNKNOWN_VARIABLE',
    `The state given to isolate has ${quote(name)}, which ${className} neither owns nor mentions. Did you mean ${quote(meant)}?`,
  );
}
