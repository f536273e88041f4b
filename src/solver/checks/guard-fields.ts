import type { EventMark } from '../decorators/marks';
import type { Submodel } from '../model/submodel';
import { attempt } from './attempt';

/** The fields of its instance that a guard reads, with their values. */
export function fieldsRead(
  { instance, state }: Submodel,
  { guard }: EventMark,
  t: number,
): Map<PropertyKey, unknown> {
  const fields = new Map<PropertyKey, unknown>();
  const watched = new Proxy(instance, {
    get(target, key) {
      const value: unknown = Reflect.get(target, key);
      fields.set(key, value);
      return typeof value === 'function' ? (value.bind(target) as unknown) : value;
    },
  });
  attempt(() => guard(watched, state!, t));
  return fields;
}
