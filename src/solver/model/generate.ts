// Joins the code of each kind of partial into a model's `rhs`, once per shape of model.
import { compile } from '../../runtime/compile';
import { ShapeCache } from '../../runtime/shape-cache';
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
  readonly load: string;
  readonly steps: string;
}

/** Below this, a loop is quicker than a call of `fill` or `set`. */
const SHORT = 32;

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
    const helpers = { addVector, checkResult, clock, collect, copyInto, refuseName, refuseValue };
    return compile<Factory>(modelSource(evaluator, plan, zeroes), helpers) ?? null;
  });
  return factory?.(evaluator, kindIndex);
}

/** Where no class comes twice: a line for each partial, with its offsets as constants. */
function straightPlan(seats: readonly Seat[]): Plan {
  const namesOf = (i: number): Names => ({
    index: `${i}`,
    instance: `partial${i}`,
    added: `added${i}`,
    step: `method${i}`,
    start: (_n, place) => `${place.start}`,
    view: (n) => `view${i}_${n}`,
  });
  const setUp = seats.map(
    (seat, i) => `const { instance: partial${i}, added: added${i} } = seats[${i}].participant;
const method${i} = partial${i}.step;
${seat.own.flatMap(({ vector }, n) => (vector ? `const view${i}_${n} = seats[${i}].own[${n}].view;` : [])).join('\n')}
const step${i} = (t, sums) => {\n${stepSource(seat, namesOf(i))}\n};`,
  );
  return {
    setUp: setUp.join('\n'),
    load: seats.map((seat, i) => loadSource(seat, namesOf(i))).join('\n'),
    steps: seats
      .flatMap(({ participant }, i) => (participant.instance.step ? `step${i}(t, sums);` : []))
      .join('\n'),
  };
}

/** Where a class comes many times: a loop over tables, so the code does not grow with the model. */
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
  // Consecutive partials of one kind are one turn of the outer loop.
  const loop = (name: string, parameters: string, source: typeof loadSource): [string, string] => [
    examples
      .map(
        (seat, kind) => `const ${name}${kind} = (i, end, ${parameters}) => {
for (let start = starts[i]; i < end; i++, start += ${seat.own.reduce((sum, place) => sum + place.length, 0)}) {
const partial = partials[i];
${source(seat, namesOf(kind, seat))}
}
};`,
      )
      .join('\n'),
    count === 1
      ? `${name}0(0, partials.length, ${parameters});`
      : `for (let i = 0; i < partials.length; i = ends[i]) switch (kindIndex[i]) {
${examples.map((_, kind) => `case ${kind}: ${name}${kind}(i, ends[i], ${parameters}); break;`).join('\n')}
}`,
  ];
  const [loaders, load] = loop('load', 'y', loadSource);
  const [steppers, steps] = loop('step', 't, sums', stepSource);
  const setUp = `const partials = [], starts = [], driven = [], ends = kindIndex.slice();
for (const { participant, start, own, targets } of seats) {
partials.push(participant.instance);
starts.push(start);
driven.push(targets.size > own.length ? [...targets.values()].slice(own.length).map((place) => place.start) : null);
}
for (let i = seats.length - 1; i >= 0; i--) ends[i] = kindIndex[i] === kindIndex[i + 1] ? ends[i + 1] : i + 1;
${examples.map((_, kind) => `const method${kind} = partials[kindIndex.indexOf(${kind})].step;`).join('\n')}
${loaders}
${steppers}`;
  return { setUp, load, steps };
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
  return `const NOTHING = {};
return (evaluator, kindIndex) => {
const { layout, state, run, values, rates } = evaluator;
const { seats, size } = layout;
const stepPlainly = (i, t, sums) => collect(layout, seats[i], evaluator.step(i, [t]), sums);
const unusual = (t, y, out) => run.stale ? run.retry(t, y, out) : evaluator.rhs(y, out, [t]);
${plan.setUp}
function load(y) {
${load}
}
function rhs(t, y, out) {
if (run.stale || y?.length !== size || out?.length !== size) return unusual(t, y, out);
${load}
const sums = ${rates ? 'rates' : 'out'};
${zeroes ? (short ? each('sums[i] = 0') : 'sums.fill(0);') : ''}
${steps}
run.stepping = -1;
${rates ? (short ? each('out[i] = rates[i]') : 'copyInto(out, rates);') : ''}
}
return { rhs, load };
};`;
}
