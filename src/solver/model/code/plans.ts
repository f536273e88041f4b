// The two ways in which generated code reaches a model's partials: one by one, or in loops.
import { literal } from '../../../runtime/compile';
import { sourceOf } from '../../../runtime/source';
import { loadSource, stepSource, type Names } from './kinds';
import type { Block, Hook, Layout } from '../layout';

/** The parts of the code that depend on how the partials are reached. */
export interface Plan {
  readonly setUp: string;
  /** Further fields of `own`. V8 knows the class of what a field holds, but checks a variable's. */
  readonly own: readonly string[];
  readonly load: string;
  readonly steps: string;
}

/** About as much source, spaces aside, as V8 inlines into one function. */
const INLINED_CHARACTERS = 500;

/** Where no class comes twice: some lines for each partial, with its offsets as constants. */
export function straightPlan(blocks: readonly Block[], nested: boolean): Plan {
  const namesOf = (i: number): Names => ({
    index: `${i}`,
    instance: `own.partial${i}`,
    state: nested ? `own.state${i}` : 'state',
    added: `added${i}`,
    step: `method${i}`,
    start: (_n, slot) => `${slot.start}`,
    view: (n) => `view${i}_${n}`,
  });
  const constants = blocks.map((block, i) => [
    `var { instance: partial${i}, added: added${i} } = blocks[${i}].submodel, method${i} = partial${i}.step;`,
    ...block.own.flatMap(({ vector }, n) =>
      vector ? `var view${i}_${n} = blocks[${i}].own[${n}].view;` : [],
    ),
  ]);
  const [first = '', ...rest] = inliningGroups(blocks).map((group) =>
    group.map((i) => `{\n${stepSource(blocks[i], namesOf(i))}\n}`).join('\n'),
  );
  return {
    setUp: [...constants.flat(), ...rest.map((body, i) => unit(`steps${i}`, 'sums', body))].join(
      '\n',
    ),
    own: blocks.map(
      (_, i) => `partial${i}${nested ? `, state${i}: blocks[${i}].submodel.state` : ''}`,
    ),
    load: blocks.map((block, i) => loadSource(block, namesOf(i))).join('\n'),
    steps: [first, ...rest.map((_, i) => `steps${i}(sums);`)].join('\n'),
  };
}

/** The indices of the blocks that have a `step`, in groups that V8 can inline into one function. */
function inliningGroups(blocks: readonly Block[]): number[][] {
  const groups: number[][] = [];
  let room = 0;
  blocks.forEach(({ submodel: { instance } }, i) => {
    if (!instance.step) return;
    const { length } = sourceOf(instance.step).replace(/\s/g, '');
    if (length > room) {
      groups.push([]);
      room = INLINED_CHARACTERS;
    }
    groups.at(-1)!.push(i);
    room -= length;
  });
  return groups;
}

/** Where a class comes many times: loops over tables, so the code does not grow with the model. */
export function loopPlan(
  blocks: readonly Block[],
  kindIndex: readonly number[],
  nested: boolean,
): Plan {
  const examples = Array.from(new Set(kindIndex), (kind) => blocks[kindIndex.indexOf(kind)]);
  const namesOf = (kind: number, block: Block): Names => ({
    index: 'i',
    instance: 'partial',
    state: nested ? 'states[i]' : 'state',
    added: 'blocks[i].submodel.added',
    step: `method${kind}`,
    start: (n, slot) =>
      n < block.own.length
        ? `start + ${slot.start - block.start}`
        : `driven[i][${n - block.own.length}]`,
    view: (n) => `blocks[i].own[${n}].view`,
  });
  // One call serves a stretch of consecutive partials of one kind.
  const stretches = (
    name: string,
    parameters: string,
    source: typeof loadSource,
  ): [string, string] => {
    const functions = examples.map((block, kind) => {
      const width = block.own.reduce((sum, slot) => sum + slot.length, 0);
      const body = `const all = partials, end = ends[first] | 0;
for (let i = first | 0, start = starts[i] | 0; i < end; i = (i + 1) | 0, start = (start + ${width}) | 0) {
const partial = all[i];
${source(block, namesOf(kind, block))}
}`;
      return unit(`${name}${kind}`, `first, ${parameters}`, body);
    });
    const cases = examples.map(
      (_, kind) => `case ${kind}: ${name}${kind}(i, ${parameters}); break;`,
    );
    const calls = `for (let i = 0; i < ends.length; i = ends[i]) switch (kindIndex[i]) {\n${cases.join('\n')}\n}`;
    return [functions.join('\n'), calls];
  };
  const [loaders, load] = stretches('load', 'y', loadSource);
  const [steppers, steps] = stretches('steps', 'sums', stepSource);
  const setUp = `var { partials, states, starts, ends, driven } = tablesOf(blocks, kindIndex);
${examples.map((_, kind) => `var method${kind} = partials[kindIndex.indexOf(${kind})].step;`).join('\n')}
${loaders}
${steppers}`;
  return { setUp, own: [], load, steps };
}

/** For each hook, a number that is the same for that method in all instances of its class. */
export function methodNumbers(hooks: readonly Hook[]): number[] {
  const numbers = new Map<string, number>();
  return Array.from(hooks, ({ submodel, member }) => {
    const key = `${submodel.declaration.id} ${member}`;
    if (!numbers.has(key)) numbers.set(key, numbers.size);
    return numbers.get(key)!;
  });
}

/** Calls the `@beforeStep` methods in their order, each method of a class from a line of its own. */
export function hookPlan({ hooks }: Layout): { setUp: string; calls: string } {
  if (hooks.length === 0) return { setUp: '', calls: '' };
  const cases = new Set(
    methodNumbers(hooks).map(
      (method, i) =>
        `case ${method}: result = instance[${literal(hooks[i].member)}](hookStates[i], t); break;`,
    ),
  );
  const body = `for (let i = 0; i < hooked.length; i++) {
const instance = hooked[i];
run.stepping = blocks.length + i;
let result;
switch (hookMethods[i]) {
${[...cases].join('\n')}
}
if (typeof result === 'object') checkHookResult(layout.hooks[i], result);
}`;
  const setUp = `
var hooked = Array.from(layout.hooks, (hook) => hook.submodel.instance);
var hookStates = Array.from(layout.hooks, (hook) => hook.submodel.state);
var hookMethods = methodNumbers(layout.hooks);
${unit('beforeSteps', '', body)}`;
  return { setUp, calls: 'beforeSteps();\n' };
}

/** By block: its instance and state, its first offset, the end of its stretch, and those it drives. */
export function tablesOf(blocks: readonly Block[], kindIndex: readonly number[]): object {
  const ends = kindIndex.slice();
  for (let i = blocks.length - 1; i >= 0; i--)
    ends[i] = kindIndex[i] === kindIndex[i + 1] ? ends[i + 1] : i + 1;
  return {
    partials: Array.from(blocks, (block) => block.submodel.instance),
    states: Array.from(blocks, (block) => block.submodel.state),
    starts: Array.from(blocks, (block) => block.start),
    ends,
    driven: Array.from(blocks, ({ own, targets }) =>
      targets.size > own.length
        ? [...targets.values()].slice(own.length).map((slot) => slot.start)
        : null,
    ),
  };
}

/**
 * A function that V8 will not inline, since its unreachable end makes it too long. Inlined into an
 * integrator's loop, it would use up the budget that its `step` calls need, and each of their
 * results would be allocated: three times the cost, for a small model. It takes the time from
 * `own`, unless that is its first parameter.
 */
export function unit(name: string, parameters: string, body: string): string {
  return `function ${name}(${parameters}) {
const { run, state } = own;
${parameters.startsWith('t,') ? 'own.t = t;' : 'const { t } = own;'}
${body}
/* Never runs, but keeps V8 from inlining: */ if (run === null) ${'run.a = '.repeat(100)}0;
}`;
}
