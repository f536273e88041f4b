import { quote, show } from '../errors/show';
import { WiretrixError } from '../errors/wiretrix-error';
import type { SweepPlan } from './sweep-plan';

/** The optional hooks of an `Automator`'s target. Under `run`, each may return a promise. */
export interface AutomatorHooks {
  prepare?(): unknown;
  prepareSequence?(name: string): unknown;
  /** Runs once, before the method's whole loop. */
  prepareMethod?(name: string): unknown;
  finishMethod?(name: string): unknown;
  finishSequence?(name: string): unknown;
  finish?(): unknown;
}

const HOOKS = [
  'prepare',
  'prepareSequence',
  'prepareMethod',
  'finishMethod',
  'finishSequence',
  'finish',
];

/** @internal The hooks, and the methods that the sequences name. */
export type Target = AutomatorHooks & Record<string, (...args: unknown[]) => unknown>;

/** @internal Refuses a target that lacks a method of the plan, or whose hook would never run. */
export function checkTarget(target: unknown, plan: SweepPlan): asserts target is Target {
  if (Object(target) !== target) {
    throw new WiretrixError(
      'INVALID_ARGUMENT',
      `An Automator runs a set on an object that has its methods, but got ${show(target)}.`,
    );
  }
  const members = target as Record<string, unknown>;
  const called = plan.loops.map((loop) => loop.method);
  const methods = [...methodNames(members), ...called.filter((name) => isMethod(members, name))];
  plan.checkMethods(methods.filter((name) => !(name in Object.prototype)));
  for (const name of methods) {
    const letters = name.replace(/(?<=[a-z])_/gi, '').toLowerCase();
    const hook = HOOKS.find((candidate) => candidate.toLowerCase() === letters);
    if (hook === undefined || isMethod(members, hook) || called.includes(name)) continue;
    throw new WiretrixError(
      'UNKNOWN_NAME',
      `The target's method ${quote(name)} would never be called. Did you mean the hook ${quote(hook)}?`,
    );
  }
}

function isMethod(target: Record<string, unknown>, name: string): boolean {
  return typeof target[name] === 'function';
}

/** Looks at descriptors, so that no getter of the target runs. */
function methodNames(target: object | null): string[] {
  if (target === null) return [];
  const own = Object.entries(Object.getOwnPropertyDescriptors(target))
    .filter(([, { value }]) => typeof value === 'function')
    .map(([name]) => name);
  return [...own, ...methodNames(Object.getPrototypeOf(target) as object | null)];
}
