import { quote } from '../errors/show';
import { nearest } from '../errors/suggest';
import { WiretrixError } from '../errors/wiretrix-error';
import { originalOf } from '../injection/decorators/marks';
import { coreOf, type Scope } from '../injection/scope/scope';
import { isPlainObject } from '../runtime/plain-data';
import { sourceOf } from '../runtime/source';
import { collect } from '../solver/model/derivatives';
import { Layout } from '../solver/model/layout';
import { CompiledModel } from '../solver/model/compiled-model';
import { checkPartial } from '../solver/checks/partial-checks';
import { submodelOf, type Submodel } from '../solver/model/submodel';
import { partialsOf } from '../solver/solver';

export type StateValues = Readonly<Record<string, number | ArrayLike<number>>>;

/** Owns the variables that a test gives in slot of other partials. */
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
    const subject = submodelOf(instance);
    const partials = [...new Set([...partialsOf(coreOf(scope)), subject])];
    const owned = new Map(
      partials.flatMap((each) => each.variables).map((each) => [each.name, each]),
    );
    const standIns = submodelOf(new TheTest());
    for (const [name, value] of Object.entries(given)) {
      const variable = owned.get(name);
      if (variable) {
        variable.startAt(value, 'is given the value');
        continue;
      }
      checkSpelling(
        name,
        subject,
        [...owned.keys()].filter((own) => !Object.hasOwn(given, own)),
      );
      standIns.addVariable(name, value);
    }
    for (const variable of [...owned.values(), ...standIns.variables]) {
      if (variable.initial === undefined) variable.readInitial(false);
    }
    partials.forEach(checkPartial);

    const layout = new Layout([...partials, standIns], true);
    this.#model = new CompiledModel(layout, () => {}, remedy);
    this.#model.restart();
    this.#index = partials.indexOf(subject);
    this.state = subject.state!;
  }

  step(args: readonly unknown[]): unknown {
    const { layout, evaluator } = this.#model;
    const block = layout.blocks[this.#index];
    if (!block.submodel.instance.step) {
      throw new WiretrixError('INVALID_PARTIAL', `${block.submodel.className} has no step method.`);
    }
    const result = evaluator.prepared(args, () => evaluator.step(this.#index, args));
    // A variable that the class only drives has no slot here, and so no form to check against.
    const placed = isPlainObject(result)
      ? Object.fromEntries(
          Object.entries(result).filter(
            ([name]) => block.targets.has(name) || !block.submodel.drives.includes(name),
          ),
        )
      : result;
    collect(layout, block, placed, new Float64Array(layout.size));
    return result;
  }
}

/** A misspelt own variable would pass for another's, and leave the real one at its initial value. */
function checkSpelling(
  name: string,
  { component, drives, className }: Submodel,
  unset: string[],
): void {
  const meant = nearest(name, unset);
  if (meant === undefined || drives.includes(name)) return;
  const source = component.blueprint.chain
    .map((prototype) => sourceOf(originalOf(prototype)))
    .join();
  if (new Set(source.match(/[\p{ID_Continue}$]+/gu)).has(name.split('.').at(-1)!)) return;
  throw new WiretrixError(
    'UNKNOWN_VARIABLE',
    `The state given to isolate has ${quote(name)}, which ${className} neither owns nor mentions. Did you mean ${quote(meant)}?`,
  );
}
