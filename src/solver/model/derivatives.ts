// Takes in what a `step` returns, with every check. Generated code falls back on these.
import { quote, show } from '../../errors/show';
import { didYouMean } from '../../errors/suggest';
import { WiretrixError } from '../../errors/wiretrix-error';
import { isList } from '../../runtime/plain-data';
import { cameTooLate } from '../../runtime/promises';
import type { Layout, Seat } from './layout';
import { asyncStep } from '../checks/partial-checks';

/** Any array of numbers. */
export type Numbers = { length: number; [index: number]: number };

export function refuseName(
  layout: Layout,
  { participant, targets, own }: Seat,
  name: string,
): never {
  const place = layout.places.get(name);
  let hint = didYouMean(name, targets.keys());
  if (place?.variable.owner === participant) {
    hint = ` Leave out the prefix: ${quote(place.variable.mark.name)}.`;
  } else if (place) {
    hint = ` It belongs to ${place.variable.owner.className}; to add to its derivative, write @partial({ drives: [${quote(name)}] }).`;
  } else if (
    Object.hasOwn(participant.instance, name) &&
    !own.some(({ variable }) => variable.mark.member === name)
  ) {
    hint = ' If that field is meant, put @variable() on it.';
  }
  throw new WiretrixError(
    'UNKNOWN_VARIABLE',
    `${participant.label('step')} returned ${quote(name)}, which is not one of its variables.${hint}`,
  );
}

export function refuseValue({ participant, targets }: Seat, name: string, value: unknown): never {
  const { vector, length } = targets.get(name)!;
  const index =
    vector && isList(value) && value.length === length
      ? Array.from(value).findIndex((item) => typeof item !== 'number')
      : -1;
  const found = index < 0 ? show(value) : `${show((value as unknown[])[index])} at [${index}]`;
  throw new WiretrixError(
    'INVALID_DERIVATIVE',
    `${participant.label('step')} returned ${found} for ${quote(name)}, which needs ${vector ? `a list of ${length} numbers` : 'a number'}.`,
  );
}

/** Refuses a result whose derivatives a `for … in` would not find. */
export function checkResult({ participant, targets }: Seat, result: unknown): void {
  if (result === undefined || result === null) return;
  if (cameTooLate(result)) {
    throw asyncStep(participant);
  }
  if (typeof result === 'object' && !(Symbol.iterator in result)) {
    const hidden = (name: string): boolean =>
      name in result && !(name in Object.prototype) && !Object.keys(result).includes(name);
    if (![...targets.keys()].some(hidden)) return;
  }
  const [example = 'x'] = targets.keys();
  throw new WiretrixError(
    'INVALID_DERIVATIVE',
    `${participant.label('step')} returned ${show(result)}. It must return a plain object of derivatives by name, such as { ${example}: … }.`,
  );
}

export function addVector(seat: Seat, name: string, value: unknown, out: Numbers): void {
  const { start, length } = seat.targets.get(name)!;
  if (!isList(value) || value.length !== length) refuseValue(seat, name, value);
  for (let i = 0; i < length; i++) {
    const item = value[i];
    if (typeof item !== 'number') refuseValue(seat, name, value);
    out[start + i] += item;
  }
}

/** Puts the derivatives of one partial into `out`, in which places with several writers are zeroed. */
export function collect(layout: Layout, seat: Seat, result: unknown, out: Numbers): void {
  if (result?.constructor !== Object) checkResult(seat, result);
  for (const { sole, start } of seat.targets.values()) if (sole) out[start] = 0;
  for (const name in result as object) {
    const value = (result as Record<string, unknown>)[name];
    const place = seat.targets.get(name) ?? refuseName(layout, seat, name);
    if (place.vector) addVector(seat, name, value, out);
    else if (typeof value !== 'number') refuseValue(seat, name, value);
    else if (place.sole) out[place.start] = value;
    else out[place.start] += value;
  }
}
