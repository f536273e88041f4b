// Takes in what a `step` returns, with every check. Generated code falls back on these.
import { quote, show } from '../../errors/show';
import { didYouMean } from '../../errors/suggest';
import { WiretrixError } from '../../errors/wiretrix-error';
import { isList } from '../../runtime/plain-data';
import { cameTooLate } from '../../runtime/promises';
import type { Layout, Block } from './layout';
import { asyncStep } from '../checks/partial-checks';
import type { Numbers } from './run';

export function refuseName(layout: Layout, { submodel, targets, own }: Block, name: string): never {
  const slot = submodel.lookUp(name, layout.slots);
  let hint = didYouMean(name, targets.keys());
  if (slot?.variable.owner === submodel) {
    hint = ` Leave out the prefix: ${quote(slot.variable.mark.name)}.`;
  } else if (submodel.discretes.some(({ mark }) => mark.name === name)) {
    hint = ' It is discrete: assign to it in an event, or make it a @variable().';
  } else if (slot) {
    hint = ` It belongs to ${slot.variable.owner.className}; to add to its derivative, write @partial({ drives: [${quote(name)}] }).`;
  } else if (
    Object.hasOwn(submodel.instance, name) &&
    !own.some(({ variable }) => variable.mark.member === name)
  ) {
    hint = ' If that field is meant, put @variable() on it.';
  }
  throw new WiretrixError(
    'UNKNOWN_VARIABLE',
    `${submodel.label('step')} returned ${quote(name)}, which is not one of its variables.${hint}`,
  );
}

export function refuseValue({ submodel, targets }: Block, name: string, value: unknown): never {
  const { vector, length } = targets.get(name)!;
  const index =
    vector && isList(value) && value.length === length
      ? Array.from(value).findIndex((item) => typeof item !== 'number')
      : -1;
  const found = index < 0 ? show(value) : `${show((value as unknown[])[index])} at [${index}]`;
  throw new WiretrixError(
    'INVALID_DERIVATIVE',
    `${submodel.label('step')} returned ${found} for ${quote(name)}, which needs ${vector ? `a list of ${length} numbers` : 'a number'}.`,
  );
}

/** Refuses a result whose derivatives a `for … in` would not find. */
export function checkResult({ submodel, targets }: Block, result: unknown): void {
  if (result === undefined || result === null) return;
  if (cameTooLate(result)) {
    throw asyncStep(submodel);
  }
  if (typeof result === 'object' && !(Symbol.iterator in result)) {
    const hidden = (name: string): boolean =>
      name in result && !(name in Object.prototype) && !Object.keys(result).includes(name);
    if (![...targets.keys()].some(hidden)) return;
  }
  const [example = 'x'] = targets.keys();
  throw new WiretrixError(
    'INVALID_DERIVATIVE',
    `${submodel.label('step')} returned ${show(result)}. It must return a plain object of derivatives by name, such as { ${example}: … }.`,
  );
}

export function addVector(block: Block, name: string, value: unknown, out: Numbers): void {
  const { start, length } = block.targets.get(name)!;
  if (!isList(value) || value.length !== length) refuseValue(block, name, value);
  for (let i = 0; i < length; i++) {
    const item = value[i];
    if (typeof item !== 'number') refuseValue(block, name, value);
    out[start + i] += item;
  }
}

/** Puts the derivatives of one partial into `out`, in which slots with several writers are zeroed. */
export function collect(layout: Layout, block: Block, result: unknown, out: Numbers): void {
  if (result?.constructor !== Object) checkResult(block, result);
  for (const { sole, start } of block.targets.values()) if (sole) out[start] = 0;
  for (const name in result as object) {
    const value = (result as Record<string, unknown>)[name];
    const slot = block.targets.get(name) ?? refuseName(layout, block, name);
    if (slot.vector) addVector(block, name, value, out);
    else if (typeof value !== 'number') refuseValue(block, name, value);
    else if (slot.sole) out[slot.start] = value;
    else out[slot.start] += value;
  }
}

export function copyInto(out: Numbers, from: Float64Array): void {
  if (out instanceof Float64Array) out.set(from);
  else for (let i = 0; i < from.length; i++) out[i] = from[i];
}
