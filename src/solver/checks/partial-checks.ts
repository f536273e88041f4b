// Faults in the form of a partial's methods.
import { quote, show } from '../../errors/show';
import { WiretrixError } from '../../errors/wiretrix-error';
import { isPlainObject } from '../../runtime/plain-data';
import { cameTooLate } from '../../runtime/promises';
import type { Hook } from '../model/layout';
import type { Submodel } from '../model/submodel';

/** `steps`, `Step`, `setp` and the like, but not `stop` or `set`. */
const NEARLY_STEP = /^s(?=.*p)[step]{2,4}$/i;

export function asyncStep(submodel: Submodel, member = 'step'): WiretrixError {
  return new WiretrixError(
    'INVALID_PARTIAL',
    `${submodel.label(member)} is async, but derivatives are needed at once. Load what it waits for before solving.`,
  );
}

export function checkPartial(submodel: Submodel): void {
  const { instance, component, className } = submodel;
  const { blueprint } = component;
  if (!blueprint.wiredAt && blueprint.connections.length + blueprint.views.length > 0) {
    throw new WiretrixError('NOT_WIRED', blueprint.fault!);
  }
  for (const name of ['step', 'setVectors'] as const) {
    if (instance[name] !== undefined && typeof instance[name] !== 'function') {
      throw new WiretrixError(
        'INVALID_PARTIAL',
        `${submodel.label(name)} must be a method, but is ${show(instance[name])}. Rename the field.`,
      );
    }
  }
  for (const name of submodel.evaluationMethods) {
    const method = instance[name] as object | undefined;
    if (method?.constructor.name === 'AsyncFunction') throw asyncStep(submodel, name);
  }
  if (instance.step) return;
  // With no step every derivative is 0, so a slip in that name would be a silent wrong number.
  const methods = blueprint.chain.flatMap((prototype) =>
    Object.entries(Object.getOwnPropertyDescriptors(prototype))
      .filter(([, { value }]) => typeof value === 'function')
      .map(([name]) => name),
  );
  const slip = methods.find((name) => NEARLY_STEP.test(name));
  if (slip !== undefined) {
    throw new WiretrixError(
      'INVALID_PARTIAL',
      `${className} has a method ${quote(slip)}, but none named "step", so its derivatives would be 0. Rename the method.`,
    );
  }
}

export function checkHookResult({ submodel, member }: Hook, result: unknown): void {
  if (typeof result === 'object')
    checkIgnoredResult(submodel.label(member), result, submodel, '@beforeStep');
}

/** Events and hooks act by assigning, at once. One that does otherwise would be lost in silence. */
export function checkIgnoredResult(
  label: string,
  result: unknown,
  { fields, drives }: Submodel,
  kind: 'an event' | '@beforeStep',
): void {
  if (result === undefined) return;
  if (cameTooLate(result)) {
    throw new WiretrixError(
      'INVALID_PARTIAL',
      `${label} returned a promise, but the run goes on at once and would miss what it does later. Make the method synchronous.`,
    );
  }
  if (!isPlainObject(result)) return;
  const event = kind === 'an event';
  const names = [...fields.map(({ mark }) => mark.name), ...(event ? [] : drives)];
  const named = names.find((name) => Object.hasOwn(result, name));
  if (named === undefined) return;
  throw new WiretrixError(
    'INVALID_PARTIAL',
    `${label} returned a value for ${quote(named)}, but the result of ${kind} is not used. ${event ? 'Assign to the variable instead' : 'Return rates from step'}.`,
  );
}
