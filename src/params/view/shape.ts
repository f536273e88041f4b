// Views with the same names share one generated class and one set of accessors, and so one hidden
// class, from scope to scope. V8 inlines such a getter to a field read, as on a plain object.
import { compile, literal } from '../../runtime/compile';
import { ShapeCache } from '../../runtime/shape-cache';
import { ViewObject, type Face } from './view-object';
import { NO_USAGE, type Slots } from './slots';

/** V8 turns a much larger object into a dictionary, which gains nothing from a class of its own. */
const MOST_NAMES = 250;

export interface ViewShape {
  create(face: Face): ViewObject;
  /** Copies the values into the fields that the accessors read. */
  fill(view: ViewObject, slots: Slots): void;
  readonly descriptors: ReadonlyMap<string, PropertyDescriptor>;
}

const PLAIN: ViewShape = {
  create: (face) => new ViewObject(face),
  fill() {},
  descriptors: new Map(),
};

const shapes = new ShapeCache<ViewShape>();
const lookUps = new ShapeCache<PropertyDescriptor>();

/** An accessor that looks its name up on each read: for names that the view's shape lacks. */
export function lookUpDescriptor(name: string): PropertyDescriptor {
  return lookUps.get(name, () => ({
    get(this: ViewObject): unknown {
      return ViewObject.faceOf(this).read(name);
    },
    set(this: ViewObject, value: unknown) {
      ViewObject.faceOf(this).write(name, value);
    },
    enumerable: !name.includes('.'),
    configurable: true,
  }));
}

export function shapeOf(slots: Slots): ViewShape {
  if (slots.size > MOST_NAMES) return PLAIN;
  let key = '';
  for (const [name, { value }] of slots) {
    key += `${name.length}${typeof value === 'number' ? '#' : ':'}${name}`;
  }
  return shapes.get(key, () => generate(slots) ?? PLAIN);
}

function generate(slots: Slots): ViewShape | undefined {
  const each = (line: (name: string, i: number, isNumber: boolean) => string): string =>
    [...slots]
      .map(([name, { value }], i) => line(literal(name), i, typeof value === 'number'))
      .join('\n');
  // A field that starts as a number is stored unboxed.
  const source = `return class View extends ViewObject {
${each((_name, i, isNumber) => `#value${i} = ${isNumber ? '0' : 'null'}; #usage${i} = NO_USAGE;`)}
static create(face) { return new View(face); }
static fill(view, slots) {
let slot;
${each((name, i) => `if (slot = slots.get(${name})) { view.#value${i} = slot.value; view.#usage${i} = slot.usage; }`)}
}
static descriptors = new Map([
${each((name, i) => `[${name}, { ...lookUpDescriptor(${name}), get() { this.#usage${i}.read = 1; return this.#value${i}; } }],`)}
]);
};`;
  return compile(source, { ViewObject, NO_USAGE, lookUpDescriptor });
}
