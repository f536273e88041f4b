// Slips in a `step` that give a wrong number and no error. Each function gives the messages.
import { quote } from '../../errors/show';
import { sourceOf } from '../../runtime/source';
import { HAS_PARSER } from '../../runtime/syntax';
import type { Point } from '../flat-model';
import type { Evaluator } from '../model/evaluator';
import { copyData, sameData } from '../model/fields/data';
import type { Field } from '../model/fields/field';
import type { Layout, Slot } from '../model/layout';
import { isReadable, usageOf } from '../model/source/code-index';
import type { Effects } from '../model/source/effects';
import { returnedNames } from '../model/source/returned-names';
import type { Submodel } from '../model/submodel';
import { attempt } from './attempt';

/** One instance of each class: a slip is the class's, and a thousand messages would hide it. */
function oneOfEach(submodels: readonly Submodel[]): Submodel[] {
  return [...new Map(submodels.toReversed().map((each) => [each.declaration, each])).values()];
}

function differs(slot: Slot, writer: Submodel | undefined): string {
  return `${writer?.label('step') ?? 'The model'} gives different rates for ${quote(slot.name)} at one and the same state`;
}

/** Why rates are unrepeatable, where the source shows it. */
function writtenCause(
  slot: Slot,
  submodels: readonly Submodel[],
  { code }: Effects,
): string | undefined {
  if (!HAS_PARSER) return undefined;
  for (const writer of oneOfEach(slot.writers.map(({ submodel }) => submodel))) {
    const { reads, calls } = code.reach([writer.instance.step!]);
    if (calls.has('random'))
      return `${differs(slot, writer)}, as it uses random numbers. Draw them in an @every method, into a @discrete field.`;
    for (const setter of oneOfEach(submodels.slice(submodels.indexOf(writer) + 1))) {
      const { step } = setter.instance;
      const stale = step && code.reach([step]).assignments.find(({ name }) => reads.has(name));
      if (stale)
        return `${differs(slot, writer)}: it reads ${quote(stale.name)}, which ${setter.label('step')} sets only afterwards. Set that in a @beforeStep method, or make it a @cached getter.`;
    }
  }
  return undefined;
}

export function unrepeatable(slot: Slot, submodels: readonly Submodel[], effects: Effects): string {
  const written = writtenCause(slot, submodels, effects);
  if (written) return written;
  const { evaluation, sets } = effects;
  const kept = [...sets].find((name) => evaluation.reads.has(name));
  const field = kept === undefined ? 'a field' : `a field, such as ${quote(kept)},`;
  return `${differs(slot, slot.writers[0]?.submodel)}. If it reads ${field} that an earlier evaluation has left, set that in a @beforeStep method, or make it a @cached getter. For noise, or for what must be remembered, use a @discrete field that an @every or @when method sets.`;
}

function assigns(who: string, { name, mark }: Field): string {
  return mark.kind === 'discrete'
    ? `${who} assigns to the discrete field ${quote(name)}, but runs at trial states that the solver throws away. Assign to it in a @when, @at or @every method.`
    : `${who} assigns to the variable ${quote(name)}, which the solver ignores. Return a rate for it; for a jump use a @when method, and for a limit @variable({ min, max }).`;
}

/** The assignments that stand in a method's own source, whether or not a probe meets them. */
export function writtenAssignments(submodels: readonly Submodel[]): string[] {
  if (!HAS_PARSER) return [];
  const found: string[] = [];
  for (const submodel of oneOfEach(submodels)) {
    for (const method of submodel.evaluationMethods) {
      const own = usageOf(submodel.code(method)).assignments.filter((each) => each.own);
      for (const field of submodel.fields) {
        const ofField = own.filter(({ name }) => name === field.mark.member);
        if (ofField.length > 0 && !ofField.some(({ copy }) => copy))
          found.push(assigns(submodel.label(method), field));
      }
    }
  }
  return found;
}

/** The first variable that no longer holds its part of `y`, which the model was evaluated at. */
export function changedVariable(
  { layout, limits }: Evaluator,
  given: Float64Array,
): Field | undefined {
  const y = limits?.clip(given) ?? given;
  for (const slot of layout.variables) {
    const { variable, start, view } = slot;
    const kept = view
      ? variable.current === view && view.every((value, i) => Object.is(value, y[start + i]))
      : Object.is(variable.current, y[start]);
    if (!kept) return variable;
  }
  return undefined;
}

/** Evaluates the model once more, slowly, to see which method changes `field`. */
export function seenAssignment(evaluator: Evaluator, { t, y }: Point, field: Field): string {
  let who: string | undefined;
  const before = copyData(field.current);
  const changed = (): unknown =>
    field.mark.kind === 'discrete'
      ? !sameData(field.current, before)
      : changedVariable(evaluator, y);
  attempt(() =>
    evaluator.evaluatePlainly(y, new Float64Array(y.length), [t], ({ submodel }) => {
      if (who === undefined && changed()) who = submodel.label('step');
    }),
  );
  const hooks = evaluator.layout.hooks.length > 0 ? ', or a @beforeStep method,' : '';
  return assigns((who ?? 'A step') + hooks, field);
}

/** Without a parser, only a method that lacks the word is certain. */
function returnsNothing(step: object): boolean {
  const names = returnedNames(step);
  return names ? names.size === 0 : !/\breturn\b|=>|\[native code\]/.test(sourceOf(step));
}

function mayReturn({ submodel: { instance }, key }: Slot['writers'][number]): boolean {
  return returnedNames(instance.step!)?.has(key) ?? !returnsNothing(instance.step!);
}

/** The partials whose `step` has no result, each with its variables that nothing else can move. */
export function withoutRates({ blocks }: Layout, effects: Effects): Map<Submodel, Slot[]> {
  const found = new Map<Submodel, Slot[]>();
  for (const { submodel, own } of blocks) {
    const { step, setVectors } = submodel.instance;
    if (!step || setVectors || !returnsNothing(step)) continue;
    const idle = own.filter((slot) => !slot.algebraic && !slot.writers.some(mayReturn));
    if (idle.length > 0) found.set(submodel, idle);
  }
  if (found.size === 0) return found;
  // A variable that events set is a switch, and needs no rate.
  const methods = blocks.flatMap(({ submodel }) => submodel.actionCode);
  if (!methods.every(isReadable)) return new Map();
  if (!HAS_PARSER)
    return new Map(oneOfEach([...found.keys()]).map((each) => [each, found.get(each)!]));
  const events = effects.code.reach(methods);
  const switches = new Set(events.assignments.map(({ name }) => name));
  return new Map(
    oneOfEach([...found.keys()]).map((submodel) => [
      submodel,
      found
        .get(submodel)!
        .filter(({ variable: { mark } }) => !switches.has(mark.member) && !switches.has(mark.name)),
    ]),
  );
}

export function noRate(submodel: Submodel, { name, variable }: Slot): string {
  return `${submodel.label('step')} returns nothing, and nothing else gives ${quote(name)} a rate, so it never changes. Return one, as in return { ${variable.mark.name}: … }; make a constant a parameter, and a switch @discrete.`;
}
