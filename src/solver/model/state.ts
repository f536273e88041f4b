// The `state` that partials read. It stores nothing: each name reads its owner's field, so an
// evaluation writes each value once, and an event may assign to either.
import { quote } from '../../errors/show';
import { WiretrixError } from '../../errors/wiretrix-error';
import { compile, literal } from '../../runtime/compile';
import { guardNames, INSPECT } from '../../runtime/name-guard';
import { ShapeCache } from '../../runtime/shape-cache';
import type { Variable } from './variable';

/** Every variable of a model, by name. Give your own type where some are vectors, or to be checked. */
export type State = Record<string, number>;

/** What the errors of a `Guarded` object need to know. */
export interface Naming {
  /** The code that is running, such as `Ball.step`. */
  who(): string;
  /** What ends the error for a name that is not a variable. */
  hint(name: string): string;
}

/** V8 turns a much larger object into a dictionary, which gains nothing from a class of its own. */
const MOST_NAMES = 128;

/** An object on which a name that it lacks is an error. */
export class Guarded {
  readonly #naming: Naming;

  constructor(naming: Naming) {
    this.#naming = naming;
  }

  #refuse(verb: string, name: string): WiretrixError {
    const message = `${this.#naming.who()} ${verb} ${quote(name)}, which is not a variable of the model.`;
    return new WiretrixError('UNKNOWN_VARIABLE', message + this.#naming.hint(name));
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

type Create = (naming: Naming, variables: readonly Variable[]) => Guarded;

const shapes = new ShapeCache<Create>();

export function createState(naming: Naming, variables: readonly Variable[]): object {
  if (variables.length > MOST_NAMES) return createPlain(naming, variables);
  let shape = '';
  for (const { name, owner, mark } of variables) {
    shape += `${owner.declaration.id},${name.length},${name}${mark.member};`;
  }
  return shapes.get(shape, () => generate(variables) ?? createPlain)(naming, variables);
}

function createPlain(naming: Naming, variables: readonly Variable[]): Guarded {
  const state = new Guarded(naming);
  for (const { name, holder, mark } of variables) {
    Object.defineProperty(state, name, {
      get: () => holder[mark.member],
      set: (value) => void (holder[mark.member] = value),
      enumerable: true,
    });
  }
  return state;
}

function generate(variables: readonly Variable[]): Create | undefined {
  const each = (line: (i: number, name: string, field: string) => string): string =>
    variables
      .map(({ name, mark }, i) =>
        line(i, literal(name), `this.#holder${i}[${literal(mark.member)}]`),
      )
      .join('\n');
  // A field that has held only integers changes its class's layout at the first fraction. That must
  // happen before V8 notes the class of each holder, or it would check that on every read.
  for (const { holder, mark, current } of variables) {
    if (typeof current !== 'number') continue;
    holder[mark.member] = 0.5;
    holder[mark.member] = current;
  }
  // Fields that are initialised, not assigned, let V8 remember the class of each holder.
  const source = `let next;
class State extends Guarded {
${each((i) => `#holder${i} = next[${i}].holder;`)}
static descriptors = [
${each((_i, _name, field) => `{ get() { return ${field}; }, set(value) { ${field} = value; }, enumerable: true },`)}
];
}
const { descriptors } = State;
return (naming, variables) => {
next = variables;
const state = new State(naming);
next = undefined;
${each((i, name) => `Object.defineProperty(state, ${name}, descriptors[${i}]);`)}
return state;
};`;
  return compile(source, { Guarded });
}
