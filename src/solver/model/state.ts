// The `state` that partials read. It stores nothing: each name reads its owner's field, so an
// evaluation writes each value once, and an event may assign to either.
import { quote } from '../../errors/show';
import { didYouMean } from '../../errors/suggest';
import { WiretrixError } from '../../errors/wiretrix-error';
import { compile, literal } from '../../runtime/compile';
import { guardNames, INSPECT } from '../../runtime/name-guard';
import { ShapeCache } from '../../runtime/shape-cache';
import type { Field } from './fields/field';
import { namespaces, type Entry } from './namespaces';
import type { Submodel } from './submodel';

/**
 * Every variable of a model by name, with its discrete numbers and booleans. Give your own type
 * where some are vectors, or to be checked.
 */
export type State = Record<string, number>;

/** What the errors of a `Guarded` object need to know. */
export interface Naming {
  /** The code that is running, such as `Ball.step`. */
  who(): string;
  /** What ends the error for a name that is not a variable. */
  remedy?: (name: string) => string;
}

/** V8 turns a much larger object into a dictionary, which gains nothing from a class of its own. */
const MOST_NAMES = 128;

/** An object on which a name that it lacks is an error. */
class Guarded {
  readonly #naming: Naming;

  constructor(naming: Naming) {
    this.#naming = naming;
  }

  #refuse(verb: string, name: string): WiretrixError {
    const names: string[] = [];
    for (const known in this) names.push(known);
    const hint = didYouMean(name, names) + (this.#naming.remedy?.(name) ?? '');
    return new WiretrixError(
      'UNKNOWN_VARIABLE',
      `${this.#naming.who()} ${verb} ${quote(name)}, which is not a variable of the model.${hint}`,
    );
  }

  [INSPECT](): object {
    return { ...this };
  }

  /** As in `step(t)`, which would otherwise compute with `NaN`. */
  [Symbol.toPrimitive](hint: string): string {
    if (hint === 'string') return JSON.stringify(this);
    throw new WiretrixError(
      'INVALID_PARTIAL',
      `${this.#naming.who()} used the state as a number. The state comes first and the time second: (state, t).`,
    );
  }

  static {
    guardNames(this.prototype, {
      get(object, name) {
        throw object.#refuse('read', name);
      },
      set(object, name) {
        throw object.#refuse('set', name);
      },
    });
  }
}

function guarded<T>(
  naming: Naming,
  entries: readonly Entry<T>[],
  outer: object | undefined,
  describe: (item: T) => PropertyDescriptor,
): object {
  const object = new Guarded(naming);
  for (const { name, item } of entries) Object.defineProperty(object, name, describe(item));
  return outer ? (Object.setPrototypeOf(object, outer) as object) : object;
}

/** For each submodel, the arrays that its `setVectors` finds by name. */
export function createVectorMaps(
  naming: Naming,
  submodels: readonly Submodel[],
  vectorsOf: (submodel: Submodel, index: number) => { name: string; vector: Float64Array }[],
): object[] {
  return namespaces(submodels, vectorsOf, (entries, outer: object | undefined) =>
    guarded(naming, entries, outer, ({ vector }) => ({ value: vector, enumerable: true })),
  );
}

type Entries = readonly Entry<Field>[];
type Create = (naming: Naming, entries: Entries) => object;

const shapes = new ShapeCache<Create>();

/** A discrete field that is no column is not in the `state`. */
function shownOf({ fields, variables, discretes }: Submodel): readonly Field[] {
  return discretes.length === 0 ? fields : [...variables, ...discretes.filter(({ type }) => type)];
}

/** The `state` of each submodel. */
export function createStates(naming: Naming, submodels: readonly Submodel[]): object[] {
  const count = submodels.reduce((sum, submodel) => sum + shownOf(submodel).length, 0);
  if (count > MOST_NAMES) {
    return namespaces(submodels, shownOf, (entries, outer: object | undefined) =>
      createPlain(naming, entries, outer),
    );
  }
  // Each state has all its names itself, so that equal subsystems have states of one class.
  return namespaces<Field, { all: Entries; state?: object }>(submodels, shownOf, (own, outer) => {
    const hidden = outer && new Set(own.map(({ name }) => name));
    return { all: hidden ? [...own, ...outer.all.filter(({ name }) => !hidden.has(name))] : own };
  }).map((level) => (level.state ??= createFast(naming, level.all)));
}

const isBoolean = (field: Field): boolean => typeof field.initial === 'boolean';

/** Anything else is left for the check after the event to refuse. */
const asBoolean = (value: unknown): unknown => (value === 0 || value === 1 ? value === 1 : value);

function createPlain(naming: Naming, entries: Entries, outer?: object): object {
  return guarded(naming, entries, outer, (field) => {
    const { holder } = field;
    const { member } = field.mark;
    const flag = isBoolean(field);
    return {
      get: () => (flag ? Number(holder[member]) : holder[member]),
      set: (value) => void (holder[member] = flag ? asBoolean(value) : value),
      enumerable: true,
    };
  });
}

function createFast(naming: Naming, entries: Entries): object {
  let shape = '';
  entries.forEach(({ name, item }, i) => {
    const holder =
      i > 0 && item.holder === entries[i - 1].item.holder ? '' : item.owner.declaration.id;
    shape += `${holder},${name.length},${name}${item.mark.member}${isBoolean(item) ? '?' : ';'}`;
  });
  return shapes.get(shape, () => generate(entries) ?? createPlain)(naming, entries);
}

function generate(entries: Entries): Create | undefined {
  const holders: string[] = [];
  const descriptors = entries.map(({ item }, i) => {
    const { holder, mark, current } = item;
    // A field that has held only integers changes its class's layout at the first fraction. That
    // must happen before V8 notes the class of each holder, or it would check that on every read.
    if (typeof current === 'number') {
      holder[mark.member] = 0.5;
      holder[mark.member] = current;
    }
    // Fields that are initialised, not assigned, let V8 remember the class of each holder.
    if (holder !== entries[i - 1]?.item.holder)
      holders.push(`#holder${holders.length} = next[${i}].item.holder;`);
    const field = `this.#holder${holders.length - 1}[${literal(mark.member)}]`;
    const [read, value] = isBoolean(item) ? [`+${field}`, 'asBoolean(value)'] : [field, 'value'];
    return `{ get() { return ${read}; }, set(value) { ${field} = ${value}; }, enumerable: true },`;
  });
  const source = `let next;
class State extends Guarded {
${holders.join('\n')}
static descriptors = [
${descriptors.join('\n')}
];
}
const { descriptors } = State;
return (naming, entries) => {
next = entries;
const state = new State(naming);
next = undefined;
${entries.map(({ name }, i) => `Object.defineProperty(state, ${literal(name)}, descriptors[${i}]);`).join('\n')}
return state;
};`;
  return compile(source, { Guarded, asBoolean });
}
