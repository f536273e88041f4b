// Works out what a view shows. Nothing here changes anything, so a refusal leaves no trace.
import type { StandardSchemaV1 } from '@standard-schema/spec';
import { quote } from '../../errors/show';
import { nearest } from '../../errors/suggest';
import { WiretrixError } from '../../errors/wiretrix-error';
import { isPlainObject } from '../../runtime/plain-data';
import { cameTooLate } from '../../runtime/promises';
import { copyValue, flatten, nest, prefixesOf } from '../container/dotkeys';
import { groupConflict, type Lookup } from '../container/key-store';
import { Usage } from '../container/usage';
import { checkKind } from '../container/value-kind';
import { homeKey, type ViewPlan } from './plan';

export const NO_USAGE = new Usage(undefined);

/** One name of a view. */
export class Slot {
  /** What is shown: the input, or what the schema made of it. */
  value: unknown;
  usage = NO_USAGE;
  /** Another key of the same rank with this name, which makes reading it an error. */
  rival: string | undefined = undefined;
  /** Whether the schema knows this name. */
  typed = false;

  constructor(
    readonly key: string,
    readonly input: unknown,
    /** Undefined for a default. */
    readonly source: string | undefined,
  ) {
    this.value = input;
  }
}

export type Slots = Map<string, Slot>;

export function gatherSlots(plan: ViewPlan, lookup: Lookup): Slots {
  const slots: Slots = new Map();
  // Defaults go first, so that a class's names keep one order whichever of them are overridden.
  for (const [name, value] of plan.defaults) {
    slots.set(name, new Slot(homeKey(plan, name), copyValue(value), undefined));
  }
  for (const level of plan.levels) {
    const seen = level.length > 1 ? new Map<string, string>() : undefined;
    for (const prefix of level) {
      for (const { key, value, source } of lookup(prefix)) {
        const name = key.slice(prefix.length);
        const slot = new Slot(key, value, source);
        slot.rival = seen?.get(name);
        seen?.set(name, key);
        slots.set(name, slot);
      }
    }
  }
  return checkSlots(plan, slots);
}

export function checkSlots(plan: ViewPlan, slots: Slots): Slots {
  for (const [name, slot] of slots) {
    if (slot.source !== undefined && plan.defaults.size > 0) {
      checkKind(slot.key, slot.input, plan.defaults.get(name), slot.source);
    }
    for (const prefix of prefixesOf(name)) {
      const outer = slots.get(prefix.slice(0, -1));
      if (outer) throw groupConflict(outer.key, slot.key);
    }
  }
  if (plan.schema) applySchema(plan, plan.schema, slots);
  return slots;
}

/** Shows the schema's output, since a default or a conversion that it states must not be lost. */
function applySchema(plan: ViewPlan, schema: StandardSchemaV1, slots: Slots): void {
  const input = nest(Array.from(slots, ([name, slot]) => [name, slot.input] as const));
  const result = schema['~standard'].validate(input);
  if (cameTooLate(result)) {
    throw new WiretrixError(
      'INVALID_ARGUMENT',
      `The schema of ${plan.reader ?? 'a view'} is asynchronous, but parameters are checked as they are set. Use a synchronous one.`,
    );
  }
  if (result.issues) {
    const faults = result.issues.map((issue) => describeIssue(plan, slots, issue));
    throw new WiretrixError(
      'INVALID_PARAMETER',
      `The schema of ${plan.reader ?? 'a view'} refuses its parameters: ${faults.join('; ')}.`,
    );
  }
  if (!isPlainObject(result.value)) return;
  flatten(withoutUndefined(result.value), (name, value) => {
    const slot = slots.get(name) ?? new Slot(homeKey(plan, name), value, undefined);
    slot.value = value;
    slot.typed = true;
    slots.set(name, slot);
  });
}

function withoutUndefined(values: Record<string, unknown>): Record<string, unknown> {
  return Object.fromEntries(
    Object.entries(values)
      .filter(([, value]) => value !== undefined)
      .map(([name, value]) => [name, isPlainObject(value) ? withoutUndefined(value) : value]),
  );
}

function describeIssue(plan: ViewPlan, slots: Slots, issue: StandardSchemaV1.Issue): string {
  const path = (issue.path ?? []).map((part) => String(typeof part === 'object' ? part.key : part));
  if (path.length === 0) return issue.message;
  const name = path.join('.');
  // An issue inside a list has a path that goes on past the parameter's name.
  const slot = prefixesOf(`${name}.`)
    .map((prefix) => slots.get(prefix.slice(0, -1)))
    .find((found) => found !== undefined);
  if (slot) return `${quote(slot.key)} (from ${slot.source ?? 'default'}): ${issue.message}`;
  const similar = nearest(name, slots.keys());
  const hint = similar === undefined ? '' : ` (is ${quote(slots.get(similar)!.key)} misspelt?)`;
  return `${quote(homeKey(plan, name))}: ${issue.message}${hint}`;
}
