// Finds the objects of the user's in which a model can keep things beside its variables.
import { quote } from '../../../errors/show';
import { lazyValues } from '../../../injection/resolve/request-slips';
import { ParamContainer } from '../../../params/container/param-container';
import { isNameGuard } from '../../../runtime/name-guard';
import { stateless } from '../../../runtime/stateless';
import { Channel } from '../../../signals/channel';
import { scopesOf, type Submodel } from '../submodel';
import type { Usage } from './usage';

export interface Holder {
  readonly object: Record<string, unknown>;
  /** The name of a field of it in a message: `Tank.open`, or `Tank.valve.open of "upper"`. */
  label(field: string): string;
  /** Set for the instance of a partial. */
  readonly submodel?: Submodel;
  /** Set where `object` stands for one parameter, which it has under this name. */
  readonly parameter?: string;
}

/** How many fields deep it looks, and at how many items of a list. */
const DEPTH = 2;
const MOST_ITEMS = 16;
/** An object with more fields is a table. */
const MOST_FIELDS = 1000;

const NOT_HOLDERS = [Channel, ParamContainer, Map, Set];

/** The partials, the other instances of their scopes, and the objects in their fields. */
export function holdersOf(submodels: readonly Submodel[]): Holder[] {
  const found = new Map<object, Holder>();
  for (const submodel of submodels) {
    const { instance: object } = submodel;
    found.set(object, { object, label: (field) => submodel.label(field), submodel });
  }
  const add = (value: unknown, label: Holder['label']): void => {
    if (isUsers(value) && !found.has(value)) found.set(value, { object: value, label });
  };
  for (const scope of scopesOf(submodels)) {
    for (const each of scope.components) if (!each.role) add(each.instance, (f) => each.label(f));
  }
  for (let depth = 0, done = 0; depth < DEPTH; depth++) {
    const level = [...found.values()].slice(done);
    done = found.size;
    for (const outer of level) {
      for (const [key, value] of fieldsOf(outer.object)) {
        if (!Array.isArray(value)) add(value, (field) => outer.label(`${key}.${field}`));
        else
          for (let i = 0; i < Math.min(value.length, MOST_ITEMS); i++)
            add(value[i], (field) => outer.label(`${key}[${i}].${field}`));
      }
    }
  }
  return [...found.values()];
}

/** The parameters that some code may set: by assigning to a view, or by a call such as `set`. */
export function parametersSetBy(
  { reads, touches, assignments }: Usage,
  holders: readonly Holder[],
): Holder[] {
  if (touches.size === 0) return [];
  const views = holders.flatMap(({ submodel }) => submodel?.component.views ?? []);
  const ways = new Set<unknown>(views.flatMap(({ face, container }) => [face.object, container]));
  const isTouched = ({ object }: Holder): boolean =>
    fieldsOf(object).some(([key, value]) => touches.has(key) && ways.has(value));
  if (!touches.has('params') && !holders.some(isTouched)) return [];
  const any = ['set', 'dset', 'assign'].some((name) => reads.has(name));
  const assigned = new Set(assignments.map(({ name }) => name));
  const found = new Map<string, Holder>();
  for (const view of views) {
    for (const [name, { key, value }] of view.slots) {
      const parameter = name.split('.').at(-1)!;
      if (typeof value === 'object' || !(any || assigned.has(parameter))) continue;
      const get = (): unknown => view.slots.get(name)?.input;
      const set = (next: unknown): unknown =>
        Object.is(next, get()) || view.write('', { [name]: next });
      const object = Object.defineProperty({}, parameter, { get, set });
      found.set(key, { object, parameter, label: () => quote(key) });
    }
  }
  return [...found.values()];
}

/** An object's own fields, without running a getter or building what `delay` has put off. */
export function fieldsOf(object: object): [key: string, value: unknown][] {
  const fields: [string, unknown][] = [];
  for (const key of Object.keys(object)) {
    const field = Object.getOwnPropertyDescriptor(object, key);
    if (field?.writable && !lazyValues.has(field.value as object)) fields.push([key, field.value]);
  }
  return fields;
}

/** The prototypes that have an object's methods. */
export function prototypesOf(object: object): object[] {
  const prototype = Object.getPrototypeOf(object) as object | null;
  return prototype && prototype !== Object.prototype ? [prototype, ...prototypesOf(prototype)] : [];
}

function isUsers(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null || lazyValues.has(value)) return false;
  if (Array.isArray(value) || ArrayBuffer.isView(value) || stateless.has(value)) return false;
  if (NOT_HOLDERS.some((type) => value instanceof type)) return false;
  // A view of parameters, or a `state`.
  if (prototypesOf(value).some(isNameGuard)) return false;
  return Object.keys(value).length <= MOST_FIELDS;
}
