import { ShapeCache } from './shape-cache';

const byFunction = new WeakMap<object, number>();
const bySource = new ShapeCache<number>();
let lastId = 0;

export function sourceOf(fn: object): string {
  return Function.prototype.toString.call(fn);
}

/** A number that is the same for all closures of one piece of source, which V8 also treats as one. */
export function sourceId(fn: object): number {
  let id = byFunction.get(fn);
  if (id === undefined) byFunction.set(fn, (id = bySource.get(sourceOf(fn), () => ++lastId)));
  return id;
}
