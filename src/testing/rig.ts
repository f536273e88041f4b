import { quote } from '../errors/show';
import { nearest } from '../errors/suggest';
import { WiretrixError } from '../errors/wiretrix-error';
import { originalOf } from '../injection/decorators/marks';
import type { ScopeCore } from '../injection/scope/core';
import { isList, isPlainObject } from '../runtime/plain-data';
import { sourceOf } from '../runtime/source';
import { checkPartial } from '../solver/checks/partial-checks';
import { writtenAssignments } from '../solver/checks/step-slips';
import { CompiledModel } from '../solver/model/compiled-model';
import { collect } from '../solver/model/derivatives';
import { Discrete } from '../solver/model/fields/discrete';
import type { Field } from '../solver/model/fields/field';
import { Layout } from '../solver/model/layout';
import { submodelOf, type Submodel } from '../solver/model/submodel';
import { partialsOf, Solver } from '../solver/solver';

/** By name or path: a number or a list for a variable, and any plain data for a discrete field. */
export type StateValues = Readonly<Record<string, number | boolean | string | object | null>>;

type Rates = Record<string, number | number[]>;

/** Owns the variables that a test gives in place of other partials. */
class TheTest {}

/** A model of one class, the partials that it depends on, and stand-ins for all the others. */
export class Rig {
  readonly state: object;
  readonly #model: CompiledModel;
  readonly #subject: Submodel;
  /** The class, and for a subsystem the partials in it. */
  readonly #tested: Submodel[];

  constructor(
    scope: ScopeCore,
    instance: object,
    given: StateValues,
    remedy: (name: string) => string,
  ) {
    const subject = (this.#subject = submodelOf(instance));
    const partials = [...new Set([...partialsOf(scope), subject])];
    const { part } = scope.components.find((each) => each.instance === instance) ?? {};
    this.#tested = partials.filter(
      (each) => each === subject || (part && each.component.part?.lineage.includes(part)),
    );
    const fields = partials.flatMap((each) => each.fields);
    const unset = fields.map(({ name }) => name).filter((name) => !Object.hasOwn(given, name));
    const standIns = submodelOf(new TheTest());
    for (const [name, value] of Object.entries(given)) {
      const field = fields.find((each) => each.name === name);
      if (field) {
        give(field, value);
        continue;
      }
      this.#checkSpelling(name, unset);
      standIns.addVariable(name, typeof value === 'boolean' ? Number(value) : value);
    }
    for (const field of [...fields, ...standIns.fields]) {
      if (field.initial === undefined) field.readInitial(false);
    }
    partials.forEach(checkPartial);

    this.#model = new CompiledModel(new Layout([...partials, standIns], true), () => {}, remedy);
    this.#model.restart();
    this.state = subject.state!;
    for (const message of writtenAssignments(this.#tested))
      this.#model.warn('STEP_ASSIGNS', message);
    if (standIns.fields.length === 0) return;
    scope.watchers.push(({ instance: built }) => {
      if (built instanceof Solver) built.connect(standIns.instance);
    });
  }

  /** What the class's `step` returns; or for a subsystem, the sums over its parts, by path. */
  step(args: readonly unknown[]): unknown {
    const stepping = this.#tested.filter(({ instance }) => instance.step);
    if (stepping.length === 0)
      throw new WiretrixError('INVALID_PARTIAL', `${this.#subject.className} has no step method.`);
    const { evaluator, layout } = this.#model;
    const results = evaluator.prepared(args, () => stepping.map((each) => this.#step(each, args)));
    if (!this.#subject.component.blueprint.parts) return results[0];
    const sums: Rates = {};
    stepping.forEach((submodel, i) => {
      const { targets } = layout.blocks[this.#model.submodels.indexOf(submodel)];
      for (const [name, rate] of Object.entries(results[i] ?? {}))
        addRate(sums, targets.get(name)?.name ?? name, rate as number | ArrayLike<number>);
    });
    return sums;
  }

  #step(submodel: Submodel, args: readonly unknown[]): unknown {
    const { layout, evaluator, submodels } = this.#model;
    const index = submodels.indexOf(submodel);
    const block = layout.blocks[index];
    const result = evaluator.step(index, args);
    // A variable that the class only drives has no slot here, and so no form to check against.
    const placed = isPlainObject(result)
      ? Object.fromEntries(
          Object.entries(result).filter(
            ([name]) => block.targets.has(name) || !submodel.drives.includes(name),
          ),
        )
      : result;
    collect(layout, block, placed, new Float64Array(layout.size));
    return result;
  }

  /** A misspelt own variable would pass for another's, and leave the real one at its initial value. */
  #checkSpelling(name: string, unset: readonly string[]): void {
    if (this.#tested.some(({ drives }) => drives.includes(name))) return;
    const source = this.#tested
      .flatMap(({ component }) => component.blueprint.chain)
      .map((prototype) => sourceOf(originalOf(prototype)))
      .join();
    // A part mentions its own `z`, which is given by its path. Only through `state` can it mean another.
    const ofPart = this.#subject.component.blueprint.parts
      ? unset.find((each) => each.split('.').at(-1) === name.split('.').at(-1))
      : undefined;
    const meant = nearest(name, unset) ?? ofPart;
    const mentioned = ofPart
      ? this.#tested.some(({ evaluationCode }) =>
          evaluationCode.some((fn) => 'length' in fn && fn.length !== 0),
        )
      : new Set(source.match(/[\p{ID_Continue}$]+/gu)).has(name.split('.').at(-1)!);
    if (meant === undefined || mentioned) return;
    throw new WiretrixError(
      'UNKNOWN_VARIABLE',
      `The state given to isolate has ${quote(name)}, which ${this.#subject.className} neither owns nor mentions. Did you mean ${quote(meant)}?`,
    );
  }
}

function give(field: Field, value: unknown): void {
  const verb = 'is given the value';
  field.given = true;
  if (!(field instanceof Discrete)) return field.startAt(value, verb);
  // The field's own value shows its type, and a parameter that it would start from is not needed.
  if (field.current !== undefined) field.startAt(field.current, 'has the initial value');
  const held = field.fromColumn(value);
  field.checkType(held, verb);
  field.startAt(held, verb);
}

function addRate(sums: Rates, name: string, rate: number | ArrayLike<number>): void {
  const sum = Object.hasOwn(sums, name) ? sums[name] : undefined;
  sums[name] = isList(rate)
    ? Array.from(rate, (item, i) => item + ((sum as number[] | undefined)?.[i] ?? 0))
    : rate + ((sum as number | undefined) ?? 0);
}
