// Faults in the form of a partial's methods.
import { quote, show } from '../../errors/show';
import { WiretrixError } from '../../errors/wiretrix-error';
import { isPlainObject } from '../../runtime/plain-data';
import { cameTooLate } from '../../runtime/promises';
import type { Participant } from '../model/participant';

/** `steps`, `Step`, `setp` and the like, but not `stop` or `set`. */
const NEARLY_STEP = /^s(?=.*p)[step]{2,4}$/i;

export function asyncStep(participant: Participant): WiretrixError {
  return new WiretrixError(
    'INVALID_PARTIAL',
    `${participant.label('step')} is async, but derivatives are needed at once. Load what it waits for before solving.`,
  );
}

export function checkPartial(participant: Participant): void {
  const { instance, member, className } = participant;
  const { blueprint } = member;
  if (!blueprint.wiredAt && blueprint.connections.length + blueprint.views.length > 0) {
    throw new WiretrixError('NOT_WIRED', blueprint.fault!);
  }
  for (const name of ['step', 'setVectors'] as const) {
    if (instance[name] !== undefined && typeof instance[name] !== 'function') {
      throw new WiretrixError(
        'INVALID_PARTIAL',
        `${participant.label(name)} must be a method, but is ${show(instance[name])}. Rename the field.`,
      );
    }
  }
  if (instance.step?.constructor.name === 'AsyncFunction') throw asyncStep(participant);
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

/** An event acts by assigning, at once. One that does otherwise would be lost in silence. */
export function checkEventResult(label: string, result: unknown, { variables }: Participant): void {
  if (cameTooLate(result)) {
    throw new WiretrixError(
      'INVALID_PARTIAL',
      `${label} returned a promise, but the run goes on at once and would miss what it does later. Make the method synchronous.`,
    );
  }
  const named =
    isPlainObject(result) && variables.find(({ mark }) => Object.hasOwn(result, mark.name));
  if (!named) return;
  throw new WiretrixError(
    'INVALID_PARTIAL',
    `${label} returned a value for ${quote(named.mark.name)}, but the result of an event is not used. Assign to the variable instead.`,
  );
}
