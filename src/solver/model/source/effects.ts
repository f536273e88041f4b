// What a model's source says of the plain fields that its code sets and reads. It may err either
// way, so it decides where to spend an evaluation, and what to name in a warning.
import { isPlainObject } from '../../../runtime/plain-data';
import type { Submodel } from '../submodel';
import { CodeIndex, isReadable, type Reach } from './code-index';
import { fieldsOf, holdersOf, type Holder } from './holders';
import { THIS } from './usage';

export class Effects {
  readonly holders: readonly Holder[];
  readonly code: CodeIndex;
  /** Every `@beforeStep` and `step`. */
  readonly evaluation: Reach;
  /** The names of the plain fields that an evaluation may change. */
  readonly sets: ReadonlySet<string>;
  /** Whether an evaluation may read what an earlier one has left. */
  readonly remembers: boolean;
  /** The names of the variables and discrete fields. */
  readonly marked = new Set<string>();
  readonly #setsAnything: boolean;
  /** The fields that an evaluation may both set and read. */
  readonly #memory: [object: Holder['object'], key: string][];
  /** The type of each plain field, by name. */
  readonly #plain = new Map<string, string>();

  constructor(submodels: readonly Submodel[]) {
    this.holders = holdersOf(submodels);
    this.code = new CodeIndex(this.holders, submodels);
    const roots = [...new Set(submodels.flatMap((each) => each.evaluationCode))];
    this.evaluation = this.code.reach(roots);

    for (const holder of this.holders) {
      for (const { mark } of holder.submodel?.fields ?? []) this.marked.add(mark.member);
      // A result that a `step` uses again has the names of variables, and is no state.
      if (holder.submodel || !isPlainObject(holder.object))
        for (const [key, value] of plainFieldsOf(holder))
          this.#plain.set(key, typeof (value ?? {}));
    }
    this.sets = this.changedBy(this.evaluation);
    this.#setsAnything = this.sets.has(THIS) || !roots.every(isReadable);
    this.remembers = this.feeds(this.evaluation);
    const isMemory = (key: string): boolean =>
      this.#setsAnything || (this.sets.has(key) && this.evaluation.reads.has(key));
    this.#memory = (this.remembers ? this.holders : []).flatMap((holder) =>
      plainFieldsOf(holder)
        .filter(([key]) => isMemory(key))
        .map(([key]): [Holder['object'], string] => [holder.object, key]),
    );
  }

  /** The names of the plain fields that some code may change. */
  changedBy({ assignments, touches }: Reach): Set<string> {
    const plain = this.#plain;
    const objects = [...touches].filter((name) => (plain.get(name) ?? 'object') === 'object');
    const names = [...assignments.map(({ name }) => name), ...objects];
    return new Set(names.filter((name) => plain.has(name) || !this.marked.has(name)));
  }

  /** Runs trial evaluations, and then puts back the fields in which the model remembers. */
  preserving<T>(trials: () => T): T {
    const values = this.#memory.map(([object, key]) => object[key]);
    const result = trials();
    this.#memory.forEach(([object, key], i) => (object[key] = values[i]));
    return result;
  }

  /** Whether `reader` may read something that an evaluation sets. */
  feeds({ reads }: Reach): boolean {
    return this.#setsAnything || [...this.sets].some((name) => reads.has(name));
  }
}

/** Its fields but for variables and discrete fields. */
export function plainFieldsOf({ object, submodel }: Holder): [key: string, value: unknown][] {
  const fields = fieldsOf(object);
  if (!submodel) return fields;
  return fields.filter(([key]) => !submodel.fields.some(({ mark }) => mark.member === key));
}
