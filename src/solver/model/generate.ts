// Joins the code of each kind of partial into a model's `rhs`, once per shape of model.
import { compile } from '../../runtime/compile';
import { ShapeCache } from '../../runtime/shape-cache';
import { sourceOf } from '../../runtime/source';
import { clock } from './clock';
import { addVector, checkResult, collect, refuseName, refuseValue } from './derivatives';
import { copyInto, type Evaluator, type Rhs } from './evaluator';
import { kindOf, loadSource, stepSource, type Names } from './kinds';
import type { Seat } from './layout';

export interface Generated {
  readonly rhs: Rhs;
  readonly load: (y: ArrayLike<number>) => void;
}

type Factory = ((evaluator: Evaluator, kindIndex: readonly number[]) => Generated) | null;

/** The parts of the code that depend on how the partials are reached. */
interface Plan {
  readonly setUp: string;
  /** Further fields of `own`. V8 knows the class of what a field holds, but checks a variable's. */
  readonly own: readonly string[];
  readonly load: string;
  readonly steps: string;
}

/** Below this, a loop is quicker than a call of `fill` or `set`. */
const SHORT = 32;

/** About as much source, spaces aside, as V8 inlines into one function. */
const INLINED_CHARACTERS = 500;

const factories = new ShapeCache<Factory>();

/** Undefined where code cannot be generated. */
export function generate(evaluator: Evaluator): Generated | undefined {
  const { seats, places, size } = evaluator.layout;
  const kinds = new Map<string, number>();
  const kindIndex = seats.map((seat) => {
    const kind = kindOf(seat);
    if (!kinds.has(kind)) kinds.set(kind, kinds.size);
    return kinds.get(kind)!;
  });
  let zeroes = false;
  for (const place of places.values()) zeroes ||= !place.sole;
  const straight = kinds.size === seats.length;

  let shape = `${+straight}${+zeroes}${+(size > SHORT)}${+clock.needed}${+!!evaluator.rates}${+!!evaluator.values}`;
  for (const kind of kinds.keys()) shape += ` ${kind}`;
  if (straight)
    for (const seat of seats) for (const { start } of seat.targets.values()) shape += `,${start}`;

  const factory = factories.get(shape, () => {
    const plan = straight ? straightPlan(seats) : loopPlan(seats, kindIndex, kinds.size);
    const helpers = {
      addVector,
      checkResult,
      clock,
      collect,
      copyInto,
      refuseName,
      refuseValue,
      tablesOf,
    };
    return compile<Factory>(modelSource(evaluator, plan, zeroes), helpers) ?? null;
  });
  return factory?.(evaluator, kindIndex);
}

/** Where no class comes twice: some lines for each partial, with its offsets as constants. */
function straightPlan(seats: readonly Seat[]): Plan {
  const namesOf = (i: number): Names => ({
    index: `${i}`,
    instance: `own.partial${i}`,
    added: `added${i}`,
    step: `method${i}`,
    start: (_n, place) => `${place.start}`,
    view: (n) => `view${i}_${n}`,
  });
  const constants = seats.map((seat, i) => [
    `var { instance: partial${i}, added: added${i} } = seats[${i}].participant, method${i} = partial${i}.step;`,
    ...seat.own.flatMap(({ vector }, n) =>
      vector ? `var view${i}_${n} = seats[${i}].own[${n}].view;` : [],
    ),
  ]);
  const [first = '', ...rest] = inliningGroups(seats).map((group) =>
    group.map((i) => `{\n${stepSource(seats[i], namesOf(i))}\n}`).join('\n'),
  );
  return {
    setUp: [...constants.flat(), ...rest.map((body, i) => unit(`steps${i}`, 't, sums', body))].join(
      '\n',
    ),
    own: seats.map((_, i) => `partial${i}`),
    load: seats.map((seat, i) => loadSource(seat, namesOf(i))).join('\n'),
    steps: [first, ...rest.map((_, i) => `steps${i}(t, sums);`)].join('\n'),
  };
}

/** The indices of the seats that have a `step`, in groups that V8 can inline into one function. */
function inliningGroups(seats: readonly Seat[]): number[][] {
  const groups: number[][] = [];
  let room = 0;
  seats.forEach(({ participant: { instance } }, i) => {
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
function loopPlan(seats: readonly Seat[], kindIndex: readonly number[], count: number): Plan {
  const examples = Array.from({ length: count }, (_, kind) => seats[kindIndex.indexOf(kind)]);
  const namesOf = (kind: number, seat: Seat): Names => ({
    index: 'i',
    instance: 'partial',
    added: 'seats[i].participant.added',
    step: `method${kind}`,
    start: (n, place) =>
      n < seat.own.length
        ? `start + ${place.start - seat.start}`
        : `driven[i][${n - seat.own.length}]`,
    view: (n) => `seats[i].own[${n}].view`,
  });
  // One call serves a stretch of consecutive partials of one kind.
  const stretches = (
    name: string,
    parameters: string,
    source: typeof loadSource,
  ): [string, string] => {
    const array = parameters.split(' ').at(-1)!;
    const functions = examples.map((seat, kind) => {
      const width = seat.own.reduce((sum, place) => sum + place.length, 0);
      // What is read before the loop is checked there, and not again on each turn.
      const body = `const all = partials, end = Math.min(ends[first], all.length, ${array}.length + all.length) | 0;
run.stepping = -1;
for (let i = first | 0, start = starts[i] | 0; i < end; i = (i + 1) | 0, start = (start + ${width}) | 0) {
const partial = all[i];
${source(seat, namesOf(kind, seat))}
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
  const [steppers, steps] = stretches('steps', 't, sums', stepSource);
  const setUp = `var { partials, starts, ends, driven } = tablesOf(seats, kindIndex);
${examples.map((_, kind) => `var method${kind} = partials[kindIndex.indexOf(${kind})].step;`).join('\n')}
${loaders}
${steppers}`;
  return { setUp, own: [], load, steps };
}

/** By seat: its instance, its first offset, the end of its stretch, and the offsets that it drives. */
function tablesOf(seats: readonly Seat[], kindIndex: readonly number[]): object {
  const ends = kindIndex.slice();
  for (let i = seats.length - 1; i >= 0; i--)
    ends[i] = kindIndex[i] === kindIndex[i + 1] ? ends[i + 1] : i + 1;
  return {
    partials: Array.from(seats, (seat) => seat.participant.instance),
    starts: Array.from(seats, (seat) => seat.start),
    ends,
    driven: Array.from(seats, ({ own, targets }) =>
      targets.size > own.length
        ? [...targets.values()].slice(own.length).map((place) => place.start)
        : null,
    ),
  };
}

/**
 * A function that V8 will not inline, since its unreachable end makes it too long. Inlined into an
 * integrator's loop, it would use up the budget that its `step` calls need, and each of their
 * results would be allocated: three times the cost, for a small model.
 */
function unit(name: string, parameters: string, body: string): string {
  return `function ${name}(${parameters}) {
const { run, state } = own;
${body}
if (run === null) ${'run.a = '.repeat(100)}0;
}`;
}

function modelSource({ values, rates, layout }: Evaluator, plan: Plan, zeroes: boolean): string {
  const short = layout.size <= SHORT;
  const each = (statement: string): string => `for (let i = 0; i < size; i++) ${statement};`;
  const load = `run.settled = false;
${values ? (short ? each('values[i] = y[i]') : 'values.set(y);') : ''}
${plan.load}`;
  const steps = clock.needed
    ? `const outer = clock.now;\nclock.now = ++clock.last;\ntry {\n${plan.steps}\n} finally { clock.now = outer; }`
    : plan.steps;
  const rhs = `if (y.length !== run.size || out.length !== run.size) return unusual(t, y, out);
${load}
const sums = ${rates ? 'rates' : 'out'};
${zeroes ? (short ? each('sums[i] = 0') : 'sums.fill(0);') : ''}
${steps}
run.stepping = -1;
${rates ? (short ? each('out[i] = rates[i]') : 'copyInto(out, rates);') : ''}`;
  // `var`, since each read of a `const` from a closure checks that it has been initialised.
  return `var NOTHING = {};
return (evaluator, kindIndex) => {
var { layout, run, values, rates } = evaluator;
var { seats, size } = layout;
var stepPlainly = (i, t, sums) => collect(layout, seats[i], evaluator.step(i, [t]), sums);
var unusual = (t, y, out) => run.stale ? run.retry(t, y, out) : evaluator.rhs(y, out, [t]);
${plan.setUp}
var own = { run, state: evaluator.state, ${plan.own.join(', ')} };
function load(y) {
${load}
}
${unit('rhs', 't, y, out', rhs)}
return { rhs, load };
};`;
}
