// What a model's source says of the plain fields that its code sets and reads. It may err either
// way, so it decides where to spend an evaluation, and what to name in a warning.
import { isPlainObject } from '../../../runtime/plain-data';
import { HAS_PARSER } from '../../../runtime/syntax';
import type { Submodel } from '../submodel';
import { CodeIndex, isReadable, type Reach } from './code-index';
import { fieldsOf, holdersOf, parametersSetBy, type Holder } from './holders';
import { THIS } from './usage';

export class Effects {
  readonly holders: readonly Holder[];
  readonly code: CodeIndex;
  /** Every `@beforeStep` and `step`. */
  readonly evaluation: Reach;
  /** The names of the plain fields and parameters that an evaluation may change. */
  readonly sets: ReadonlySet<string>;
  /** Whether an evaluation may read what an earlier one has left. */
  readonly remembers: boolean;
  /** Whether it may read what no trial can put back: a hidden name, or a list that it adds to. */
  readonly irreversible: boolean;
  /** The names of the variables and discrete fields. */
  readonly marked = new Set<string>();
  readonly #setsAnything: boolean;
  /** Where one evaluation leaves something for the next, or for the user: see `#findMemory`. */
  readonly #memory: [object: Holder['object'], key: string][] = [];
  /** The type of each plain field, by name. */
  readonly #plain = new Map<string, string>();

  constructor(submodels: readonly Submodel[]) {
    const holders = holdersOf(submodels);
    this.code = new CodeIndex(holders, submodels);
    const roots = new Set<object>();
    for (const { evaluationCode } of submodels) for (const fn of evaluationCode) roots.add(fn);
    this.evaluation = this.code.reach(roots);

    if (HAS_PARSER)
      for (const holder of holders) {
        for (const { mark } of holder.submodel?.fields ?? []) this.marked.add(mark.member);
        // A result that a `step` uses again has the names of variables, and is no state.
        if (holder.submodel || !isPlainObject(holder.object))
          for (const [key, value] of plainFieldsOf(holder))
            this.#plain.set(key, typeof (value ?? {}));
      }
    const sets = (this.sets = this.changedBy(this.evaluation));
    const parameters = HAS_PARSER ? parametersSetBy(this.evaluation, holders) : [];
    for (const { parameter } of parameters) sets.add(parameter!);
    this.holders = holders.concat(parameters);
    this.#setsAnything = this.sets.has(THIS) || ![...roots].every(isReadable);
    this.remembers = this.feeds(this.evaluation);
    const { reads, assignments } = this.evaluation;
    if (this.remembers || reads.has('push')) this.#findMemory();
    this.irreversible =
      HAS_PARSER &&
      (assignments.some(({ name, hidden }) => hidden && reads.has(name)) ||
        (reads.has('push') && this.#memory.some(([object, key]) => Array.isArray(object[key]))));
  }

  /** The names of the plain fields that some code may change. */
  changedBy({ assignments, touches }: Reach): Set<string> {
    if (!HAS_PARSER) return new Set();
    const plain = this.#plain;
    const objects = [...touches].filter((name) => (plain.get(name) ?? 'object') === 'object');
    const names = [...assignments.map(({ name }) => name), ...objects];
    return new Set(names.filter((name) => plain.has(name) || !this.marked.has(name)));
  }

  /**
   * Runs trial evaluations, and then puts back the fields in which the model remembers. What `first`
   * sets and the trials leave alone stays: it was worked out once, under a flag that may be hidden.
   */
  preserving<T>(trials: () => T, first?: () => unknown): T {
    const read = (): unknown[] => this.#memory.map(([object, key]) => object[key]);
    const before = read();
    first?.();
    const between = first ? read() : before;
    const result = trials();
    this.#memory.forEach(([object, key], i) => {
      if (!Object.is(object[key], between[i])) object[key] = before[i];
    });
    return result;
  }

  /** Whether `reader` may read something that an evaluation sets. */
  feeds({ reads }: Reach): boolean {
    return this.#setsAnything || (HAS_PARSER && [...this.sets].some((name) => reads.has(name)));
  }

  /**
   * Whether some events change the model's course by the name `key`. Given a `keeper`, they must
   * also come to it through a field that holds that at present.
   */
  steers({ assignments }: Reach, key: string, keeper?: object): boolean {
    if (!HAS_PARSER) return false;
    return assignments.some(({ name, sources }) => {
      if (!this.marked.has(name) && (name === key || !this.evaluation.reads.has(name)))
        return false;
      const { reads } = this.code.reach(sources);
      const uses = (each: string): boolean => sources.has(each) || reads.has(each);
      const leads = ([field, value]: [string, unknown]): boolean =>
        uses(field) && (value === keeper || (Array.isArray(value) && value.includes(keeper)));
      return (
        uses(key) && (!keeper || this.holders.some(({ object }) => fieldsOf(object).some(leads)))
      );
    });
  }

  /** The fields that an evaluation both sets and reads, sums of those, and the lengths of its logs. */
  #findMemory(): void {
    const { reads, assignments } = this.evaluation;
    const isKept = (key: string): boolean => this.sets.has(key) && reads.has(key);
    const sums = HAS_PARSER
      ? assignments.filter(({ blind, sources }) => !blind && [...sources].some(isKept))
      : [];
    for (const holder of this.holders) {
      for (const [key, value] of plainFieldsOf(holder)) {
        if (
          !HAS_PARSER ||
          this.#setsAnything ||
          isKept(key) ||
          sums.some(({ name }) => name === key)
        )
          this.#memory.push([holder.object, key]);
        else if (Array.isArray(value) && this.sets.has(key))
          this.#memory.push([value as unknown as Holder['object'], 'length']);
      }
    }
  }
}

/** Its fields but for variables and discrete fields. */
export function plainFieldsOf({
  object,
  submodel,
  parameter,
}: Holder): [key: string, value: unknown][] {
  if (parameter) return [[parameter, object[parameter]]];
  const fields = fieldsOf(object);
  if (!submodel) return fields;
  return fields.filter(([key]) => !submodel.fields.some(({ mark }) => mark.member === key));
}
