import type { EventMark } from '../decorators/marks';
import type { Submodel } from '../model/submodel';
import { attempt } from './attempt';

/** The numbers, and the lengths of the lists, that a guard reads from its instance's fields. */
export function countsRead(
  { instance, state }: Submodel,
  { guard }: EventMark,
  t: number,
): Map<PropertyKey, number> {
  const counts = new Map<PropertyKey, number>();
  const watched = new Proxy(instance, {
    get(target, key) {
      const value: unknown = Reflect.get(target, key);
      if (typeof value === 'number') counts.set(key, value);
      else if (Array.isArray(value)) counts.set(key, value.length);
      return typeof value === 'function' ? (value.bind(target) as unknown) : value;
    },
  });
  attempt(() => guard(watched, state!, t));
  return counts;
}
