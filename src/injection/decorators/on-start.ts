import { classMarks } from './marks';
import { checkBrackets, recordMark } from './placement';
import type { MethodMark } from './types';

/**
 * Marks a method, async or not, that `scope.start()` runs once for each instance, after those of
 * its dependencies.
 *
 * @example
 * @onStart() async open() {
 *   this.pool = await connect(this.p.url);
 * }
 */
export function onStart(): MethodMark<() => unknown>;
export function onStart(...args: unknown[]): unknown {
  checkBrackets('onStart', args);
  return (...applied: unknown[]) =>
    recordMark('onStart', applied, ['method'], ({ prototype, name }) => {
      classMarks.on(prototype).starts.push(name);
    });
}
